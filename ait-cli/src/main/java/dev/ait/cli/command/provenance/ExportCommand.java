package dev.ait.cli.command.provenance;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.Csv;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.note.GitAiFormat;
import dev.ait.daemon.provenance.share.AttributionExporter;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.report.query.RelativeTimes;
import dev.ait.schema.Json;
import dev.ait.schema.result.AttributedLines;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Write out who wrote the lines of each commit, for other tools.",
            "--format is jsonl (default), json, csv, agent-trace, or git-ai, which writes notes on refs/notes/ai."
        })
public final class ExportCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "RANGE",
            description = "A revision with its history, or a range such as main..topic. Default: HEAD.")
    private String range = "HEAD";

    @Option(names = "--since", paramLabel = "TIME", order = 1, description = "Only commits since then: 7d, 2026-03-01.")
    private @Nullable String since;

    @Option(names = "--prompts", order = 2, description = "Put prompts in the rows of jsonl, json and csv.")
    private boolean prompts;

    @Override
    protected boolean exports() {
        return true;
    }

    @Override
    protected void run(Invocation call) {
        Instant start = since == null ? Instant.EPOCH : RelativeTimes.require(since, Instant.now());
        AttributionExporter exporter = call.services().exporter;
        Caller caller = call.caller();
        Console console = call.console();
        List<CommitList.Entry> commits = exporter.commits(caller, range, start);
        switch (format()) {
            case AGENT_TRACE -> printLines(console, exporter.agentTraces(caller, commits));
            case CSV -> Csv.print(console, AttributedLines.class, exporter.rows(caller, commits, prompts));
            case GIT_AI ->
                console.line(
                        "Wrote ",
                        Texts.count(call.services().sharing.writeGitAi(caller, commits), "note"),
                        " on ",
                        GitAiFormat.REF);
            default -> {
                List<AttributedLines> rows = exporter.rows(caller, commits, prompts);
                call.print(rows, () -> printLines(console, rows));
            }
        }
    }

    private static void printLines(Console console, List<?> records) {
        records.forEach(record -> console.write(Json.compact(record) + "\n"));
    }
}
