package dev.ait.cli.render;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.WorkGraph;
import dev.ait.schema.result.WorkGraph.GraphAttempt;
import dev.ait.schema.result.WorkGraph.GraphCommit;
import dev.ait.schema.result.WorkGraph.GraphIntent;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Prints a work graph as a tree. */
public final class GraphView {
    private static final int FILES = 8;
    private static final int COMMITS = 5;

    private GraphView() {}

    public static void print(Console console, WorkGraph graph) {
        if (graph.intents().isEmpty()) {
            console.line(graph.intentCount() == 0 ? "No intents yet" : "No attempts match");
            if (graph.intentCount() == 0) {
                console.hint("start one with: ait run -- COMMAND");
            }
            return;
        }
        for (GraphIntent intent : graph.intents()) {
            console.line(
                    StyledText.bold(oneLine(intent.title())),
                    StyledText.dim("  %s  %s  %s"
                            .formatted(intent.standing(), ValueText.age(intent.createdAt()), intent.shortId())));
            for (int i = 0; i < intent.attempts().size(); i++) {
                attempt(
                        console,
                        intent.attempts().get(i),
                        i == intent.attempts().size() - 1);
            }
            console.line();
        }
        console.line(StyledText.dim("%d of %s, %d of %s"
                .formatted(
                        graph.matchedIntentCount(), Texts.count(graph.intentCount(), "intent"),
                        graph.matchedAttemptCount(), Texts.count(graph.attemptCount(), "attempt"))));
        if (graph.truncated()) {
            console.hint("see older intents with --limit N");
        }
    }

    private static void attempt(Console console, GraphAttempt attempt, boolean last) {
        boolean saysMore =
                !attempt.outcomeClass().equals(attempt.verifiedStatus().text());
        console.line(
                StyledText.dim(last ? "└── " : "├── "),
                attempt.name(),
                "  ",
                ValueText.status(attempt.verifiedStatus(), attempt.reportedStatus()),
                saysMore ? " (" + outcome(attempt) + ")" : "",
                "  ",
                StyledText.dim(oneLine(attempt.agentId())));
        List<List<Object>> leaves = new ArrayList<>();
        attempt.written().stream().limit(FILES).forEach(path -> leaves.add(List.of(oneLine(path))));
        more(attempt.written().size() - FILES, "more file", leaves);
        for (GraphCommit commit : attempt.commits().stream().limit(COMMITS).toList()) {
            leaves.add(List.of(
                    StyledText.yellow(ValueText.shortOid(commit.commitOid())),
                    " " + oneLine(commit.subject()) + "  ",
                    StyledText.green("+" + commit.insertions()),
                    " ",
                    StyledText.red("-" + commit.deletions())));
        }
        more(attempt.commits().size() - COMMITS, "more commit", leaves);
        attempt.prompts().forEach(prompt -> leaves.add(List.of(StyledText.dim("> "), oneLine(prompt))));
        for (int i = 0; i < leaves.size(); i++) {
            StyledText branch = StyledText.dim((last ? "    " : "│   ") + (i == leaves.size() - 1 ? "└── " : "├── "));
            console.line(
                    Stream.concat(Stream.of(branch), leaves.get(i).stream()).toArray());
        }
    }

    private static String outcome(GraphAttempt attempt) {
        return attempt.changedNothing()
                ? "changed nothing"
                : attempt.outcomeClass().replaceFirst("^failed_", "").replace('_', ' ');
    }

    private static void more(int count, String noun, List<List<Object>> leaves) {
        if (count > 0) {
            leaves.add(List.of(StyledText.dim("and " + Texts.count(count, noun))));
        }
    }

    private static String oneLine(String text) {
        return text.replace('\n', ' ').replace('\t', ' ');
    }
}
