package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.core.PageOptions;
import dev.ait.cli.render.ListTables;
import dev.ait.daemon.Services;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "List attempts.")
public final class AttemptListCommand extends AitCommand {
    @Option(names = "--intent", paramLabel = "INTENT", order = 1, description = "Only those of this intent.")
    private @Nullable String intent;

    @Option(
            names = "--status",
            paramLabel = "STATUS",
            order = 2,
            description = "As the list shows it: the verified status, or while that is pending the reported one.")
    private @Nullable Shown shown;

    @Option(
            names = "--reported-status",
            paramLabel = "STATUS",
            order = 2,
            description = "created, running, finished or crashed.")
    private @Nullable ReportedStatus reported;

    @Option(
            names = "--verified-status",
            paramLabel = "STATUS",
            order = 3,
            description = "pending, succeeded, failed, discarded or promoted.")
    private @Nullable VerifiedStatus verified;

    @Option(names = "--agent", paramLabel = "ID", order = 4, description = "Only those of this agent id.")
    private @Nullable String agentId;

    @Option(
            names = "--questions",
            order = 5,
            description = "Also show questions that changed nothing. JSON always has them.")
    private boolean questions;

    @Mixin
    private PageOptions paging;

    private enum Shown implements Named {
        CREATED,
        RUNNING,
        FINISHED,
        CRASHED,
        SUCCEEDED,
        FAILED,
        DISCARDED,
        PROMOTED;

        Filter filter() {
            return Named.find(VerifiedStatus.class, text()).isPresent()
                    ? Filter.equal("verified_status", text())
                    : Filter.equal("verified_status", VerifiedStatus.PENDING.text())
                            .and(Filter.equal("reported_status", text()));
        }
    }

    @Override
    protected void run(Invocation call) {
        Services services = call.services();
        Filter filter = (shown == null ? Filter.ALL : shown.filter())
                .andIfGiven(
                        "intent_id",
                        intent == null ? null : services.intents.find(intent).id())
                .andIfGiven("reported_status", reported == null ? null : reported.text())
                .andIfGiven("verified_status", verified == null ? null : verified.text())
                .andIfGiven("agent.agent_id", agentId);
        List<Attempt> attempts = services.queries.attempts(
                questions || call.wantsJson() || intent != null ? filter : filter.withoutQuestions(), paging.page());
        call.print(attempts, () -> ListTables.attempts(call.console(), attempts));
    }
}
