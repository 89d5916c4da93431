package dev.ait.daemon.memory;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.MemoryGraph;
import dev.ait.schema.result.MemoryGraph.Edge;
import dev.ait.schema.result.MemoryGraph.Node;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Builds a graph of memory notes and documents, and of the intents, agents, files and commits linked to them. */
final class MemoryGraphBuilder {
    private static final int MAX_FILES = 50;
    private static final int MAX_DOC_CHARS = 2000;

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Set<Edge> edges = new LinkedHashSet<>();

    static String id(Entry entry) {
        return entry.kind().text() + ":" + entry.id();
    }

    void add(Transaction tx, Entry entry) {
        String id = id(entry);
        String confidence = switch (entry.standing()) {
            case SETTLED -> "high";
            case OPEN -> "medium";
            case DROPPED -> "low";
        };
        nodes.put(
                id,
                new Node(
                        id,
                        entry.kind().text(),
                        entry.title(),
                        entry.note().body(),
                        confidence,
                        new TreeMap<>(Map.of(
                                "standing",
                                entry.standing().text(),
                                "source",
                                entry.note().source()))));
        entry.anchor().files().stream()
                .limit(MAX_FILES)
                .forEach(path -> edges.add(new Edge(
                        id,
                        simpleNode("file", path, path),
                        entry.kind() == MemoryNoteTable.Kind.ATTEMPT ? "changed_file" : "mentions_file")));
        if (entry.kind() == MemoryNoteTable.Kind.ATTEMPT) {
            tx.attempts().find(entry.id()).ifPresent(attempt -> {
                edges.add(new Edge(simpleNode("intent", attempt.intentId(), attempt.intentTitle()), id, "has_attempt"));
                edges.add(new Edge(id, simpleNode("agent", attempt.agentId(), attempt.agentId()), "run_by"));
                tx.commits()
                        .of(attempt.id())
                        .forEach(commit -> edges.add(new Edge(
                                id, simpleNode("commit", commit.commitOid(), commit.subject()), "produced_commit")));
            });
        } else if (entry.attemptId() != null) {
            edges.add(new Edge("attempt:" + entry.attemptId(), id, "noted"));
        }
    }

    void addDocument(String path, String text) {
        String id = "doc:" + path;
        nodes.put(id, new Node(id, "doc", path, Texts.clip(text.strip(), MAX_DOC_CHARS), "high", Map.of()));
        edges.add(new Edge(id, "file:" + path, "is_file"));
    }

    MemoryGraph build(Path root, String builtAt) {
        return new MemoryGraph(
                root.toString(),
                builtAt,
                List.copyOf(nodes.values()),
                edges.stream()
                        .filter(edge -> nodes.containsKey(edge.source()) && nodes.containsKey(edge.target()))
                        .toList());
    }

    private String simpleNode(String kind, String key, String title) {
        return nodes.computeIfAbsent(kind + ":" + key, id -> new Node(id, kind, title, "", "high", Map.of()))
                .id();
    }
}
