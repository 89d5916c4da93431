package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Kills ait at the steps of one operation. The daemon that recovers from one trial is the victim of the next. */
final class CrashTrials {
    /** Every line that {@code put} writes must survive. */
    private static final String VERBS = """
            set -e
            put() { echo "$T $1" >>"$2"; echo "$T $1" >>"$HOME/written"; }
            intent() { ait intent new $T | sed -n 's/.*"intent_id": "\\([^"]*\\)".*/\\1/p'; }
            work() { ait run --name $T -- sh -c "$EDIT"; }
            open() { ait run --name ${1:-$T} --no-auto-commit -- sh -c "$EDIT"; }
            redo() { (cd $W && sh -c "$EDIT"); ait attempt commit $T; }
            afresh() {
              if [ -d .ait/worktrees/$1 ]; then ait attempt rename $1 old-$1; ait attempt discard old-$1; fi
              again
            }
            spare() {
              settings=$HOME/.config/ait/config.toml
              grep -q spare $settings || printf '[worktree]\\nspare_min_files = 0\\n' >>$settings
              ait init
              until grep -qs $(git rev-parse HEAD) .git/ait/spares/*/seal; do sleep 0.2; done
            }
            more() { put more $W/$T/more; git -C $W add -A; git -C $W commit -qm More; }
            pending() { put pending $W/$T/other; put untracked $W/$T/untracked; }
            ignored() { put ignored $W/$T/cache.log; }
            advance() { put advance $T/advanced; git add $T/advanced; git commit -qm Advance; }
            dirty() { put staged $T/staged; git add $T/staged; put mine $T/mine; put notes $T/notes; }
            shared() { seq 9 >$T/shared; git add $T/shared; git commit -qm Shared; put person $T/shared; dirty; }
            beside() { shared; ait run --carry --name $T -- sh -c "$EDIT; (echo agent; cat $T/shared) >x; mv x $T/shared"; }
            stack() { work; ait run --name $T-child --base ait/$T -- sh -c "echo child >$T/child"; }
            packages() {
              mkdir -p node_modules/library; echo code >node_modules/library/index.js; echo {} >package.json
              echo node_modules >>.gitignore; git add -A; git commit -qm Packages
            }
            inside() {
              settings=$HOME/.config/ait/config.toml
              cp $settings ../settings; printf '[worktree]\\ndir = ".ait/worktrees"\\n' >>$settings
              work; mv ../settings $settings
            }
            conflict() {
              work; put theirs $T/edited; git commit -qam Theirs
              ait attempt rebase $T || :; : >$W/$T/edited; put resolved $W/$T/edited
            }
            swarm() {
              printf 'echo %s >%s\\n' 1 $T/one 2 $T/two >../plan
              ait swarm run $T --tasks ../plan --agent sh
            }
            """;

    private static final String BEGIN = """
            mkdir $T
            for file in edited deleted other mine; do echo $file >$T/$file; done
            git add -A; git commit -qm $T
            """;

    /**
     * A script that prints what the user can see of a trial: its files on main, in the checkout and in its worktrees.
     * It takes no lock that a running command needs.
     */
    private static final String VIEW = """
            export GIT_OPTIONAL_LOCKS=0
            git grep '' main -- $T || :
            for place in . $W $W-*; do
              [ -d $place ] || continue
              echo "in $place: $(git -C $place rev-list --count main..HEAD) ahead, $(git -C $place rev-list --count HEAD..main) behind"
              (cd $place; git status --short --branch; grep -r '' $T | sort)
            done
            """;

    private final Sandbox box;
    private final KillingGit tripwire;
    private final FullDisk disk;
    private final CrashScenario operation;
    private final List<KillingGit.Step> steps;
    private final String wanted;
    private Shell shell;
    private String name = "";
    private int trials;
    private int blows;

    /** Runs the operation once undisturbed, to learn its steps and its result. */
    CrashTrials(Sandbox box, CrashScenario operation) {
        this.box = box;
        tripwire = new KillingGit(box);
        disk = new FullDisk(box);
        shell = disk.shell();

        this.operation = operation;
        new ScriptedAgents(box);
        box.repo().commit(".gitignore", "*.log\n");
        box.outside().write("home/written", "");
        box.outside().write("home/verbs", VERBS + "again() { ait %s; }%n".formatted(operation.arguments));
        disk.shell().ait("daemon", "start").ok();
        String arguments = setUp();
        steps = tripwire.rehearse(shell, arguments);
        wanted = view();
    }

    List<KillingGit.Step> steps() {
        return steps;
    }

    /** How many times a process was actually killed or the disk filled. */
    int blows() {
        return blows;
    }

    /** @param duringRecovery the moment at which the next daemon is killed too, if its recovery gets that far */
    void kill(KillingGit.Step step, KillingGit.Victim victim, int duringRecovery) {
        String arguments = setUp();
        String what =
                "%s, killing %s at %s and at %d of the recovery".formatted(operation, victim, step, duringRecovery);
        ProcessHandle daemon = box.daemon().orElseThrow();
        boolean fired = tripwire.kill(shell, arguments, step.moment(), victim).isPresent();
        blows += fired ? 1 : 0;
        if (fired && victim != KillingGit.Victim.LAUNCHER) {
            Await.end(daemon);
            blows += tripwire.kill(shell, "daemon start", duringRecovery, KillingGit.Victim.DAEMON)
                            .isPresent()
                    ? 1
                    : 0;
            shell.ait("daemon", "start").ok();
            check(what);
        } else {
            // Poll for the result. Stopping the daemon would also wait for running commands, but costs a restart.
            Await.until(() -> what + ": " + ConsistencyAudit.faults(shell) + view(), this::hasSettled);
            checkOutcome(what);
        }
    }

    /** Fills the disk at the step. Once there is space again, the next command must find a consistent state. */
    void fillDisk(KillingGit.Step step) {
        String arguments = setUp();
        String what = "%s, filling the disk at %s".formatted(operation, step);
        Optional<CommandResult> result = tripwire.kill(shell, arguments, step.moment(), KillingGit.Victim.DISK);
        disk.free();
        blows += result.isPresent() ? 1 : 0;
        result.filter(ended -> ended.status() != 0)
                .ifPresent(ended -> assertThat(ended.err())
                        .as(what)
                        .containsPattern("space|disk is (not )?full")
                        .doesNotContain("bug"));
        shell.ait("history").ok();
        check(what + ", which gave " + result.map(CommandResult::err).orElse(""));
    }

    private void check(String what) {
        assertThat(ConsistencyAudit.faults(shell))
                .as("%s%n%s", what, log())
                .filteredOn(fault -> !lastsUntilTheRetry(fault))
                .isEmpty();
        checkOutcome(what);
    }

    private boolean lastsUntilTheRetry(String fault) {
        return switch (operation) {
            // The user has deleted the worktree.
            case RESTORE ->
                !shell.has(".ait/worktrees/" + name)
                        && fault.endsWith("[%s.ait/worktrees/%s]".formatted(shell.dir(), name));
            // The records go last, as they tell the retry what is left to erase.
            case FORGET -> fault.equals("the backup of %s is gone".formatted(name));
            default -> false;
        };
    }

    private void checkOutcome(String what) {
        String crashed = view();
        if (!crashed.equals(wanted)) {
            CommandResult result = script(operation.carryOn);
            assertThat(view())
                    .as("%s%nThe crash left:%n%sGoing on gave: %s%n%s", what, crashed, result.err(), log())
                    .isEqualTo(wanted);
            assertThat(ConsistencyAudit.faults(shell))
                    .as("going on after %s", what)
                    .isEmpty();
        }
        assertThat(ConsistencyAudit.lost(
                        shell, box.outside().read("home/written").lines().toList()))
                .as("lines lost by %s", what)
                .isEmpty();
    }

    /**
     * Whether the operation has ended consistently. A command continues without its launcher, except that a run's
     * program is never started, a swarm's merge may stop, and a promotion that has not moved the branch is rolled back.
     */
    private boolean hasSettled() {
        boolean ended = switch (operation) {
            case RUN,
                    RUN_IN_A_SPARE,
                    RUN_WITHOUT_CHANGES,
                    RUN_CARRYING,
                    RUN_WITH_PACKAGES,
                    RUN_ON_A_BRANCH,
                    RUN_IN_PLACE ->
                !ConsistencyAudit.rows(shell, "SELECT 1 FROM attempt WHERE name = '%s'".formatted(name))
                        .isEmpty();
            // A process reading the worktree would keep clean from removing it.
            case CLEAN, RESTORE -> true;
            case MERGE_SWARM -> !shell.ait("swarm", "merge", "--dry-run").err().contains("already being merged");
            default -> operation.name().startsWith("PROMOTE") || view().equals(wanted);
        };
        int calls = tripwire.calls();
        return ended
                && box.daemon().orElseThrow().children().findAny().isEmpty()
                && ConsistencyAudit.faults(shell).isEmpty()
                && calls == tripwire.calls();
    }

    /** Sets a trial up, and returns the operation's arguments, expanded so that they no longer call ait. */
    private String setUp() {
        name = "t%03d".formatted(++trials);
        shell = disk.shell()
                .with("T", name)
                .with("W", ".ait/worktrees/" + name)
                .with("EDIT", "echo $T edit >$T/edited; echo $T new >$T/added; rm -f $T/deleted");
        script(BEGIN + operation.setUp).ok();
        return operation.arguments.contains("$(intent)")
                ? operation.arguments.replace("$(intent)", script("intent").text())
                : operation.arguments;
    }

    private String view() {
        List<List<String>> open = ConsistencyAudit.rows(shell, """
                SELECT attempt.name, verified_status IN ('promoted', 'discarded'), workspace_present
                FROM attempt JOIN intent ON intent.id = intent_id
                WHERE (attempt.name LIKE '%1$s%%' OR title = '%1$s') AND (workspace_present OR head_oid <> base_oid)
                ORDER BY attempt.name""".formatted(name));
        return (open + "\n" + shell.sh(VIEW + operation.probe()).out()).replace(name, "$T");
    }

    private CommandResult script(String lines) {
        return shell.sh(". \"$HOME/verbs\"\n" + lines);
    }

    private String log() {
        return Disk.read(box.state().resolve("daemon.log"))
                .orElse("")
                .lines()
                .filter(line -> !line.endsWith("is ready"))
                .collect(Collectors.joining("\n"));
    }
}
