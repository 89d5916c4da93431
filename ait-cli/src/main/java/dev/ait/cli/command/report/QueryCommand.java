package dev.ait.cli.command.report;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.PageOptions;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.ListTables;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.daemon.report.query.FieldHints;
import dev.ait.daemon.report.query.QueryParser;
import dev.ait.daemon.report.query.QueryService;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.Intent;
import dev.ait.schema.wire.EventPayload;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Find attempts, intents or events.",
            "Example: ait query 'files_changed ~ \"auth\" AND started_at > 7d' --sort cost:desc"
        })
public final class QueryCommand extends AitCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "EXPRESSION",
            description = "Comparisons (= != < > <= >= ~ IN), joined by NOT, AND and OR.")
    private String expression = "";

    @Option(names = "--on", paramLabel = "SUBJECT", order = 1, description = "attempt (default), intent or event.")
    private Subject subject = Subject.ATTEMPT;

    @Option(
            names = "--sort",
            paramLabel = "FIELD[:desc],…",
            order = 2,
            description = "Order by these fields. Default: newest first.")
    private String sort = "";

    @Mixin
    private PageOptions paging;

    private enum Subject {
        ATTEMPT,
        INTENT,
        EVENT
    }

    @Override
    protected void run(Invocation call) {
        Filter filter = QueryParser.parse(expression, Instant.now());
        List<SortOrder> order = QueryParser.order(sort);
        QueryService queries = call.services().queries;
        switch (subject) {
            case ATTEMPT -> {
                List<Attempt> attempts = queries.attempts(filter, order, paging.page());
                call.print(attempts, () -> ListTables.attempts(call.console(), attempts));
            }
            case INTENT -> {
                List<Intent> intents = queries.intents(filter, order, paging.page());
                call.print(intents, () -> ListTables.intents(call.console(), intents));
            }
            case EVENT -> {
                List<AttemptEvent> events = queries.events(filter, order, paging.page());
                call.print(events, () -> print(call.console(), events));
            }
        }
        FieldHints.forStatuses(filter.root()).distinct().forEach(call::hint);
    }

    private static void print(Console console, List<AttemptEvent> events) {
        if (events.isEmpty()) {
            console.note("no events");
            return;
        }
        Table table = new Table("AT", "ATTEMPT", "EVENT", "DETAIL");
        events.forEach(event -> table.row(
                StyledText.dim(event.at()),
                StyledText.bold(event.attemptName()),
                requireNonNullElse(event.tool(), event.kind())
                        + (Objects.equals(event.success(), false) ? " (failed)" : ""),
                requireNonNullElse(
                        event.text(),
                        Texts.some(event.files().stream()
                                .map(EventPayload.FileAccess::path)
                                .toList()))));
        table.print(console);
    }
}
