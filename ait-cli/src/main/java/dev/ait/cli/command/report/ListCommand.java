package dev.ait.cli.command.report;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.picker.WatchMain;
import dev.ait.cli.render.ListView;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.daemon.repo.store.sqlite.SqliteLibrary;
import dev.ait.daemon.report.overview.OtherRepositories;
import dev.ait.daemon.report.overview.OverviewService;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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

    @Option(names = "--all", order = 4, description = "Show the open attempts of all your repositories instead.")
    private boolean all;

    @Option(
            names = {"-w", "--watch"},
            order = 5,
            description = "Keep the list up to date. On a terminal, keys show, promote or discard an attempt.")
    private boolean watch;

    @Override
    protected void run(Invocation call) {
        if (all && (full || branches || remotes)) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "--all shows only attempts, and cannot take --full, --branches or --remotes")
                    .hint("use those in one repository, without --all");
        }
        if (watch) {
            watch(call);
            return;
        }
        ListView view = new ListView(call.console(), call.caller());
        OverviewService.Listing listing = list(call, call.wantsJson() ? rows -> {} : view::preview);
        call.print(listing.rows(), () -> view.print(listing.rows()));
        listing.warnings().forEach(call::warn);
    }

    private OverviewService.Listing list(Invocation call, Consumer<List<ListRow>> progress) {
        if (!all) {
            return call.services()
                    .overview
                    .list(call.caller(), new OverviewService.Options(branches, remotes, full), progress);
        }
        Optional<Services> own =
                call.location().flatMap(repository -> call.daemon()).flatMap(Daemon::servicesIfOpen);
        List<ListRow> rows = new ArrayList<>();
        own.ifPresentOrElse(
                services -> services.overview.openAttempts(call.caller()).stream()
                        .map(row ->
                                row.inRepository(services.repo.layout().root().toString()))
                        .forEach(rows::add),
                () -> SqliteLibrary.locate(Path.of(System.getProperty("java.io.tmpdir"))));
        OverviewService.Listing others =
                OtherRepositories.list(call.caller(), own.map(services -> services.repo.layout()));
        rows.addAll(others.rows());
        return new OverviewService.Listing(rows, others.warnings());
    }

    private void watch(Invocation call) {
        Request.Terminal terminal = call.terminal();
        if (call.canAsk()
                && terminal.stdout()
                && !call.wantsJson()
                && !"dumb".equals(call.caller().env().get("TERM"))) {
            List<String> options =
                    Map.of("--all", all, "--full", full, "--branches", branches, "--remotes", remotes)
                            .entrySet()
                            .stream()
                            .filter(Map.Entry::getValue)
                            .map(Map.Entry::getKey)
                            .toList();
            Path home = all ? Path.of("/") : call.services().repo.layout().root();
            call.endWith(new Reply.Exec(WatchMain.program(call.caller(), home, options)));
            return;
        }
        for (List<ListRow> shown = null; !call.stopsWaiting(); ) {
            TimeLimit took = TimeLimit.of(Duration.ZERO);
            OverviewService.Listing listing = list(call, rows -> {});
            if (!listing.rows().equals(shown)) {
                shown = listing.rows();
                call.print(shown, () -> new ListView(call.console(), call.caller()).print(listing.rows()));
                listing.warnings().forEach(call::warn);
                call.console().flush();
            }
            Pause.of(WatchMain.pauseAfter(took.elapsed()));
        }
    }
}
