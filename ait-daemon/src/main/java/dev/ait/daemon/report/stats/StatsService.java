package dev.ait.daemon.report.stats;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.provenance.blame.BlameService;
import dev.ait.daemon.provenance.blame.RangeAuthorship;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.Named;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Stats;
import dev.ait.schema.result.VerifiedStatus;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Computes statistics about agents: attempt counts from the database, and line counts from the commit notes. */
public final class StatsService {
    private static final String UNKNOWN = "(unknown)";

    private final Repo repo;
    private final RangeAuthorship authorship;
    private final BlameService blame;

    public enum Grouping implements Named {
        AGENT,
        MODEL,
        PATH
    }

    private static final class Tally {
        private long attempts;
        private long promoted;
        private long discarded;
        private long landed;
        private long surviving;
        private @Nullable TokenUsage usage;

        /** A question costs tokens, but was never a candidate for promotion. */
        void add(Attempt attempt, boolean question, @Nullable TokenUsage used) {
            attempts += question ? 0 : 1;
            promoted += attempt.verifiedStatus() == VerifiedStatus.PROMOTED ? 1 : 0;
            discarded += attempt.verifiedStatus() == VerifiedStatus.DISCARDED ? 1 : 0;
            usage = used == null ? usage : used.plus(requireNonNullElse(usage, TokenUsage.NONE));
        }

        Stats.Row row(String key) {
            return new Stats.Row(
                    key,
                    attempts,
                    promoted,
                    discarded,
                    attempts == 0 ? null : (double) promoted / attempts,
                    usage == null ? null : usage.inputTokens(),
                    usage == null ? null : usage.cachedTokens(),
                    usage == null ? null : usage.outputTokens(),
                    usage == null ? null : usage.costUsd(),
                    landed,
                    surviving);
        }
    }

    /** A tally for each group, and one for the total. */
    private record Tallies(Grouping by, Map<String, Tally> groups, Tally total) {
        Tally group(@Nullable String key) {
            return groups.computeIfAbsent(requireNonNullElse(key, UNKNOWN), name -> new Tally());
        }

        List<Tally> of(LineSource source, String path) {
            return List.of(
                    total,
                    group(
                            switch (by) {
                                case AGENT -> source.agentId();
                                case MODEL -> source.model();
                                case PATH -> path;
                            }));
        }
    }

    public StatsService(Repo repo, RangeAuthorship authorship, BlameService blame) {
        this.repo = repo;
        this.authorship = authorship;
        this.blame = blame;
    }

    /**
     * Counts the attempts that were started, and the commits reachable from the caller's HEAD that were made, since the
     * given time.
     */
    public Stats stats(Caller caller, Grouping by, @Nullable Instant since) {
        Instant start = requireNonNullElse(since, Instant.EPOCH);
        Tallies tallies = new Tallies(by, new TreeMap<>(), new Tally());
        repo.store().read(tx -> countAttempts(tx, tallies, start));
        repo.gitAtCaller(caller).refs().resolve("HEAD").ifPresent(head -> countLines(caller, tallies, head, start));
        List<Stats.Row> rows = tallies.groups().entrySet().stream()
                .map(group -> group.getValue().row(group.getKey()))
                .sorted(Comparator.comparingLong(Stats.Row::linesStanding)
                        .thenComparingLong(Stats.Row::attempts)
                        .reversed())
                .toList();
        return new Stats(
                by.text(),
                since == null ? null : Times.text(since),
                rows,
                tallies.total().row("total"));
    }

    private static Tallies countAttempts(Transaction tx, Tallies tallies, Instant start) {
        Map<String, TokenUsage> totals = tx.sessions().totals();
        Set<String> questions = tx.attempts().questions();
        for (Attempt attempt : tx.attempts().newest(Integer.MAX_VALUE)) {
            if (!attempt.isCheckers()
                    && Instant.parse(attempt.startedAt()).getEpochSecond() >= start.getEpochSecond()) {
                TokenUsage used = totals.get(attempt.id());
                boolean question = questions.contains(attempt.id());
                tallies.total().add(attempt, question, used);
                switch (tallies.by()) {
                    case AGENT -> tallies.group(attempt.agentId()).add(attempt, question, used);
                    case MODEL -> tallies.group(attempt.agentModel()).add(attempt, question, used);
                    // Token usage cannot be attributed to a file.
                    case PATH ->
                        tx.evidence()
                                .files(attempt.id(), FileKind.CHANGED)
                                .forEach(path -> tallies.group(path).add(attempt, question, null));
                }
            }
        }
        return tallies;
    }

    private void countLines(Caller caller, Tallies tallies, String head, Instant start) {
        CommitList list = new CommitList(repo.git(caller));
        List<CommitList.Entry> commits = list.in(head).stream()
                .filter(commit -> commit.committed() >= start.getEpochSecond())
                .toList();
        List<RangeAuthorship.Commit> known = authorship.of(caller, commits);
        if (known.isEmpty()) {
            return;
        }
        List<CommitList.Entry> sinceFirst =
                commits.subList(0, commits.indexOf(known.get(known.size() - 1).entry()));
        Map<String, String> laterNames = new TreeMap<>();
        known.forEach(commit -> commit.files().forEach((path, authors) -> {
            if (authors.count(source -> source.origin() == Blame.Origin.AGENT) > 0) {
                laterNames.put(path, path);
            }
        }));
        Set<String> paths = new TreeSet<>(laterNames.keySet());
        list.renames(sinceFirst.stream().map(CommitList.Entry::oid).toList()).forEach(rename -> {
            if (paths.contains(rename.from())) {
                paths.add(rename.to());
                laterNames.replaceAll((path, name) -> name.equals(rename.from()) ? rename.to() : name);
            }
        });
        Map<String, FileSources> surviving = blame.authors(caller, head, paths, start);
        known.forEach(commit -> commit.files().forEach((path, authors) -> {
            String name = surviving.containsKey(path) ? path : laterNames.getOrDefault(path, path);
            count(tallies, name, authors, (tally, lines) -> tally.landed += lines);
        }));
        surviving.forEach((path, authors) -> count(tallies, path, authors, (tally, lines) -> tally.surviving += lines));
    }

    private static void count(Tallies tallies, String path, FileSources authors, BiConsumer<Tally, Integer> add) {
        authors.ranges().stream()
                .filter(range -> range.source().origin() == Blame.Origin.AGENT)
                .forEach(range -> tallies.of(range.source(), path)
                        .forEach(tally -> add.accept(tally, range.to() - range.from())));
    }
}
