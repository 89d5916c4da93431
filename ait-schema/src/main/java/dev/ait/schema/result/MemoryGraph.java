package dev.ait.schema.result;

import java.util.List;
import java.util.Map;

/** The result of {@code ait memory graph build} and {@code show}, and the content of {@code .ait/brain/graph.json}. */
public record MemoryGraph(String repoRoot, String generatedAt, List<Node> nodes, List<Edge> edges) {

    /** {@code kind} is doc, note, intent, attempt, agent, file or commit, and is the prefix of the id. */
    public record Node(
            String id, String kind, String title, String text, String confidence, Map<String, String> metadata) {}

    public record Edge(String source, String target, String kind) {}
}
