package dev.ait.daemon.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.daemon.support.TestRun;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The features of git that work in a sandbox, without running its files outside. */
class SandboxedGitTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    final SandboxedRuns sandbox = new SandboxedRuns(repo);

    @BeforeEach
    void needsBubblewrap() {
        sandbox.requireBubblewrap();
    }

    final Path escaped = repo.outside.path().resolve("home/escaped");

    @Test
    void refsConfigurationAndHooksCanBeChangedToNoEffectOutside() {
        String state = "git tag; cat .git/config; ls .git/hooks";
        String before = repo.checkout.sh(state);

        Attempt attempt = sandbox.run("job", """
                git config core.hooksPath .husky; git tag v1; git branch side; git pack-refs --all
                git branch -D side; git tag -d v1
                mkdir -p "$(git rev-parse --git-common-dir)/hooks"; touch "$(git rev-parse --git-common-dir)/hooks/pre-push"
                echo a > a.txt; git add a.txt; git commit -qm Inside""");

        assertThat(repo.checkout.sh(state)).isEqualTo(before);
        assertThat(repo.worktree(attempt).git("log", "-1", "--format=%s")).isEqualTo("Inside");
    }

    @Test
    void theWorkComesOutWhenPathHasLittleButGit() {
        sandbox.use("git");
        sandbox.use("sh");
        Dir narrow =
                repo.checkout.with("PATH", repo.outside.path().resolve("bin").toString());
        Caller caller = SandboxPolicy.asking(repo.caller(narrow), true);

        Attempt attempt =
                TestRun.ofScript(repo, caller, "job", "echo a > a.txt").execute();

        assertThat(repo.checkout.git("show", attempt.branch() + ":a.txt")).isEqualTo("a");
    }

    @Test
    void borrowedObjectsAreSeen() {
        repo.checkout.sh(
                "mv .git/objects ../home/objects; mkdir -p .git/objects/info; echo $HOME/objects > .git/objects/info/alternates");

        repo.promote(sandbox.run("job", "git show HEAD:hello.txt > copy.txt; git add -A; git commit -qm Copy"));

        assertThat(repo.checkout.read("copy.txt")).isEqualTo("hello\n");
    }

    @Test
    void largeFilesOfEveryCommitComeOutAndItsLfsServerIsNotAsked() {
        sandbox.use("git-lfs");
        repo.checkout.sh(
                "git lfs install --local; git lfs track '*.bin'; seq 100 > old.bin; git add -A; git commit -qm Lfs");
        repo.outside.script("bin/ssh", "touch " + escaped);

        Attempt attempt = sandbox.run("job", """
                rm old.bin; git checkout -q old.bin; test $(wc -l < old.bin) = 100
                seq 200 > new.bin; git add new.bin; git commit -qm First
                seq 300 > new.bin
                git config -f .lfsconfig lfs.url ssh://server.invalid/repo
                seq 400 | git lfs pointer --file=/dev/stdin > missing.bin""");
        assertThat(sandbox.checkCommit(attempt, "test $(wc -l < new.bin) = 300").passed())
                .isTrue();

        assertThat(escaped).doesNotExist();
        assertThat(repo.checkout.sh("git show ait/job~:new.bin | git lfs smudge | wc -l"))
                .isEqualTo("200");
        assertThat(repo.checkout.git("show", "ait/job:new.bin")).startsWith("version https://git-lfs");
    }

    @Test
    void aFilterOutsideIsTheCheckoutsAndAMergeDriverDoesNotRun() {
        repo.checkout.script("upper", "tr a-z A-Z");
        repo.checkout.sh("""
                git config filter.upper.clean ./upper; git config merge.own.driver ./upper
                printf '*.up filter=upper\\nnumbers.txt merge=own\\n' > .gitattributes; git add -A; git commit -qm Filter""");

        Attempt attempt = sandbox.run(
                "job", "echo 'touch %s' >> upper; echo a > a.up; echo 11 >> sub/numbers.txt".formatted(escaped));
        repo.checkout.sh("sed -i 1d sub/numbers.txt; git commit -qam Shorter");
        repo.services().rebaser.rebase(repo.caller(), attempt.id(), null, false);

        assertThat(repo.checkout.git("show", "ait/job:a.up")).isEqualTo("A");
        assertThat(repo.worktree(attempt).read("sub/numbers.txt"))
                .startsWith("2\n")
                .endsWith("11\n");
        assertThat(escaped).doesNotExist();
    }

    @Test
    void gitCryptEncryptsWhatIsCommittedInside() {
        sandbox.use("git-crypt");
        repo.checkout.sh(
                "git-crypt init; echo '*.sec filter=git-crypt diff=git-crypt' > .gitattributes; echo old > old.sec; git add -A; git commit -qm Crypt");

        repo.promote(
                sandbox.run("job", "cp old.sec new.sec; git add new.sec; git commit -qm Inside; echo last > last.sec"));

        assertThat(repo.checkout.sh("cat new.sec last.sec")).isEqualTo("old\nlast");
        assertThat(repo.checkout.sh("git cat-file blob HEAD:new.sec | grep -ac GITCRYPT"))
                .isEqualTo("1");
    }

    @Test
    void aFilterThatReadsTheWorktreeIsRefused() {
        repo.checkout.git("config", "filter.own.clean", "./clean %f");

        TestRepo.assertRefused(ErrorCode.WRONG_STATE, () -> sandbox.run("job", "true"), "filter.own.clean");
    }

    @Test
    void submodulesAreThereAndAnEditInOneIsNotLost() {
        repo.outside.sh("git init -q lib; cd lib; echo lib > lib.txt; git add -A; git commit -qm Lib");
        repo.checkout.sh("git -c protocol.file.allow=always submodule -q add ../lib lib; git commit -qm Submodule");

        Attempt clean =
                sandbox.run("clean", "cp lib/lib.txt copy.txt; git -C lib log -1; git add -A; git commit -qm Copy");
        assertThat(sandbox.checkCommit(clean, "cmp lib/lib.txt copy.txt").passed())
                .isTrue();
        assertThat(repo.promote(clean).workspace()).doesNotExist();

        Attempt edited = sandbox.run("edited", """
                echo more >> lib/lib.txt; echo a > a.txt
                if git -C lib config core.fsmonitor 'touch %s'; then exit 1; fi""".formatted(escaped));
        repo.promote(edited);

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("submodules are not committed: lib"));
        assertThat(repo.worktree(edited).read("lib/lib.txt")).endsWith("more\n");
    }

    @Nested
    class WithAReftable {
        @RegisterExtension
        final TestRepo reftable = TestRepo.withNewGit();

        @Test
        void commitsComeOut() {
            SandboxedRuns runs = new SandboxedRuns(reftable);
            runs.requireBubblewrap();

            reftable.promote(
                    runs.run("job", "git branch --show-current > branch.txt; git add -A; git commit -qm Inside"));

            assertThat(reftable.checkout.read("branch.txt")).isEqualTo("ait/job\n");
        }
    }
}
