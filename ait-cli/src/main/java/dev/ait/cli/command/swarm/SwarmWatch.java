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

    /** A table that is taller than the terminal could not be drawn over. */
    private static final int MAX_ROWS = 16;

    private static final String WRAP_OFF = "\033[?7l";
    private static final String WRAP_ON = "\033[?7h";

    private final Invocation call;
    private final Console console;
    private final boolean live;
    private final Map<String, Subtask.State> told = new HashMap<>();
    private int drawn;

    private SwarmWatch(Invocation call) {
        this.call = call;
        this.console = call.console();
        this.live = console.terminal().stdout()
                && !call.wantsJson()
                && !"dumb".equals(call.caller().env().get("TERM"));
    }

    /** For a swarm that has just been started. */
    static Swarm follow(Invocation call, Swarm started, boolean detach) {
        if (detach) {
            call.print(started, () -> call.console().line(StyledText.bold(started.name()), " runs in the background"));
            call.hint("ait swarm status --watch " + started.name());
            return started;
        }
        if (call.console().terminal().stderr()) {
            call.hint("Ctrl-C leaves it running; 'ait swarm stop' ends it");
        }
        return toEnd(call, started.id());
    }

    /** Prints how it ended, and sets status 1 unless it succeeded. */
    static Swarm toEnd(Invocation call, String id) {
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
        while (!swarm.state().hasEnded() && swarm.state() != Swarm.State.STALLED && !call.hasLeft()) {
            if (live) {
                draw(swarm);
            } else {
                tell(swarm);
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
        console.steer(WRAP_OFF);
        SwarmView.frame(console, swarm, shown);
        console.steer(WRAP_ON);
        console.flush();
        drawn = shown.size() + SwarmView.FRAME_LINES;
    }

    private void erase() {
        if (drawn > 0) {
            console.steer("\033[%dA\r\033[J".formatted(drawn));
        }
    }

    private void tell(Swarm swarm) {
        for (Subtask task : swarm.subtasks()) {
            if (told.put(task.id(), task.state()) != task.state() && task.state() != Subtask.State.WAITING) {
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
