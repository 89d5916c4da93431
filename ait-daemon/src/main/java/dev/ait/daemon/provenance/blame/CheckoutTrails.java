package dev.ait.daemon.provenance.blame;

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
import java.util.ArrayList;
import java.util.Arrays;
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
    private final LruCache<String, List<FileDiff>> diffs = new LruCache<>(
            CACHED_LINES,
            files -> 1
                    + files.stream()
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
    record Step(List<FileDiff> files, @Nullable LineSource source, long since) {
        Stream<String> paths() {
            return files.stream().flatMap(file -> Stream.of(file.formerPath(), file.path()));
        }
    }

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
        Map<String, List<FileDiff>> files = new HashMap<>();
        List<Checkpoint> unread = new ArrayList<>();
        chain.forEach(step -> Optional.ofNullable(diffs.get(step.oid()))
                .ifPresentOrElse(known -> files.put(step.oid(), known), () -> unread.add(step)));
        Set<String> present = new ObjectReader(git)
                .describe(unread.stream().map(Checkpoint::oid).toList())
                .keySet();
        new CommitDiffs(git)
                .of(
                        unread.stream()
                                .filter(step -> present.contains(step.oid()))
                                .map(step -> step.oid() + " " + step.parentOid())
                                .toList(),
                        List.of())
                .forEach(change -> {
                    files.put(change.commit(), change.files());
                    diffs.put(change.commit(), change.files());
                });
        return repo.store().read(tx -> {
            Map<Credit, LineSource> sources = CreditSources.of(tx, chain);
            Map<List<String>, Long> starts = new HashMap<>();
            return chain.stream()
                    .map(step -> new Step(
                            files.getOrDefault(step.oid(), List.of()),
                            step.credit().author() == Blame.Origin.AGENT ? sources.get(step.credit()) : null,
                            starts.computeIfAbsent(
                                    Arrays.asList(
                                            step.credit().attemptId(),
                                            step.credit().promptId()),
                                    turn -> startOfTurn(tx, step.credit()))))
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
