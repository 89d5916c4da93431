package dev.ait.cli.command.swarm;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.SwarmView;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.schema.result.Subtask;
import dev.ait.schema.result.Swarm;
import dev.ait.schema.wire.Reply;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Shows a swarm until it ends: a live table on a terminal, and elsewhere a line on stderr for each change. */
final class SwarmWatch {
    private static final Duration POLL = Duration.ofMillis(400);

    /** A table taller than the terminal could not be redrawn in place. */
    private static final int MAX_ROWS = 16;

    private static final String WRAP_OFF = "\033[?7l";
    private static final String WRAP_ON = "\033[?7h";

    private final Invocation call;
    private final Console console;
    private final boolean live;
    private final Map<String, String> reportedStates = new HashMap<>();
    private int linesDrawn;

    private SwarmWatch(Invocation call) {
        this.call = call;
        this.console = call.console();
        this.live = console.terminal().stdout()
                && !call.wantsJson()
                && !"dumb".equals(call.caller().env().get("TERM"));
    }

    /** Follows a swarm that has just started to its end, unless {@code detach} is set. */
    static Swarm follow(Invocation call, Swarm started, boolean detach) {
        if (detach) {
            call.print(started, () -> call.console().line(StyledText.bold(started.name()), " runs in the background"));
            call.hint("ait swarm status --watch " + started.name());
            return started;
        }
        if (call.console().terminal().stderr()) {
            call.hint("Ctrl-C leaves it running; 'ait swarm stop' ends it");
        }
        return followToEnd(call, started.id());
    }

    /** Waits for the swarm to end and prints the result. The exit status is 1 unless it succeeded. */
    static Swarm followToEnd(Invocation call, String id) {
        call.continueAfterCrashAs("swarm", "status", "--watch", id);
        Swarm swarm = new SwarmWatch(call).await(id);
        show(call, swarm);
        call.endWith(new Reply.Exit(swarm.succeeded() ? 0 : 1, null));
        return swarm;
    }

    static void show(Invocation call, Swarm swarm) {
        call.print(swarm, () -> SwarmView.status(call.console(), swarm));
    }

    private Swarm await(String id) {
        SwarmReader swarms = call.services().swarms;
        Swarm swarm = swarms.get(id);
        while (!swarm.state().hasEnded() && swarm.state() != Swarm.State.STALLED && !call.stopsWaiting()) {
            if (live) {
                draw(swarm);
            } else {
                reportChanges(swarm);
            }
            Pause.of(POLL);
            swarm = swarms.get(id);
        }
        erase();
        return swarm;
    }

    private void draw(Swarm swarm) {
        List<Subtask> shown = swarm.subtasks().size() <= MAX_ROWS
                ? swarm.subtasks()
                : swarm.subtasks().stream()
                        .sorted(Comparator.comparing(task -> !task.state().isActive()))
                        .limit(MAX_ROWS)
                        .toList();
        erase();
        console.writeControl(WRAP_OFF);
        SwarmView.frame(console, swarm, shown);
        console.writeControl(WRAP_ON);
        console.flush();
        linesDrawn = shown.size() + SwarmView.FRAME_LINES;
    }

    private void erase() {
        if (linesDrawn > 0) {
            console.writeControl("\033[%dA\r\033[J".formatted(linesDrawn));
        }
    }

    private void reportChanges(Swarm swarm) {
        for (Subtask task : swarm.subtasks()) {
            String now = task.state() + " " + task.reason();
            if (!now.equals(reportedStates.put(task.id(), now)) && task.state() != Subtask.State.WAITING) {
                console.note(
                        task.id(),
                        " (",
                        task.agent(),
                        "): ",
                        SwarmView.state(task),
                        task.reason() == null ? "" : ": " + task.reason());
            }
        }
    }
}
