package dev.ait.cli.command.report;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.GraphView;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.report.graph.GraphPage;
import dev.ait.daemon.report.graph.WorkGraphs;
import dev.ait.schema.result.WorkGraph;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Show the tree of intents, attempts, files and commits.",
            "With --html, write it as one page that works offline and can be sent to others."
        })
public final class GraphCommand extends AitCommand {
    private static final int TEXT_LIMIT = 20;
    private static final int HTML_LIMIT = 10_000;

    @Option(
            names = "--status",
            paramLabel = "STATUS",
            order = 1,
            description = "Only attempts with this status or outcome, such as failed.")
    private @Nullable String status;

    @Option(
            names = "--agent",
            paramLabel = "TEXT",
            order = 2,
            description = "Only attempts whose agent's id has this text.")
    private @Nullable String agent;

    @Option(
            names = "--file",
            paramLabel = "TEXT",
            order = 3,
            description = "Only attempts that read or changed a path with this text.")
    private @Nullable String file;

    @Option(
            names = "--limit",
            paramLabel = "N",
            order = 4,
            description = "At most N intents, the newest. Default: 20, or 10000 with --html.")
    private @Nullable Integer limit;

    @Option(names = "--prompts", order = 5, description = "Include the attempts' prompts.")
    private boolean prompts;

    @Option(names = "--html", order = 6, description = "Write the page to .ait/report/graph.html.")
    private boolean html;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            order = 7,
            description = "Write the page here instead. Implies --html.")
    private @Nullable String output;

    @Override
    protected void run(Invocation call) {
        boolean page = html || output != null;
        Repo repo = call.services().repo;
        int maxIntents = requireNonNullElse(limit, page ? HTML_LIMIT : TEXT_LIMIT);
        WorkGraph graph = new WorkGraphs(repo)
                .build(
                        call.caller(),
                        new WorkGraphs.Options(
                                status, agent, file, maxIntents, prompts, call.wantsJson() || status != null));
        if (page) {
            String path = GraphPage.write(repo.layout(), call.caller(), graph, prompts, output)
                    .toString();
            call.print(graph.withPage(path), () -> call.console().line("Wrote ", path));
            if (graph.truncated()) {
                call.hint("the page has the newest %s; --limit N takes more"
                        .formatted(Texts.count(maxIntents, "intent")));
            }
        } else {
            call.print(graph, () -> GraphView.print(call.console(), graph));
        }
    }
}
