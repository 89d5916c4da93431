package dev.ait.cli.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The checkouts that are kept ready for new attempts. */
class SpareIT {
    /** All that a program in a worktree can see of its files and of git, but for their names and times. */
    private static final String DESCRIBE = """
            find . -mindepth 1 ! -name .git -exec ls -ld {} + | awk '{ print $1, $NF }' | sort
            find . -type f ! -name .git | sort | while read -r file; do cksum "$file"; done
            git diff-files --name-status; git status --porcelain --ignored; git ls-files --stage -t -v
            git rev-parse HEAD ORIG_HEAD; git reflog --format=%gs; git reflog --format=%gs "$(git branch --show-current)"
            cd "$(git rev-parse --git-dir)" && find . | sort
            """;

    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @BeforeEach
    void wantSpares() {
        List.of("awk", "cksum", "find", "sort", "xargs").forEach(box::use);
        repo.write(".ait.toml", "[worktree]\nspare_min_files = 0\n");
        repo.sh("""
                mkdir -p src/deep docs; echo a > src/deep/a.txt; echo b > docs/b.txt; echo '*.log' > .gitignore
                echo true > run.sh; chmod +x run.sh; ln -s docs/b.txt link; echo odd > "$(printf 'caf\\303\\251')"
                git add -A; git commit -qm Files
                """).ok();
    }

    @Test
    void aClaimedSpareIsAsAFreshWorktreeWithHookFiltersAndSparsePatterns() {
        Path calls = box.root().resolve("calls");
        repo.script(
                "hooks/post-checkout",
                "echo \"$* ${GIT_DIR-no dir} $(cat docs/b.txt) $(git branch --show-current) ${PWD##*/}\" >> " + calls);
        repo.git("config", "core.hooksPath", "hooks");
        repo.ait("init").ok();
        Object spare = awaitSpare();
        assertThat(calls).doesNotExist();
        assertThat(repo.git("worktree", "list")).hasLineCount(1);
        assertThat(repo.ait("doctor").out()).contains("a checkout is ready in");

        assertThat(asFresh("plain")).isEqualTo(spare);
        String arguments = "0".repeat(40) + " " + repo.head() + " 1 no dir b ";
        assertThat(calls).hasContent(arguments + "ait/plain plain\n" + arguments + "git-plain git-plain");

        // The filter's output depends on who asks, so it cannot be made ahead of time.
        repo.git("config", "filter.stamp.smudge", "sed \"s/a/$WHO/\"");
        repo.git("config", "filter.stamp.clean", "sed 's/.*/a/'");
        repo.commit(".gitattributes", "a.txt filter=stamp\n");
        repo.git("sparse-checkout", "set", "--no-cone", "/*", "!/run.sh");
        repo.ait("init").ok();
        spare = awaitSpare();
        assertThat(asFresh(repo.with("WHO", "claimant"), "filtered")).isEqualTo(spare);
        assertThat(repo.read(".ait/worktrees/filtered/src/deep/a.txt")).isEqualTo("claimant\n");
        assertThat(repo.has(".ait/worktrees/filtered/run.sh")).isFalse();

        awaitSpare();
        repo.script("hooks/post-checkout", "echo not here >&2; exit 3");
        repo.ait("run", "--name", "refused", "--", "true").refused("not here");
        assertThat(repo.has(".ait/worktrees/refused")).isFalse();
        assertThat(repo.git("branch", "--list", "ait/refused")).isEmpty();
    }

    @Test
    void aSpareMovesToAnotherCommitButNotToOtherRules() {
        repo.sh(
                        "git switch -qc other; git rm -qr src; echo c > docs/b.txt; echo d > src; git add -A; git commit -qm Other; git switch -q main")
                .ok();
        repo.sh(
                        "git switch -qc crlf; echo '*.txt eol=crlf' > .gitattributes; git add -A; git commit -qm Crlf; git switch -q main")
                .ok();
        repo.ait("init").ok();
        Object spare = awaitSpare();
        box.killDaemon();
        repo.sh("find .ait/worktrees/ -type f -exec cksum {} +").ok();

        assertThat(asFresh(repo, "crlf", "--base", "crlf")).isNotEqualTo(spare);
        assertThat(asFresh(repo, "moved", "--base", "other")).isEqualTo(spare);

        for (String change : List.of("git config core.autocrlf true", "echo '* -text' > .git/info/attributes")) {
            spare = awaitSpare();
            Path stale = ready().get(0);
            repo.sh(change).ok();
            assertThat(asFresh(change.substring(0, 3))).isNotEqualTo(spare);
            Await.until("the spare is replaced", () -> !Files.exists(stale));
        }
    }

    @Test
    void aSpareThatWasTouchedGoesToTheTrashAndTheRestGoWithCleanAndDeinit() {
        repo.write(".ait.toml", "[worktree]\nspare_min_files = 0\nspares = 9\n");
        repo.ait("init").ok();
        Await.until("four spares are ready", () -> ready().size() == 4);
        repo.ait("daemon", "stop").ok();
        List<Path> spares =
                spares().stream().map(home -> Disk.list(home).get(0)).toList();
        assertThat(spares).hasSize(4);
        repo.in(spares.get(0))
                .sh("cp -p docs/b.txt ../was; echo X > docs/b.txt; touch -r ../was docs/b.txt; rm ../was")
                .ok();
        repo.in(spares.get(1)).write("src/deep/ignored.log", "mine\n");
        repo.in(spares.get(2)).sh("chmod 600 docs/b.txt").ok();
        // As a crash leaves one that was being made or claimed.
        Disk.delete(record(spares.get(3).getParent()).resolve("seal"));

        asFresh("first");
        repo.write(".ait.toml", "[worktree]\nspares = 0\n");
        repo.ait("clean").ok();
        Await.until("no spare is left", () -> spares().isEmpty());
        assertThat(repo.sh(
                                "cat ../repo.ait/trash/*spare*/files/*/docs/b.txt ../repo.ait/trash/*spare*/files/*/src/deep/*.log")
                        .ok()
                        .out()
                        .lines())
                .containsExactlyInAnyOrder("X", "b", "b", "mine");

        // What is linked in may have been built from other sources, so these must be newer.
        repo.write(".ait.toml", "[worktree]\nspare_min_files = 0\nshared_dirs = [\"target\"]\n");
        repo.ait("init").ok();
        Object spare = awaitSpare();
        repo.write("target/output", "built\n");
        repo.ait("run", "--name", "shared", "--", "sh", "-c", "test ! target/output -nt docs/b.txt && echo c > c")
                .ok();
        assertThat(identity(repo.dir().resolve(".ait/worktrees/shared"))).isEqualTo(spare);
        assertThat(repo.git("show", "--name-only", "--format=", "ait/shared")).isEqualTo("c");

        repo.ait("attempt", "discard", "shared", "--yes").ok();
        awaitSpare();
        repo.ait("deinit").ok();
        assertThat(repo.has(".ait")).isFalse();
        assertThat(box.state().resolve("spares")).doesNotExist();
    }

    @Test
    void aSandboxedRunGetsOneToo() {
        box.use("bwrap");
        Tools.assume(
                repo.sh("bwrap --unshare-all --ro-bind / / --proc /proc true").status() == 0,
                "bubblewrap cannot make a sandbox here");
        repo.ait("init").ok();
        Object spare = awaitSpare();

        repo.ait("run", "--sandbox", "--name", "inside", "--", "touch", "new").ok();

        assertThat(identity(repo.dir().resolve(".ait/worktrees/inside"))).isEqualTo(spare);
    }

    @Test
    void aLargeCheckoutsChangesAreSeenThroughTheCopyOfItsIndex() {
        repo.sh("mkdir many; cd many; seq 1000 | xargs touch; git add .; git commit -qm Many")
                .ok();
        repo.write(".ait.toml", "[worktree]\nspares = 0\n");
        repo.git("commit", "-qam", "No spares");
        Path copies = box.state().resolve("indexes");
        assertThat(repo.ait("run", "--", "true").ok().err()).doesNotContain("stay behind");
        Await.until(
                "the index is copied",
                () -> Disk.list(copies).stream()
                        .anyMatch(copy -> copy.toString().matches(".*/\\w+-\\w+")));
        String index = repo.sh("cksum .git/index").ok().out();

        repo.sh("echo new > src/deep/new; echo x > many/7; echo log > a.log").ok();
        assertThat(repo.ait("run", "--", "sh", "-c", "rm ../../../repo/many/8")
                        .ok()
                        .err())
                .contains("stay behind: many/7, src/deep/new")
                .contains("who changed it): many/8");
        assertThat(repo.sh("cksum .git/index").ok().out()).isEqualTo(index);

        repo.sh("git add -A; git commit -qm All").ok();
        assertThat(repo.ait("run", "--", "true").ok().err()).doesNotContain("stay behind");
        assertThat(spares()).isEmpty();
    }

    private Object asFresh(String name) {
        return asFresh(repo, name);
    }

    /** Opens an attempt, compares it with what git makes, and returns the identity of its directory. */
    private Object asFresh(Shell caller, String name, String... base) {
        String intent = caller.ait("intent", "new", name, "--json")
                .ok()
                .json()
                .get("intent_id")
                .asText();
        caller.sh("ait attempt new %s --name %s %s".formatted(intent, name, String.join(" ", base)))
                .ok();
        Shell made = caller.in(box.root() + "/repo.ait/worktrees/" + name);
        Path fresh = box.root().resolve("git-" + name);
        caller.git("worktree", "add", "-q", "-b", "git-" + name, fresh.toString(), made.head());
        CommandResult seen = made.sh(DESCRIBE).ok();
        assertThat(seen.err()).isEmpty();
        assertThat(seen.out()).isEqualTo(caller.in(fresh).sh(DESCRIBE).ok().out());
        return identity(made.dir());
    }

    /** Waits for one at HEAD, and returns the identity of its directory. */
    private Object awaitSpare() {
        String head = repo.head();
        Await.until(
                "a spare is ready",
                () -> ready().stream().anyMatch(spare -> sealOf(spare).startsWith(head)));
        Path home = ready().get(0);
        return identity(home.resolve(Disk.read(record(home).resolve("name")).orElseThrow()));
    }

    private List<Path> ready() {
        return spares().stream().filter(spare -> !sealOf(spare).isEmpty()).toList();
    }

    private List<Path> spares() {
        return Disk.list(box.root().resolve("repo.ait/worktrees")).stream()
                .filter(path -> path.getFileName().toString().startsWith(".spare-"))
                .toList();
    }

    private Path record(Path spare) {
        return box.state()
                .resolve("spares")
                .resolve(spare.getFileName().toString().substring(".spare-".length()));
    }

    private String sealOf(Path spare) {
        return Disk.read(record(spare).resolve("seal")).orElse("");
    }

    /** Inode numbers are used again, so the time of a file that no test changes goes with it. */
    private static Object identity(Path directory) {
        try {
            return List.of(
                    Files.getAttribute(directory, "unix:ino"),
                    Files.getAttribute(directory.resolve("link"), "unix:ctime", NOFOLLOW_LINKS));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
