package dev.ait.cli.repo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The promises hold in every ordinary kind of repository. */
class RepositoryShapesIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    /** Each script starts beside {@code repo}, and leaves a checkout of main in {@code it}. */
    static Stream<String> shapes() {
        return Stream.of(
                "git init -q --object-format=sha256 it && cp -r repo/hello.txt repo/sub it && cd it && git add -A && git commit -qm Start",
                "git -C repo commit -q --allow-empty -m Second && git clone -q --depth 1 file://$PWD/repo it",
                "git -C repo config uploadpack.allowFilter true && git clone -q --filter=blob:none --sparse file://$PWD/repo it",
                "git clone -q repo it && git -C it sparse-checkout set --sparse-index other",
                "git clone -q --bare repo it.git && git -C it.git worktree add -q ../aaa -b aaa && git -C it.git worktree add -q ../it main",
                "git clone -q --separate-git-dir=elsewhere repo it && git -C it update-index --split-index",
                "git clone -q -c core.autocrlf=true repo it",
                "git init -q outer && git -C outer -c protocol.file.allow=always submodule -q add ../repo it && ln -s outer/it it");
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void runPromoteUndoAndDiscard(String setUp) {
        box.outside().sh(setUp).ok();
        Shell checkout = box.outside().in("it");
        String config = checkout.git("config", "--local", "--list");

        lifeOfAnAttempt(checkout);

        assertThat(checkout.git("ls-tree", "-r", "--name-only", "HEAD").lines())
                .containsExactly("hello.txt", "later.txt", "new.txt", "sub/numbers.txt");
        assertThat(checkout.git("config", "--local", "--list")).isEqualTo(config);
    }

    @Test
    void lfsFilesStayPointersAndAreNotHeldBack() {
        box.use("git-lfs");
        repo.sh(
                        "git lfs install --local && git lfs track '*.bin' && seq 100 > old.bin && git add -A && git commit -qm Lfs")
                .ok();

        lifeOfAnAttempt(repo);
        repo.attempt("large", "dd if=/dev/zero of=new.bin bs=1048576 count=51 2>/dev/null");

        assertThat(repo.show("large").files(FileKind.CHANGED)).containsExactly("new.bin");
        assertThat(repo.git("show", "ait/large:new.bin")).startsWith("version https://git-lfs");
    }

    @Test
    void everyCommitThatLandsIsSigned() {
        box.use("ssh-keygen");
        repo.sh(
                        "ssh-keygen -q -t ed25519 -N '' -f $HOME/key && git config gpg.format ssh && git config user.signingKey $HOME/key && git config commit.gpgsign true")
                .ok();
        String start = repo.head();
        List<String> strategies = List.of("rebase", "squash", "merge");
        strategies.forEach(name -> repo.attempt(name, "touch " + name));
        repo.commit("later", "later\n");

        strategies.forEach(
                name -> repo.ait("attempt", "promote", name, "--strategy", name).ok());

        assertThat(repo.git("rev-list", start + "..").lines())
                .hasSize(5)
                .allSatisfy(commit ->
                        assertThat(repo.git("cat-file", "commit", commit)).contains("gpgsig"));
    }

    @Test
    void submodulesAreCheckedOutAndTheirCommitsSurvive() {
        box.newRepository("library");
        repo.sh("git -c protocol.file.allow=always submodule -q add ../library lib && git commit -qm Lib")
                .ok();
        String config = repo.read(".git/config");
        String inside = "cd lib && cat hello.txt && echo $AIT_ATTEMPT_NAME > hello.txt && git commit -qam Inside";

        repo.attempt("untouched", "cat lib/hello.txt > seen");
        Attempt landed = repo.attempt("landed", inside);
        repo.attempt("dropped", inside);
        Attempt edited = repo.attempt("edited", "echo more >> lib/hello.txt; touch edited");
        assertThat(repo.ait("attempt", "promote", "edited").ok().err())
                .contains("inside these submodules are not committed: lib", "the worktree stays");
        assertThat(edited.workspace().resolve("lib/hello.txt")).hasContent("hello\nmore");
        repo.sh(
                        "ait attempt promote untouched && ait attempt promote landed && ait attempt discard dropped && ait clean --empty-trash")
                .ok();

        assertThat(repo.read("seen")).isEqualTo("hello\n");
        assertThat(landed.workspace()).doesNotExist();
        assertThat(repo.read(".git/config")).isEqualTo(config);
        repo.git("submodule", "update", "--no-fetch");
        assertThat(repo.read("lib/hello.txt")).isEqualTo("landed\n");
        Path kept = Disk.list(repo.dir().resolve(".ait/trash")).stream()
                .reduce((one, other) -> {
                    throw new AssertionError(one + " and " + other);
                })
                .orElseThrow();
        assertThat(repo.git("--git-dir", kept + "/git/modules/lib", "--work-tree", ".", "show", "HEAD:hello.txt"))
                .isEqualTo("dropped");
    }

    @Test
    void fromADetachedHeadAPromotionNeedsABranch() {
        repo.git("checkout", "-q", "--detach");
        String head = repo.head();
        repo.attempt("work", "touch a");

        repo.ait("attempt", "promote").refused("detached HEAD", "--to");
        repo.ait("attempt", "promote", "--to", "main").ok();

        assertThat(repo.head()).isEqualTo(head);
        assertThat(repo.git("ls-tree", "--name-only", "main").lines()).contains("a");
    }

    @Test
    void aCopyAndAMovedRepositoryKeepTheirAttemptsApart() {
        repo.attempt("work", "echo a > a; exit 1");
        box.outside().sh("cp -pR repo copy && mv repo moved").ok();
        Shell copy = box.outside().in("copy");
        Shell moved = box.outside().in("moved");

        copy.ait("attempt", "promote").ok();
        assertThat(moved.has("a")).isFalse();
        moved.ait("attempt", "promote").ok();

        assertThat(copy.read("a") + moved.read("a")).isEqualTo("a\na\n");
    }

    private static void lifeOfAnAttempt(Shell checkout) {
        Attempt attempt = checkout.attempt("work", "echo agent >> hello.txt; echo new > new.txt");
        checkout.commit("later.txt", "later\n");
        checkout.write("mine.txt", "mine\n");

        checkout.sh("ait attempt promote && ait undo && ait attempt discard && ait undo")
                .ok();
        assertThat(checkout.in(attempt.workspace()).git("status", "--porcelain"))
                .isEmpty();
        assertThat(checkout.has("new.txt")).isFalse();
        checkout.ait("attempt", "promote", "--strategy", "squash").ok();

        assertThat(checkout.git("status", "--porcelain")).isEqualTo("?? mine.txt");
        assertThat(checkout.show("work").files(FileKind.CHANGED)).containsExactly("hello.txt", "new.txt");
        assertThat(checkout.ait("blame", "hello.txt", "--json").json().findValuesAsText("origin"))
                .containsExactly("unknown", "agent");
    }
}
