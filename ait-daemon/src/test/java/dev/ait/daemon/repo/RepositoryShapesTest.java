package dev.ait.daemon.repo;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Attempts work in every ordinary kind of repository. */
class RepositoryShapesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    /** Each script starts beside {@code template}, and leaves a checkout of main in {@code repo}. */
    static Stream<String> shapes() {
        return Stream.of(
                "git init -q --object-format=sha256 repo && cp -r template/hello.txt template/sub repo && cd repo && git add -A && git commit -qm Start",
                "git -C template commit -q --allow-empty -m Second && git clone -q --depth 1 file://$PWD/template repo",
                "git -C template config uploadpack.allowFilter true && git clone -q --filter=blob:none --sparse file://$PWD/template repo",
                "git clone -q template repo && git -C repo sparse-checkout set --sparse-index other",
                "git clone -q --bare template repo.git && git -C repo.git worktree add -q ../aaa -b aaa && git -C repo.git worktree add -q ../repo main",
                "git clone -q --separate-git-dir=elsewhere template repo && git -C repo update-index --split-index",
                "git clone -q -c core.autocrlf=true template repo",
                "git init -q outer && git -C outer -c protocol.file.allow=always submodule -q add ../template repo && ln -s outer/repo repo");
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void runPromoteUndoAndDiscard(String setUp) {
        repo.outside.sh("mv repo template; " + setUp);
        Dir checkout = repo.checkout;
        String config = checkout.git("config", "--local", "--list");
        Services services = repo.services();
        Attempt attempt = repo.attempt("work", "echo agent >> hello.txt; echo new > new.txt");
        checkout.commit("later.txt", "later\n");
        checkout.write("mine.txt", "mine\n");

        repo.promote(attempt);
        services.undoer.undo(repo.caller(), null);
        services.discarder.discard(repo.caller(), attempt.id());
        services.undoer.undo(repo.caller(), null);
        assertThat(repo.worktree(attempt).git("status", "--porcelain")).isEmpty();
        assertThat(checkout.has("new.txt")).isFalse();
        promote(attempt, PromoteStrategy.SQUASH);

        assertThat(checkout.git("status", "--porcelain")).isEqualTo("?? mine.txt");
        assertThat(services.reader.detail(attempt.id()).files(FileKind.CHANGED))
                .containsExactly("hello.txt", "new.txt");
        assertThat(services.blame.blame(repo.caller(), "hello.txt", null).lines())
                .map(Blame.Line::origin)
                .containsExactly(Blame.Origin.UNKNOWN, Blame.Origin.AGENT);
        assertThat(checkout.git("ls-tree", "-r", "--name-only", "HEAD").lines())
                .containsExactly("hello.txt", "later.txt", "new.txt", "sub/numbers.txt");
        assertThat(checkout.git("config", "--local", "--list")).isEqualTo(config);
    }

    @Test
    void everyCommitThatLandsIsSigned() {
        Path signer = repo.outside.script("bin/signer", """
                cat > /dev/null
                printf '\\n[GNUPG:] SIG_CREATED \\n' >&2
                printf '%s\\n' '-----BEGIN PGP SIGNATURE-----' '-----END PGP SIGNATURE-----'""");
        repo.checkout.git("config", "gpg.program", signer.toString());
        repo.checkout.git("config", "commit.gpgsign", "true");
        String start = repo.checkout.head();
        Attempt rebased = repo.attempt("rebased", "touch rebased");
        Attempt squashed = repo.attempt("squashed", "touch squashed");
        Attempt merged = repo.attempt("merged", "touch merged");
        repo.checkout.commit("later", "later\n");

        promote(rebased, PromoteStrategy.REBASE);
        promote(squashed, PromoteStrategy.SQUASH);
        promote(merged, PromoteStrategy.MERGE);

        assertThat(repo.checkout.git("rev-list", start + "..").lines())
                .hasSize(5)
                .allSatisfy(commit -> assertThat(repo.checkout.git("cat-file", "commit", commit))
                        .contains("gpgsig"));
    }

    @Test
    void submodulesAreCheckedOutWithoutChangingTheConfiguration() {
        addSubmodule();
        String config = repo.checkout.read(".git/config");

        repo.promote(repo.attempt("read", "cat lib/hello.txt > seen"));

        assertThat(repo.checkout.read("seen")).isEqualTo("hello\n");
        assertThat(repo.checkout.read(".git/config")).isEqualTo(config);
    }

    @Test
    void uncommittedEditsInASubmoduleKeepTheWorktree() {
        addSubmodule();

        Attempt edited = repo.promote(repo.attempt("edited", "echo more >> lib/hello.txt; touch edited"));
        emptyTrash();

        assertThat(String.join("\n", repo.user.warnings))
                .contains("inside these submodules are not committed: lib", "the worktree stays");
        assertThat(repo.worktree(edited).read("lib/hello.txt")).isEqualTo("hello\nmore\n");
    }

    @Test
    void commitsInASubmoduleSurviveTheirWorktreesAndAnEmptiedTrash() {
        addSubmodule();
        String config = repo.checkout.read(".git/config");
        String inside = "cd lib && echo $AIT_ATTEMPT_NAME > hello.txt && git commit -qam Inside";
        Attempt landed = repo.attempt("landed", inside);
        Attempt dropped = repo.attempt("dropped", inside);

        repo.promote(landed);
        repo.services().discarder.discard(repo.caller(), dropped.id());
        emptyTrash();

        assertThat(landed.workspace()).doesNotExist();
        assertThat(repo.checkout.read(".git/config")).isEqualTo(config);
        repo.checkout.git("submodule", "update", "--no-fetch");
        assertThat(repo.checkout.read("lib/hello.txt")).isEqualTo("landed\n");
        assertThat(Trash.entries(repo.services().repo.layout()))
                .map(kept -> repo.checkout.git(
                        "--git-dir", kept + "/git/modules/lib", "--work-tree", ".", "show", "HEAD:hello.txt"))
                .containsExactly("dropped");
    }

    @Test
    void fromADetachedHeadAPromotionNeedsABranch() {
        repo.checkout.git("checkout", "-q", "--detach");
        String head = repo.checkout.head();
        Attempt attempt = repo.attempt("work", "touch a");

        assertRefused(ErrorCode.WRONG_STATE, () -> repo.promote(attempt), "detached HEAD", "--to");
        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options("main", null, null, null, false));

        assertThat(repo.checkout.head()).isEqualTo(head);
        assertThat(repo.checkout.git("ls-tree", "--name-only", "main").lines()).contains("a");
    }

    private void promote(Attempt attempt, PromoteStrategy strategy) {
        repo.services()
                .promoter
                .promote(repo.caller(), attempt.id(), new Promoter.Options(null, strategy, null, null, false));
    }

    private void addSubmodule() {
        repo.checkout.sh(
                "git clone -q . ../library; git -c protocol.file.allow=always submodule -q add ../library lib; git commit -qm Lib");
    }

    private void emptyTrash() {
        repo.services().cleaner.clean(repo.caller(), new Sweep(Sweep.Scope.ALL_TRASH, Sweep.Mode.DELETE));
    }
}
