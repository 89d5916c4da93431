package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.provenance.checkpoint.AppliedAttempts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what agents have put into a checkout. */
final class CheckoutTrails {
    private static final int MAX_STEPS = 2000;
    private static final int CACHED_LINES = 500_000;

    private final Repo repo;
    private final Checkpoints checkpoints;
    private final LruCache<String, Step> cache = new LruCache<>(
            CACHED_LINES,
            step -> 1
                    + step.files().stream()
                            .flatMap(file -> file.hunks().stream())
                            .mapToInt(hunk ->
                                    8 + hunk.added().size() + hunk.removed().size())
                            .sum());

    /**
     * One checkpoint.
     *
     * @param source null if its changes are not an agent's
     * @param since when its turn began, in seconds since the epoch. A commit from then on may have its lines
     */
    record Step(List<FileDiff> files, @Nullable LineSource source, long since) {}

    CheckoutTrails(Repo repo, Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
        this.repo = repo;
    }

    /** The steps of the agents that worked in place, and then those of each applied attempt. Each list is oldest first. */
    List<List<Step>> of(Git git, Path checkout) {
        List<Checkpoint> inPlace = repo.store().read(tx -> tx.checkpoints().agentsIn(checkout, MAX_STEPS));
        return Stream.concat(Stream.of(inPlace), applied(checkout).stream().map(checkpoints::of))
                .filter(chain -> !chain.isEmpty())
                .map(chain -> steps(git, chain))
                .toList();
    }

    Set<Path> checkouts() {
        Set<Path> all = new TreeSet<>(new AppliedAttempts(repo).all().keySet());
        all.addAll(repo.store().read(tx -> tx.checkpoints().checkouts()));
        return all;
    }

    /** A text that changes whenever {@link #of} may give another result. It is empty if there is nothing to give. */
    String stamp(Path checkout) {
        checkpoints.awaitPending(checkout);
        List<String> applied = applied(checkout);
        return repo.store()
                .read(tx -> Stream.concat(
                                tx.checkpoints().latestIn(checkout, Instant.EPOCH).stream(),
                                applied.stream().flatMap(id -> tx.checkpoints().latest(id).stream()))
                        .map(Checkpoint::oid)
                        .collect(Collectors.joining()));
    }

    private List<String> applied(Path checkout) {
        return new AppliedAttempts(repo).all().getOrDefault(checkout, List.of());
    }

    private List<Step> steps(Git git, List<Checkpoint> chain) {
        Map<String, Step> steps = new HashMap<>();
        chain.forEach(
                step -> Optional.ofNullable(cache.get(step.oid())).ifPresent(known -> steps.put(step.oid(), known)));
        List<Checkpoint> unread =
                chain.stream().filter(step -> !steps.containsKey(step.oid())).toList();
        Set<String> present = new ObjectReader(git)
                .describe(unread.stream().map(Checkpoint::oid).toList())
                .keySet();
        Map<String, List<FileDiff>> files = new HashMap<>();
        new CommitDiffs(git)
                .of(
                        unread.stream()
                                .filter(step -> present.contains(step.oid()))
                                .map(step -> step.oid() + " " + step.parentOid())
                                .toList(),
                        List.of())
                .forEach(change -> files.put(change.commit(), change.files()));
        return repo.store().read(tx -> {
            Map<Credit, LineSource> sources = CreditSources.of(tx, unread);
            for (Checkpoint checkpoint : unread) {
                Credit credit = checkpoint.credit();
                Step step = new Step(
                        files.getOrDefault(checkpoint.oid(), List.of()),
                        credit.author() == Blame.Origin.AGENT ? sources.get(credit) : null,
                        startOfTurn(tx, credit));
                steps.put(checkpoint.oid(), step);
                cache.put(checkpoint.oid(), step);
            }
            return chain.stream()
                    .map(checkpoint -> requireNonNull(steps.get(checkpoint.oid())))
                    .toList();
        });
    }

    private static long startOfTurn(Transaction tx, Credit credit) {
        return Optional.ofNullable(credit.promptId())
                .map(id ->
                        tx.eventLookup().find(credit.attemptId(), List.of(id)).get(id))
                .map(prompt -> Instant.ofEpochMilli(prompt.atMs()))
                .orElseGet(() ->
                        Instant.parse(tx.attempts().get(credit.attemptId()).startedAt()))
                .getEpochSecond();
    }
}
