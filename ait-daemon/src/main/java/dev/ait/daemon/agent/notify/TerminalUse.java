package dev.ait.daemon.agent.notify;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Tells when the user last typed in an agent's terminal. */
public final class TerminalUse {
    /** The variable that carries the terminal's path from a run's start to its hooks. */
    public static final String VARIABLE = "AIT_TERMINAL";

    private static final Duration TMUX_LIMIT = Duration.ofSeconds(2);

    private TerminalUse() {}

    /**
     * The system sets a terminal's access time when input is read from it, as {@code w} shows, though Linux rounds that to
     * eight seconds. Empty if the terminal is not known, or is a tmux pane that nobody has in front of them.
     */
    static Optional<Instant> lastTyped(Caller caller) {
        Optional<String> device =
                Optional.ofNullable(caller.user().terminal().device()).or(() -> caller.variable(VARIABLE));
        if (device.isEmpty() || isHiddenPane(caller)) {
            return Optional.empty();
        }
        try {
            return Optional.of(Files.readAttributes(Path.of(device.get()), BasicFileAttributes.class)
                    .lastAccessTime()
                    .toInstant());
        } catch (IOException | InvalidPathException closed) {
            return Optional.empty();
        }
    }

    /** What tmux says of the caller's pane. Empty outside tmux. */
    static Optional<String> askTmux(Caller caller, String format) {
        return caller.variable("TMUX")
                .flatMap(server -> caller.variable("TMUX_PANE"))
                .flatMap(pane -> caller.onPath("tmux")
                        .findFirst()
                        .map(tmux -> List.of(tmux.toString(), "display-message", "-p", "-t", pane, format)))
                .flatMap(argv -> Processes.output(Processes.builder(argv, Path.of("/"), caller.env()), TMUX_LIMIT))
                .map(String::strip)
                .filter(answer -> !answer.isEmpty());
    }

    private static boolean isHiddenPane(Caller caller) {
        return askTmux(caller, "#{session_attached} #{window_active} #{pane_active}")
                .filter(flags -> List.of(flags.split(" ")).contains("0"))
                .isPresent();
    }
}
