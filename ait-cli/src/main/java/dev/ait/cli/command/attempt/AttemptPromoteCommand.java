package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.AttemptView;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.PromotionPlan;
import dev.ait.schema.wire.Reply;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Land an attempt on a branch.",
            "Commits what is pending, brings it up to date with the branch, runs the pre_merge hook on the result, and removes the worktree. A conflict, a failed check or a file of yours that is in the way stops it before your checkout changes. Between the turns of a running agent the worktree stays, and the agent goes on."
        })
public final class AttemptPromoteCommand extends AttemptChangeCommand {
    @Option(
            names = "--to",
            paramLabel = "BRANCH",
            order = 1,
            description = "The branch, which may be new. Default: the one that the attempt started from.")
    private @Nullable String to;

    @Option(
            names = "--strategy",
            paramLabel = "STRATEGY",
            order = 2,
            description = "rebase, squash or merge. Default: promote.strategy.")
    private @Nullable PromoteStrategy strategy;

    @Option(
            names = "--stage",
            paramLabel = "WHAT",
            order = 3,
            description =
                    "Which uncommitted changes land too: all, tracked, or none but those staged. Default: promote.stage.")
    private @Nullable StageMode stage;

    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            order = 4,
            description = "The message of any commit that this makes.")
    private @Nullable String message;

    @Option(names = "--keep", order = 5, description = "Keep the worktree.")
    private boolean keep;

    @Option(
            names = "--with-mine",
            order = 5,
            description = "Also land your uncommitted changes that were carried into it, as your own commit.")
    private boolean withMine;

    @Option(
            names = "--override",
            order = 5,
            description = "Land it although it lacks what promote.require asks for. This is recorded.")
    private boolean override;

    @Option(
            names = {"-n", "--dry-run"},
            order = 6,
            description = "Only say what would happen; status 1 if it would be refused.")
    private boolean dryRun;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (!dryRun) {
            super.run(call, services, attempt);
            return;
        }
        PromotionPlan plan = services.promoter.plan(call.caller(), attempt, options());
        boolean lands = plan.conflicts().isEmpty()
                && plan.obstacles().isEmpty()
                && plan.unmet().isEmpty();
        call.print(plan, () -> {
            call.console()
                    .line(
                            StyledText.bold(plan.name()),
                            lands ? " would land on " : " would not land on ",
                            StyledText.cyan(plan.target()),
                            plan.newBranch() ? " (new)" : "",
                            " by ",
                            plan.strategy());
            Table table = new Table();
            List.of(
                            Map.entry("Files", plan.files()),
                            Map.entry("Checks", plan.checks()),
                            Map.entry("Objections", plan.objections()),
                            Map.entry("Conflicts", plan.conflicts()),
                            Map.entry("In the way", plan.obstacles()))
                    .stream()
                    .filter(row -> !row.getValue().isEmpty())
                    .forEach(row -> table.row(StyledText.dim(row.getKey()), Texts.some(row.getValue())));
            table.print(call.console());
        });
        call.endWith(new Reply.Exit(lands ? 0 : 1, null));
    }

    @Override
    protected void change(Caller caller, Services services, String attemptId) {
        services.promoter.promote(caller, attemptId, options());
    }

    @Override
    protected void report(Console console, AttemptDetail after) {
        AttemptView.promoted(console, after);
    }

    private Promoter.Options options() {
        return new Promoter.Options(to, strategy, stage, message, keep, override, withMine);
    }
}
