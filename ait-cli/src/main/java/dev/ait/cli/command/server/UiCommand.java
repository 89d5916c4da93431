package dev.ait.cli.command.server;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.server.web.WebServer;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ReviewPage;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Review attempts on a live page in your browser.",
            "The daemon serves it on 127.0.0.1, and stays up while a page is open. The printed address lets one browser in, once."
        })
public final class UiCommand extends AitCommand {
    private static final int MAX_PORT = 65_535;

    /** Runs the browser's opener in the background, because it may not return until the browser exits. */
    private static final String DETACHED = "\"$@\" </dev/null >/dev/null 2>&1 &";

    @Option(names = "--no-open", order = 1, description = "Only print the address.")
    private boolean noOpen;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            order = 2,
            description = "Listen on this port. Default: the last one, else any.")
    private @Nullable Integer port;

    @Override
    protected void run(Invocation call) {
        if (port != null && (port < 1 || port > MAX_PORT)) {
            throw new AitException(ErrorCode.USAGE, "a port is between 1 and %d, not %d".formatted(MAX_PORT, port));
        }
        call.services();
        WebServer server = call.daemon().orElseThrow().web();
        ReviewPage page = server.open(call.caller(), port);
        call.print(page, () -> call.console().line(page.url()));
        if (noOpen || !call.hasLauncher()) {
            return;
        }
        Optional<Path> opener = opener(call.caller());
        if (opener.isEmpty()) {
            call.hint("found no browser to start: open the address yourself, or set BROWSER");
            call.hint("from another machine: ssh -L %1$d:127.0.0.1:%1$d HOST".formatted(page.port()));
            return;
        }
        List<String> argv = List.of(
                "/bin/sh",
                "-c",
                DETACHED,
                "ait",
                opener.get().toString(),
                server.writeRedirectFile().toString());
        call.hint("if your browser does not show the page, open that address in it");
        call.endWith(
                new Reply.Exec(new Program(argv, call.caller().cwd().toString(), Map.of(), Program.Output.INHERIT)));
    }

    /** Finds a program that opens URLs. Skips xdg-open without a display, where it would start a text-mode browser. */
    private static Optional<Path> opener(Caller caller) {
        List<String> names =
                new ArrayList<>(List.of(caller.variable("BROWSER").orElse("").split(":", -1)));
        names.add(System.getProperty("os.name").startsWith("Mac") ? "open" : "wslview");
        if (caller.variable("DISPLAY")
                .or(() -> caller.variable("WAYLAND_DISPLAY"))
                .isPresent()) {
            names.add("xdg-open");
        }
        return names.stream().flatMap(caller::onPath).findFirst();
    }
}
