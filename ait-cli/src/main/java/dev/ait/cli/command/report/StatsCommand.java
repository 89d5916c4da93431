package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.report.query.RelativeTimes;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.schema.result.Stats;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show promotion rate, tokens, cost, and how many of the agents' lines still stand.")
public final class StatsCommand extends AitCommand {
    @Option(
            names = "--since",
            paramLabel = "TIME",
            order = 1,
            description = "Only attempts and commits since then: 7d, 2026-03-01.")
    private @Nullable String since;

    @Option(names = "--by", paramLabel = "GROUP", order = 2, description = "agent (default), model or path.")
    private StatsService.Grouping by = StatsService.Grouping.AGENT;

    @Override
    protected void run(Invocation call) {
        Instant start = since == null ? null : RelativeTimes.require(since, Instant.now());
        Stats stats = call.services().stats.stats(call.caller(), by, start);
        call.print(stats, () -> {
            if (stats.rows().isEmpty()) {
                call.console().note("no attempts, and no lines by agents");
                return;
            }
            Table table =
                    new Table(by.name(), "ATTEMPTS", "PROMOTED", "TOKENS", "COST", "LINES LANDED", "STILL STANDING");
            stats.rows().forEach(row -> add(table, StyledText.of(row.key()), row));
            if (stats.rows().size() > 1) {
                add(table, StyledText.bold("total"), stats.total());
            }
            table.print(call.console());
        });
    }

    private static void add(Table table, StyledText key, Stats.Row row) {
        long tokens = Stream.of(row.inputTokens(), row.cachedTokens(), row.outputTokens())
                .filter(Objects::nonNull)
                .mapToLong(Long::longValue)
                .sum();
        table.row(
                key,
                row.attempts(),
                withPercent(row.promoted(), row.attempts()),
                row.inputTokens() == null ? "-" : String.format(Locale.ROOT, "%,d", tokens),
                row.costUsd() == null ? "-" : String.format(Locale.ROOT, "$%.2f", row.costUsd()),
                row.linesLanded(),
                withPercent(row.linesStanding(), row.linesLanded()));
    }

    private static String withPercent(long part, long whole) {
        return whole == 0 || part > whole
                ? String.valueOf(part)
                : part + " (" + Math.round(100.0 * part / whole) + "%)";
    }
}
