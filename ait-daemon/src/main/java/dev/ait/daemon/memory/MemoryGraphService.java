package dev.ait.daemon.memory;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.memory.index.InstructionImporter;
import dev.ait.daemon.memory.index.InstructionSections;
import dev.ait.daemon.memory.index.MemoryIndexer;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.daemon.memory.index.SearchTerms;
import dev.ait.daemon.memory.search.MemorySearch;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Kind;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.Named;
import dev.ait.schema.result.Briefing;
import dev.ait.schema.result.GraphMatch;
import dev.ait.schema.result.MemoryGraph;
import dev.ait.schema.result.MemoryGraph.Edge;
import dev.ait.schema.result.MemoryGraph.Node;
import dev.ait.schema.result.MemoryHit;
import dev.ait.schema.result.Standing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Presents memory as a graph. The graph is derived from the database on every request, and its files are only a copy.
 */
public final class MemoryGraphService {
    private static final int NEWEST = 1000;
    private static final int MAX_NEIGHBOURS = 20;
    private static final int REPORTED = 15;
    private static final int MAX_BRIEF_CHARS = 600;
    /** The kinds of node that are not in the search index. A query is matched against their text directly. */
    private static final Set<String> UNINDEXED = Set.of("doc", "file", "agent");

    private final Repo repo;
    private final MemoryIndexer indexer;
    private final MemorySearch search;

    MemoryGraphService(Repo repo, MemoryIndexer indexer, MemorySearch search) {
        this.repo = repo;
        this.indexer = indexer;
        this.search = search;
    }

    public MemoryGraph graph(Caller caller) {
        return derive(caller, indexer.catchUp(caller), List.of());
    }

    /** Writes {@code graph.json} and {@code REPORT.md}. */
    public synchronized MemoryGraph build(Caller caller) {
        if (Files.isSymbolicLink(directory())) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, directory() + " is a symbolic link, which ait does not follow")
                    .hint("remove it");
        }
        MemoryGraph graph = graph(caller);
        Disk.publish(directory().resolve("graph.json"), Json.pretty(graph) + "\n", "rw-------");
        Disk.publish(directory().resolve("REPORT.md"), report(graph, Integer.MAX_VALUE), "rw-------");
        return graph;
    }

    /** Rebuilds the graph's files, if they have ever been built. */
    public void refresh(Caller caller) {
        if (Disk.exists(directory().resolve("graph.json"))) {
            build(caller);
        }
    }

    public Path directory() {
        return repo.layout().ait().resolve("brain");
    }

    public List<GraphMatch> query(Caller caller, String query, int limit) {
        return matches(caller, query, search.search(caller, query, limit), limit);
    }

    /** The part of the graph that an agent should know for a query, without the notes that the memory policy blocks. */
    public Briefing brief(Caller caller, List<Briefing.Source> sources, int limit, int budgetChars) {
        BudgetedText budgeted = new BudgetedText(budgetChars);
        String query = queryOf(sources);
        MemoryRules policy = MemoryRules.load(repo.layout());
        Redactor redactor = repo.redactor(caller);
        Map<String, MemoryHit> hits = new LinkedHashMap<>();
        search.search(caller, query, limit).stream()
                .filter(hit -> RecallService.blockReason(hit, policy, redactor).isEmpty())
                .forEach(hit -> hits.put(hit.kind() + ":" + hit.id(), hit));
        List<GraphMatch> matches = matches(caller, query, List.copyOf(hits.values()), limit);
        budgeted.add("# AIT Repo Brain Briefing");
        budgeted.add(matches.isEmpty() ? "Nothing relevant is remembered." : BudgetedText.CAUTION);
        budgeted.list(
                "Attempts and notes",
                matches.stream()
                        .map(match -> hits.get(match.node().id()))
                        .filter(Objects::nonNull)
                        .map(hit -> Texts.clip(BudgetedText.describe(hit), MAX_BRIEF_CHARS))
                        .toList());
        for (Map.Entry<String, String> section :
                List.of(Map.entry("doc", "Documents"), Map.entry("file", "Likely files"))) {
            budgeted.list(
                    section.getValue(),
                    matches.stream()
                            .flatMap(match -> Stream.concat(Stream.of(match.node()), match.neighbors().stream()))
                            .filter(node -> node.kind().equals(section.getKey()))
                            .map(Node::title)
                            .distinct()
                            .limit(REPORTED)
                            .toList());
        }
        return new Briefing(query, repo.timestamp(), sources, matches, budgeted.text());
    }

    private static String queryOf(List<Briefing.Source> sources) {
        return sources.stream().map(Briefing.Source::value).collect(Collectors.joining(" "));
    }

    public static String report(MemoryGraph graph, int budgetChars) {
        BudgetedText budgeted = new BudgetedText(budgetChars);
        budgeted.add("# AIT Repo Brain");
        budgeted.add("%s and %s, as of %s"
                .formatted(
                        Texts.count(graph.nodes().size(), "node"),
                        Texts.count(graph.edges().size(), "edge"),
                        graph.generatedAt()));
        Map<String, Long> links =
                graph.edges().stream().collect(Collectors.groupingBy(Edge::target, Collectors.counting()));
        Map<String, List<Node>> kinds = graph.nodes().stream().collect(Collectors.groupingBy(Node::kind));
        for (String kind : List.of("note", "attempt", "file", "doc", "agent", "intent")) {
            List<Node> nodes = kinds.getOrDefault(kind, List.of());
            budgeted.list(
                    "%ss (%d)".formatted(Character.toUpperCase(kind.charAt(0)) + kind.substring(1), nodes.size()),
                    nodes.stream()
                            .sorted(Comparator.comparing((Node node) -> -links.getOrDefault(node.id(), 0L)))
                            .limit(REPORTED)
                            .map(node -> line(node, links.getOrDefault(node.id(), 0L)))
                            .toList());
        }
        return budgeted.text();
    }

    private static String line(Node node, long links) {
        return Named.find(Standing.class, node.metadata().getOrDefault("standing", ""))
                .map(standing -> "[%s] %s".formatted(standing.label(), node.title()))
                .orElse(links == 0 ? node.title() : "%s (%s)".formatted(node.title(), Texts.count(links, "link")));
    }

    private List<GraphMatch> matches(Caller caller, String query, List<MemoryHit> hits, int limit) {
        MemoryGraph graph = derive(
                caller,
                MemoryRules.load(repo.layout()),
                hits.stream().map(MemoryHit::id).toList());
        Map<String, Node> nodes = graph.nodes().stream().collect(Collectors.toMap(Node::id, node -> node));
        Map<String, Double> scores = new LinkedHashMap<>();
        hits.forEach(hit -> scores.put(hit.kind() + ":" + hit.id(), hit.score()));
        List<String> terms = SearchTerms.query(query);
        graph.nodes().stream().filter(node -> UNINDEXED.contains(node.kind())).forEach(node -> {
            Set<String> words = Set.copyOf(List.of(
                    SearchTerms.document(node.title() + " " + node.text()).split(" ", -1)));
            long shared = terms.stream().filter(words::contains).count();
            if (shared > 0) {
                scores.put(node.id(), Math.round(1e4 * shared / terms.size()) / 1e4);
            }
        });
        return scores.entrySet().stream()
                .filter(score -> nodes.containsKey(score.getKey()))
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .limit(limit)
                .map(score -> match(graph, nodes, score.getKey(), score.getValue()))
                .toList();
    }

    private static GraphMatch match(MemoryGraph graph, Map<String, Node> nodes, String id, double score) {
        List<Edge> edges = graph.edges().stream()
                .filter(edge -> edge.source().equals(id) || edge.target().equals(id))
                .limit(MAX_NEIGHBOURS)
                .toList();
        return new GraphMatch(
                requireNonNull(nodes.get(id)),
                score,
                edges.stream()
                        .map(edge -> nodes.get(edge.source().equals(id) ? edge.target() : edge.source()))
                        .toList(),
                edges);
    }

    /** Builds the graph from the documents, the newest notes of each kind, and the notes with the given ids. */
    private MemoryGraph derive(Caller caller, MemoryRules policy, List<String> also) {
        MemoryGraphBuilder builder = new MemoryGraphBuilder();
        Path root = repo.layout().root();

        Redactor redactor = repo.redactor(caller);
        Stream.concat(Disk.list(root).stream(), InstructionImporter.filesAt(root.resolve("docs")).stream())
                .filter(file -> file.toString().endsWith(".md")
                        && Files.isRegularFile(file, NOFOLLOW_LINKS)
                        && !policy.excludesPath(root.relativize(file).toString()))
                .forEach(file -> Log.failures(
                        "read a document",
                        () -> builder.addDocument(
                                root.relativize(file).toString(), redactor.redact(InstructionSections.read(file)))));
        return repo.store().read(tx -> {
            for (Kind kind : Kind.values()) {
                tx.notes()
                        .list(new MemoryNoteTable.Selection(kind, null, null, false), NEWEST)
                        .forEach(entry -> builder.add(tx, entry));
            }
            tx.notes().withIds(also).forEach(entry -> builder.add(tx, entry));
            return builder.build(root, repo.timestamp());
        });
    }
}
