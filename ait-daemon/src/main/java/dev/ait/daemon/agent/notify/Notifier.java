package dev.ait.daemon.agent.notify;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.workspace.project.UserCommand;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Passes a notice to the desktop and to {@code notify.command}. Its text travels only in arguments and variables. */
public final class Notifier {
    private static final Duration LIMIT = Duration.ofSeconds(30);

    private final RepoLayout layout;

    public Notifier(RepoLayout layout) {
        this.layout = layout;
    }

    /** Waits for the programs. A failure goes to the log, since nobody is looking. */
    public void send(Caller source, Notice notice) {
        Caller caller = new Caller(layout.root(), source.env(), UserChannel.NONE);
        Log.failures("send a notification", () -> {
            Config config = Config.load(layout, caller);
            if (config.value(ConfigKeys.NOTIFY_DESKTOP)) {
                desktopCommand(caller, notice)
                        .ifPresent(argv -> run(caller, notice, "the desktop's notification", argv));
            }
            Setting<String> command = config.get(ConfigKeys.NOTIFY_COMMAND);
            if (!command.value().isBlank()
                    && new CommandApprovals(layout).pending(List.of(command)).isEmpty()) {
                run(caller, notice, command.name(), UserCommand.shell(command.value()));
            }
        });
    }

    private Optional<List<String>> desktopCommand(Caller caller, Notice notice) {
        String title = "%s: %s".formatted(layout.root().getFileName(), notice.title());
        if (Stream.of("DISPLAY", "WAYLAND_DISPLAY", "DBUS_SESSION_BUS_ADDRESS")
                        .anyMatch(name -> caller.variable(name).isPresent())
                && caller.onPath("notify-send").findAny().isPresent()) {
            // notify-send expands backslashes in the body, and the desktop reads it as markup.
            String body = notice.message()
                    .replace("\\", "\\\\")
                    .replace("&", "&amp;")
                    .replace("<", "&lt;")
                    .replace(">", "&gt;");
            return Optional.of(List.of("notify-send", "--app-name=ait", "--", title, body));
        }
        return caller.onPath("osascript")
                .findAny()
                .filter(program -> caller.variable("SSH_CONNECTION").isEmpty())
                .map(program -> List.of(
                        "osascript",
                        "-e",
                        "on run argv",
                        "-e",
                        "display notification (item 2 of argv) with title (item 1 of argv)",
                        "-e",
                        "end run",
                        "--",
                        title,
                        notice.message()));
    }

    private void run(Caller caller, Notice notice, String what, List<String> argv) {
        Map<String, String> variables = new HashMap<>(notice.variables());
        variables.putAll(Map.of(
                "AIT_EVENT", notice.event().text(),
                "AIT_TITLE", notice.title(),
                "AIT_MESSAGE", notice.message(),
                "AIT_REPO_ROOT", layout.root().toString(),
                "AIT_DISABLE", "1"));
        Log.failures("run " + what, () -> {
            int status = new UserCommand(caller, layout.state(), layout.root(), variables, argv)
                    .timeout(LIMIT)
                    .run()
                    .status();
            if (status != 0) {
                Log.info("%s failed with status %d".formatted(what, status));
            }
        });
    }
}
