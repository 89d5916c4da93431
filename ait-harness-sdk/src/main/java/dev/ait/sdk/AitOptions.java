package dev.ait.sdk;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * How the SDK reaches a daemon.
 *
 * @param launcher the command line that runs {@code ait}; a bare name is looked up on the environment's {@code PATH}
 * @param environment the environment of commands and the launcher, through which git finds the user's identity
 * @param patience how long a call waits for a daemon to accept its request
 */
public record AitOptions(
        List<String> launcher, Map<String, String> environment, Duration heartbeatInterval, Duration patience) {
    public AitOptions {
        launcher = List.copyOf(launcher);
        environment = Map.copyOf(environment);
        if (launcher.isEmpty() || heartbeatInterval.toMillis() <= 0 || patience.toMillis() <= 0) {
            throw new IllegalArgumentException("the launcher must be named, and the durations must be positive");
        }
    }

    /** {@code ait} from the {@code PATH}, this process's environment, and 30 seconds for both durations. */
    public static AitOptions defaults() {
        return new AitOptions(List.of("ait"), System.getenv(), Duration.ofSeconds(30), Duration.ofSeconds(30));
    }

    public AitOptions withLauncher(Path program) {
        return new AitOptions(List.of(program.toAbsolutePath().toString()), environment, heartbeatInterval, patience);
    }

    public AitOptions withEnvironment(Map<String, String> variables) {
        return new AitOptions(launcher, variables, heartbeatInterval, patience);
    }

    public AitOptions withHeartbeatInterval(Duration interval) {
        return new AitOptions(launcher, environment, interval, patience);
    }

    public AitOptions withPatience(Duration longest) {
        return new AitOptions(launcher, environment, heartbeatInterval, longest);
    }

    /** Leaves out the environment, which can hold secrets. */
    @Override
    public String toString() {
        return "AitOptions[launcher=%s, heartbeatInterval=%s, patience=%s]"
                .formatted(launcher, heartbeatInterval, patience);
    }
}
