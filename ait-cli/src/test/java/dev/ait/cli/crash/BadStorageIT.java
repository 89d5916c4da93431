package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.VerifiedStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * With a full disk, a held lock or a damaged database, ait reports the problem, loses nothing, and works again once it
 * is fixed.
 */
class BadStorageIT {
    private static final String HOOK =
            "echo '{\"hook_event_name\":\"PostToolUse\",\"tool_name\":\"Grep\"}' | ait hook claude-code";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();
    private final Path database = box.state().resolve("state.sqlite3");

    @Test
    void aFullDiskStopsARunAPromotionAndAStartAndCostsNoWork() {
        FullDisk disk = new FullDisk(box);
        Shell user = disk.shell();
        CommandResult run =
                user.ait("run", "--name", "work", "--", "sh", "-c", "echo work >work.txt; : >\"$FULL_WHILE\"");
        assertThat(run.err()).contains("No space left on device", Disk.FULL_HINT);
        user.ait("attempt", "promote", "work").refused(Disk.FULL_HINT);
        user.ait("attempt", "discard", "work").refused(Disk.FULL_HINT);
        user.ait("run", "--", "true").refused(Disk.FULL_HINT);
        box.killDaemon();
        user.ait("attempt", "promote", "work").refused(Disk.FULL_HINT);
        assertThat(user.sh(HOOK).text()).isEmpty();

        disk.free();
        user.ait("attempt", "promote", "work").ok();
        assertThat(repo.read("work.txt")).isEqualTo("work\n");
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
    }

    @Test
    void filesThatAFullDiskCutsOffInTheCheckoutArePutBack() {
        FullDisk disk = new FullDisk(box);
        Shell user = disk.shell();
        user.attempt("work", "echo work >work.txt; echo more >>hello.txt");
        Path git = fillingGit("[ \"$1 $2\" != 'read-tree -m' ]");
        user.withFirstOnPath(Disk.parent(git)).ait("attempt", "promote", "work").refused(Disk.FULL_HINT);
        assertThat(repo.read("hello.txt")).isEmpty();

        disk.free();
        user.ait("history").ok();
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        user.ait("attempt", "promote", "work").ok();
        assertThat(repo.read("hello.txt")).isEqualTo("hello\nmore\n");
    }

    @Test
    void soAreUncommittedEditsThatItCutsOffInAnApplicationOrItsUndo() {
        FullDisk disk = new FullDisk(box);
        Shell user = disk.shell();
        user.attempt("work", "echo agent >>sub/numbers.txt");
        String mine = "mine\n" + repo.read("sub/numbers.txt");
        repo.write("sub/numbers.txt", mine);
        Shell filling = user.withFirstOnPath(
                Disk.parent(fillingGit("[ \"$1 $2\" != 'read-tree -m' ] || [ -e \"$HOME/roomy\" ]")));

        filling.ait("apply", "work").refused(Disk.FULL_HINT);
        assertThat(repo.read("sub/numbers.txt")).isEmpty();
        box.outside().write("home/roomy", "");
        disk.free();
        user.ait("apply", "work").ok();
        assertThat(repo.read("sub/numbers.txt")).isEqualTo(mine + "agent\n");

        Disk.delete(box.home().resolve("roomy"));
        filling.ait("undo").refused(Disk.FULL_HINT);
        assertThat(repo.read("sub/numbers.txt")).isEmpty();
        box.outside().write("home/roomy", "");
        disk.free();
        user.ait("history").ok();
        assertThat(repo.read("sub/numbers.txt")).startsWith(mine);
    }

    @Test
    void soAreThoseThatItCutsOffInAnAdoptionOrARewind() {
        FullDisk disk = new FullDisk(box);
        Shell user = disk.shell();
        Attempt attempt = user.attempt("work", "echo more >>hello.txt");
        repo.write("hello.txt", "mine\n");
        Path git = fillingGit(
                "[ \"$1 $2\" != 'read-tree -m' ] || [ \"$PWD\" != \"$FILL_IN\" ] || ! mkdir \"$HOME/${PWD##*/}\"");
        Shell filling = user.withFirstOnPath(Disk.parent(git));

        filling.with("FILL_IN", attempt.workspaceRef())
                .ait("attempt", "rewind", "work", "--to", "0")
                .refused(Disk.FULL_HINT);
        assertThat(attempt.workspace().resolve("hello.txt")).isEmptyFile();
        disk.free();
        user.ait("history").ok();
        assertThat(attempt.workspace().resolve("hello.txt")).content().isEqualTo("hello\nmore\n");

        assertThat(filling.with("FILL_IN", repo.dir().toString())
                        .ait("run", "--adopt", "--name", "adopter", "--", "true")
                        .err())
                .contains(Disk.FULL_HINT);
        assertThat(repo.read("hello.txt")).isEmpty();
        disk.free();
        user.ait("history").ok();
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(repo.read(".ait/worktrees/adopter/hello.txt")).isEqualTo("mine\n");
    }

    @Test
    void aBranchThatAFullDiskTakesInARenamingComesBack() {
        FullDisk disk = new FullDisk(box);
        Shell user = disk.shell();
        Attempt attempt = user.attempt("old", "echo work >work.txt");
        Path git = fillingGit("[ \"$1\" != branch ]");

        user.withFirstOnPath(Disk.parent(git))
                .ait("attempt", "rename", "old", "new")
                .refused(Disk.FULL_HINT);
        disk.free();

        assertThat(user.show("new").attempt().headOid()).isEqualTo(attempt.headOid());
        assertThat(repo.in(".ait/worktrees/new").git("status", "--short", "--branch"))
                .isEqualTo("## ait/new");
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
    }

    @Test
    void aReadOnlyStateDirectoryIsNamedAndNothingIsTouched() {
        Shell user = repo;
        if (repo.run("id", "-u").text().equals("0")) {
            List<String> ordinary = List.of(Tools.require("setpriv").toString(), "--bounding-set=-dac_override");
            user = new Shell(box, repo.dir(), repo.env(), ordinary);
        }
        user.attempt("work", "echo work >work.txt");
        user.ait("daemon", "stop").ok();
        String head = repo.head();

        for (String readOnly : List.of("-R a-w .git/ait", "a-w .git/ait", "a-w .git/ait/state.sqlite3")) {
            repo.sh("chmod " + readOnly).ok();
            user.ait("attempt", "promote", "work").refused(box.state().toString(), "hint: check");
            assertThat(user.sh(HOOK).text()).isEmpty();
            assertThat(repo.head()).isEqualTo(head);
            repo.sh("chmod -R u+w .git/ait").ok();
        }

        user.ait("attempt", "promote", "work").ok();
        assertThat(repo.read("work.txt")).isEqualTo("work\n");
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
    }

    @Test
    void whatCannotBeReadIsNamedAndKeptAndTheRestLands() {
        Shell user = repo.run("id", "-u").text().equals("0")
                ? new Shell(
                        box,
                        repo.dir(),
                        repo.env(),
                        List.of(Tools.require("setpriv").toString(), "--bounding-set=-dac_override,-dac_read_search"))
                : repo;

        CommandResult run = user.ait(
                "run",
                "--name",
                "work",
                "--",
                "sh",
                "-c",
                "echo work > work; echo new > new; echo edit >> hello.txt; mkdir data; echo row > data/table; chmod 0 new hello.txt data");

        assertThat(run.ok().err())
                .contains("new (cannot be read)", "hello.txt (cannot be read)", "data/ (cannot be read)");
        assertThat(repo.git("diff", "--name-status", "main", "ait/work")).isEqualTo("A\twork");
        user.ait("attempt", "promote", "work", "--dry-run").refused("cannot read hello.txt", "chmod u+r");
        user.ait("attempt", "promote", "work").refused("cannot read hello.txt", "chmod u+r");
        repo.sh("chmod u+r .ait/worktrees/work/hello.txt").ok();
        assertThat(user.ait("attempt", "promote", "work").ok().err()).contains("could not be read", "data/, new");
        assertThat(repo.read("work") + repo.read("hello.txt")).isEqualTo("work\nhello\nedit\n");
        user.ait("clean", "--empty-trash").ok();
        assertThat(repo.sh("cd ../repo.ait/trash/*/files; chmod u+rx new data; cat new data/table")
                        .text())
                .isEqualTo("new\nrow");
    }

    @Test
    void noStateIsMadeInAnotherUsersRepository() {
        Assumptions.assumeTrue(repo.run("id", "-u").text().equals("0"), "only root can give a repository away");
        box.use("chown");
        Shell theirs = box.newRepository("theirs");
        theirs.sh("chown -R 12345 .; git config --global safe.directory '*'").ok();

        for (String command : List.of("list", "init")) {
            theirs.with("SUDO_UID", "12345").ait(command).refused("belongs to another user", "mkdir -m 700");
        }

        assertThat(box.outside().sh("find theirs* ! -user 12345").ok().text()).isEmpty();
        theirs.sh("mkdir -m 700 .git/ait; ait list").ok();
    }

    @Test
    void aHeldIndexLockIsNamedAndLeftAlone() {
        Attempt attempt = repo.attempt("work", "echo work >work.txt");
        repo.in(attempt.workspace()).write("pending.txt", "pending\n");
        repo.write("hello.txt", "mine\n");
        String head = repo.head();

        for (String lock : List.of(".git/worktrees/work/index.lock", ".git/index.lock")) {
            repo.sh("touch -t 202001010000 " + lock).ok();
            repo.ait("attempt", "promote", "work").refused("another git process holds", lock, "delete that file");
            assertThat(repo.ait("doctor").out()).contains(lock);
            assertThat(repo.head()).isEqualTo(head);
            repo.sh("rm " + lock).ok();
            assertThat(ConsistencyAudit.faults(repo)).isEmpty();
        }

        repo.ait("attempt", "promote", "work").ok();
        assertThat(repo.git("status", "--porcelain")).isEqualTo("M hello.txt");
        assertThat(repo.read("work.txt") + repo.read("pending.txt")).isEqualTo("work\npending\n");
    }

    @Test
    void aLockThatStopsARebaseHalfWayIsNamedAndTheRebaseGoesOn() {
        Attempt attempt = repo.attempt("work", "echo work >work.txt");
        repo.commit("later.txt", "later\n");
        repo.script(".git/hooks/post-checkout", ": >\"$(git rev-parse --git-path index.lock)\"");

        repo.ait("attempt", "rebase", "work").refused("index.lock", "--continue");
        repo.sh("rm .git/hooks/post-checkout .git/worktrees/work/index.lock").ok();
        repo.ait("attempt", "rebase", "work", "--continue").ok();

        Shell worktree = repo.in(attempt.workspace());
        assertThat(worktree.read("work.txt") + worktree.read("later.txt")).isEqualTo("work\nlater\n");
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
    }

    @Test
    void doctorSetsADamagedDatabaseAsideAndRebuildsWhatGitHolds() throws IOException {
        Attempt landed = repo.attempt("landed", "echo landed >landed.txt");
        repo.ait("attempt", "promote", "landed").ok();
        Attempt open = repo.attempt("first-name", "echo open >open.txt");
        repo.ait("attempt", "rename", "first-name", "open").ok();
        repo.write(".ait/worktrees/open/pending.txt", "pending\n");
        Attempt dropped = repo.attempt("dropped", "echo dropped >dropped.txt; exit 1");
        repo.ait("attempt", "discard", "dropped").ok();

        repo.ait("daemon", "stop").ok();
        Files.writeString(database, "This is no database.\n".repeat(100));

        repo.ait("attempt", "list").refused("is damaged", "ait doctor --fix");
        repo.with("AIT_ATTEMPT_ID", open.id()).sh(HOOK).ok();
        assertThat(repo.ait("doctor").exits(1).out()).contains("the database is damaged");
        Diagnosis fixed = repo.ait("doctor", "--fix", "--json").ok().as(Diagnosis.class);

        assertThat(Path.of(fixed.changes().get(0).path())).content().startsWith("This is no database.");
        assertThat(repo.ait("attempt", "list", "--json").as(Attempt[].class))
                .extracting(attempt -> String.join(
                        " ",
                        attempt.id(),
                        attempt.name(),
                        attempt.verifiedStatus().text()))
                .containsExactlyInAnyOrder(
                        landed.id() + " landed promoted",
                        open.id() + " open failed",
                        dropped.id() + " dropped discarded");
        assertThat(repo.show("landed").attempt())
                .extracting(Attempt::intentId, Attempt::intentTitle, Attempt::agentId, Attempt::resultPromotionRef)
                .containsExactly(landed.intentId(), "Try landed", landed.agentId(), "refs/heads/main");
        assertThat(repo.ait("blame", "landed.txt", "--json")
                        .json()
                        .at("/lines/0/attempt_id")
                        .asText())
                .isEqualTo(landed.id());
        assertThat(repo.show("open").evidenceSummary().observedToolCalls()).isEqualTo(1);
        assertThat(repo.ait("attempt", "diff", "dropped").text()).contains("+dropped");
        assertThat(ConsistencyAudit.faults(repo)).isEmpty();
        repo.ait("attempt", "promote", "open").ok();
        assertThat(repo.read("open.txt") + repo.read("pending.txt")).isEqualTo("open\npending\n");

        // Damage that does not stop a daemon from starting.
        repo.ait("daemon", "stop").ok();
        List<String> page = ConsistencyAudit.rows(
                        repo, "SELECT rootpage, page_size FROM sqlite_master, pragma_page_size WHERE name = 'event'")
                .get(0);
        repo.sh("dd if=/dev/zero of=.git/ait/state.sqlite3 conv=notrunc count=1 bs=%s seek=%d"
                        .formatted(page.get(1), Integer.parseInt(page.get(0)) - 1))
                .ok();
        repo.ait("attempt", "list").ok();
        repo.ait("attempt", "log", "open").refused("is damaged", "ait doctor --fix");
        assertThat(repo.ait("doctor", "--fix").ok().err()).contains("the database was damaged");
        assertThat(repo.show("open").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertThat(repo.ait("doctor", "--fix", "--json")
                        .ok()
                        .as(Diagnosis.class)
                        .changes())
                .isEmpty();
    }

    /** A git that fills the disk before it runs, unless the shell condition holds. */
    private Path fillingGit(String unless) {
        return box.outside().script("filling/git", """
                %s || : >"$FULL_WHILE"
                exec %s "$@\"""".formatted(unless, Tools.require("git")));
    }
}
