package dev.ait.cli.crash;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A {@code git} that kills ait at a chosen moment, so that the product needs no hook for tests. Moment {@code 2n - 1}
 * is just before git's nth call, and {@code 2n} just after. Only calls made for the watched command count.
 */
final class KillingGit {
    private static final String GIT = """
            dir=${TRIPWIRE:-/nonexistent}
            unset TRIPWIRE
            [ -d "$dir" ] || exec %1$s "$@"
            n=1
            until (set -C; : >"$dir/call$n") 2>/dev/null; do
              [ -d "$dir" ] || exec %1$s "$@"
              while [ -e "$dir/call$n" ]; do n=$((n + 1)); done
            done
            read -r wanted victim <"$dir/plan"
            moment() {
              if [ "$victim" = nobody ]; then
                echo "$1 $(fingerprint 2>/dev/null | cksum | tr ' ' -) $2" >>"$dir/moments"
              elif [ "$1" = "$wanted" ] && [ "$victim" = disk ]; then
                : >"$FULL_WHILE"
                : >"$dir/fired"
              elif [ "$1" = "$wanted" ]; then
                [ "$victim" = daemon ] || kill -9 "$(cat "$dir/launcher")"
                [ "$victim" = launcher ] || kill -9 $PPID
                : >"$dir/fired"
                [ "$victim" = launcher ] || exit 137
              fi
            }
            # The head of SQLite's index of its log changes with every commit.
            fingerprint() {
              od -N 48 %2$s/.git/ait/state.sqlite3-shm
              find %2$s %2$s.ait '(' -name objects -o -name 'ait-index-*' -o -path '*/.git/ait' ')' -prune -o -type f -exec cksum {} +
            }
            moment $((2 * n - 1)) "before git $1 $2"
            %1$s "$@"
            status=$?
            moment $((2 * n)) "after git $1 $2"
            exit $status""";

    enum Victim {
        DAEMON,
        LAUNCHER,
        BOTH,
        /** Nothing is killed: the {@link FullDisk} fills. */
        DISK
    }

    /** A moment at which the files on disk differ from those at the previous moment. */
    record Step(int moment, String description) {}

    private final Sandbox box;
    private int uses;

    KillingGit(Sandbox box) {
        this.box = box;
        box.use("cksum");
        box.outside()
                .script(
                        "bin/git",
                        GIT.formatted(Tools.require("git"), box.repo().dir()));
    }

    /** Runs ait to its end, and returns its steps. */
    List<Step> rehearse(Shell shell, String arguments) {
        String directory = arm("0 nobody");
        run(shell, directory, arguments).ok();
        List<Step> steps = new ArrayList<>();
        String last = "";
        for (String line : box.outside().read(directory + "/moments").lines().toList()) {
            String[] fields = line.split(" ", 3);
            if (fields.length == 3 && fields[0].matches("[0-9]+") && !fields[1].equals(last)) {
                steps.add(new Step(Integer.parseInt(fields[0]), fields[2].strip()));
                last = fields[1];
            }
        }
        return steps;
    }

    /** Runs ait, and returns its result if it reached the moment. */
    Optional<CommandResult> kill(Shell shell, String arguments, int moment, Victim victim) {
        String directory = arm(moment + " " + victim.name().toLowerCase(Locale.ROOT));
        CommandResult result = run(shell, directory, arguments);
        if (result.status() == 137
                || result.err().contains("lost the daemon")
                || result.err().contains("signal 9")) {
            Await.file(box.root().resolve(directory).resolve("fired"));
        }
        return Optional.of(result).filter(ended -> box.outside().has(directory + "/fired"));
    }

    /** How often git has been called for the last command. */
    int calls() {
        return Disk.list(box.root().resolve("tripwire/" + uses)).size();
    }

    private String arm(String plan) {
        String directory = "tripwire/" + ++uses;
        box.outside().write(directory + "/plan", plan + "\n");
        return directory;
    }

    private CommandResult run(Shell shell, String directory, String arguments) {
        Path wire = box.root().resolve(directory);
        CommandResult result =
                shell.with("TRIPWIRE", wire.toString()).sh("echo $$ >\"$TRIPWIRE/launcher\"; exec ait " + arguments);
        // Disarm the plan, because a daemon that this command started keeps the variable until it exits.
        box.outside().write(directory + "/plan", "0 daemon\n");
        return result;
    }
}
