package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.FileChangesView;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.admin.setup.RepoTeardown;
import dev.ait.daemon.admin.setup.ShellIntegration;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.DeinitResult;
import java.nio.file.Files;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Take back what 'ait init' did.",
            "Attempts' worktrees and the history stay, and 'ait init' picks them up again."
        })
public final class DeinitCommand extends AitCommand {
    @Option(names = "--purge", description = "Delete the history too. Refused while an attempt has a worktree.")
    private boolean purge;

    @Override
    protected void run(Invocation call) {
        RepoLocation location = call.requireLocation();
        if (!Files.isDirectory(location.stateDir())) {
            String root = RepoLayout.at(location).root().toString();
            call.print(
                    new DeinitResult(root, List.of(), List.of(), null),
                    () -> call.console().line("ait is not set up in ", root));
            return;
        }
        DeinitResult result = new RepoTeardown(
                        call.services().repo, call.services().worktrees.spares())
                .run(
                        call.caller(),
                        purge,
                        () -> call.daemon().orElseThrow().stop(call.caller().user()));
        call.print(result, () -> {
            call.console().line("ait is no longer set up in ", StyledText.bold(result.repoRoot()));
            FileChangesView.print(call.console(), call.caller().cwd(), result.changes());
            if (!result.keptAttempts().isEmpty()) {
                call.console().line("These attempts keep their worktrees: ", Texts.some(result.keptAttempts()));
                call.hint("promote or discard them, then run 'ait deinit' again to remove .ait");
            } else if (result.history() != null) {
                call.hint("the history stays in %s; 'ait deinit --purge' deletes it"
                        .formatted(ValueText.path(call.caller().cwd(), result.history())));
            }
            if (!ShellIntegration.installed(call.caller()).isEmpty()) {
                call.hint("the shell integration serves all repositories; 'ait shell uninstall' removes it");
            }
        });
    }
}
