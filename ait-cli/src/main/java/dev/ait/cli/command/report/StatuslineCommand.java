package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ListCells;
import dev.ait.daemon.agent.builtin.ClaudeStatusLineInput;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.report.overview.OverviewService;
import dev.ait.schema.result.ListRow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Print one line about where you are, for a prompt or an editor.",
            "Outside a repository that ait has set up, it prints nothing and sets nothing up."
        })
public final class StatuslineCommand extends AitCommand {
    private static final int MAX_INPUT_LINES = 500;

    @Option(
            names = "--claude-code",
            description = "Read Claude Code's status from stdin, and add the model and its context use.")
    private boolean claudeCode;

    @Override
    protected boolean runsUnattended() {
        return true;
    }

    @Override
    protected void run(Invocation call) {
        // Get the daemon before reading stdin, because that may restart the command in another daemon.
        Optional<OverviewService> overview =
                call.location().flatMap(repository -> call.daemon()).map(daemon -> daemon.services().overview);
        Optional<ClaudeStatusLineInput> claude = claudeCode ? readStatus(call) : Optional.empty();
        Caller caller = claude.map(ClaudeStatusLineInput::directory)
                .map(directory -> call.caller().cwd().resolve(directory))
                .filter(Files::isDirectory)
                .map(directory -> new Caller(directory, call.caller().env(), call))
                .orElse(call.caller());
        Optional<ListRow> row = overview.flatMap(service -> service.here(caller));
        if (call.wantsJson()) {
            row.ifPresent(found -> call.print(found, () -> {}));
            return;
        }
        List<String> parts = new ArrayList<>();
        row.map(found -> ListCells.statusLine(
                        found, found.attempt() == null ? overview.orElseThrow().countByState() : Map.of()))
                .or(() -> claude.map(status -> caller.cwd().getFileName()).map(Path::toString))
                .ifPresent(parts::add);
        claude.map(ClaudeStatusLineInput::model).ifPresent(parts::add);
        claude.map(ClaudeStatusLineInput::contextPercent).ifPresent(percent -> parts.add(percent + "% context"));
        if (!parts.isEmpty()) {
            call.console().line(String.join(" | ", parts).replace('\n', ' '));
        }
    }

    /** Stops reading at the end of the JSON object, so it does not wait for a writer that keeps the pipe open. */
    private static Optional<ClaudeStatusLineInput> readStatus(Invocation call) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; call.hasLauncher() && !call.console().terminal().stdin() && i < MAX_INPUT_LINES; i++) {
            Optional<String> line = call.console().ask("");
            Optional<ClaudeStatusLineInput> status = line.flatMap(more ->
                    ClaudeStatusLineInput.parse(text.append(more).append('\n').toString()));
            if (line.isEmpty() || status.isPresent()) {
                return status;
            }
        }
        return Optional.empty();
    }
}
