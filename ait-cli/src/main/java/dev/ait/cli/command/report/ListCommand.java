package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ListView;
import dev.ait.daemon.report.overview.OverviewService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Show the open attempts and other worktrees at a glance.",
            "*N: uncommitted files. Arrows: commits ahead of the target and behind it. @: you are here."
        })
public final class ListCommand extends AitCommand {
    @Option(names = "--full", order = 1, description = "Add disk use, and pull requests and CI through gh.")
    private boolean full;

    @Option(names = "--branches", order = 2, description = "Add the other local branches.")
    private boolean branches;

    @Option(names = "--remotes", order = 3, description = "Add remote branches, as last fetched.")
    private boolean remotes;

    @Override
    protected void run(Invocation call) {
        ListView view = new ListView(call.console(), call.caller());
        OverviewService.Listing listing = call.services()
                .overview
                .list(
                        call.caller(),
                        new OverviewService.Options(branches, remotes, full),
                        call.wantsJson() ? rows -> {} : view::preview);
        call.print(listing.rows(), () -> view.print(listing.rows()));
        listing.warnings().forEach(call::warn);
    }
}
