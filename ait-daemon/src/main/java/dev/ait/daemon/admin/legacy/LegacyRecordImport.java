package dev.ait.daemon.admin.legacy;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.Times;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.ImportTable;
import dev.ait.daemon.repo.store.LegacyRecords;
import dev.ait.daemon.repo.store.LegacyRecords.OldAttempt;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Intent;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Stores the Python ait's records in one transaction. A repeat adds only what is missing. */
final class LegacyRecordImport {
    private static final int MAX_COMMAND = 4096;

    private final Repo repo;
    private final LegacyFiles files;
    private final Redactor redactor;
    private final Git git;

    LegacyRecordImport(Repo repo, LegacyFiles files, Redactor redactor, Git git) {
        this.repo = repo;
        this.files = files;
        this.redactor = redactor;
        this.git = git;
    }

    void run(LegacyRecords records) {
        List<OldAttempt> fresh = repo.store()
                .read(tx -> records.attempts().stream()
                        .filter(old -> !tx.attempts().exists(old.id()))
                        .toList());
        Map<String, BatchQueries.Commit> commits = new BatchQueries(git)
                .commits(fresh.stream()
                        .flatMap(old -> old.commits().stream())
                        .map(AttemptCommit::commitOid)
                        .toList());
        pin(fresh, commits);
        Map<String, ImportTable.Placement> places = place(records, fresh);
        Map<String, String> commands = new HashMap<>();
        fresh.forEach(old -> command(old).ifPresent(command -> commands.put(old.id(), command)));
        repo.store().update(tx -> {
            tx.imports().addIntents(records.intents());
            for (OldAttempt old : fresh) {
                tx.imports().addAttempt(old, requireNonNull(places.get(old.id())));
                addCommits(tx, old, commits);
                tx.evidence()
                        .add(
                                old.id(),
                                new Observation(
                                        "imported",
                                        Observation.Kind.STARTED,
                                        Instant.parse(old.course().startedAt()),
                                        commands.getOrDefault(old.id(), old.agentId()),
                                        null));
            }
            records.aliases().forEach((alias, attemptId) -> {
                if (places.containsKey(attemptId)) {
                    tx.imports().addAlias(alias, attemptId);
                }
            });
            records.notes().forEach(tx.notes()::insert);
        });
    }

    /** The Python ait kept no refs, so git would in time collect the commits of an attempt that has not landed. */
    private void pin(List<OldAttempt> attempts, Map<String, BatchQueries.Commit> commits) {
        Set<String> pinned = Set.copyOf(git.refs().namesUnder(Checkpoints.ref("")));
        Map<String, String> pins = new HashMap<>();
        for (OldAttempt old : attempts) {
            old.commits().stream()
                    .map(AttemptCommit::commitOid)
                    .filter(oid -> commits.containsKey(oid) && !pinned.contains(old.id()))
                    .forEach(oid -> pins.put(Checkpoints.ref(old.id()), oid));
        }
        new BatchQueries(git).createRefs(pins);
    }

    /** Names the attempts and finds their worktrees. Open attempts go first, so they get the unnumbered names. */
    private Map<String, ImportTable.Placement> place(LegacyRecords records, List<OldAttempt> attempts) {
        Map<String, String> stems = records.intents().stream()
                .collect(Collectors.toMap(
                        Intent::id, intent -> AttemptNames.slug(intent.title()), (first, same) -> first));
        Set<String> taken = new HashSet<>();
        git.refs()
                .namesUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX)
                .forEach(branch -> taken.add(branch.split("/", 2)[0].toLowerCase(Locale.ROOT)));
        repo.store()
                .read(tx -> tx.attempts().newest(Integer.MAX_VALUE))
                .forEach(attempt -> taken.add(attempt.name().toLowerCase(Locale.ROOT)));
        Map<String, ImportTable.Placement> places = new HashMap<>();
        for (OldAttempt old : attempts.stream()
                .sorted(Comparator.comparing(each -> each.course().verified().isDecided()))
                .toList()) {
            String stem = requireNonNull(stems.get(old.intentId()));
            String name = stem;
            for (int number = 2; !taken.add(name); number++) {
                name = stem + "-" + number;
            }
            Path workspace = files.workspace(old.directory());
            places.put(
                    old.id(),
                    new ImportTable.Placement(
                            name,
                            AttemptNames.BRANCH_PREFIX + name,
                            workspace,
                            files.isWorktree(workspace),
                            copyTrace(old)));
        }
        return places;
    }

    private @Nullable String copyTrace(OldAttempt old) {
        return files.text(old.references().trace())
                .map(text -> {
                    Path trace = repo.layout().trace(old.id());
                    Disk.publish(trace, redactor.redact(text), "rw-------");
                    return repo.layout().root().relativize(trace).toString();
                })
                .orElse(null);
    }

    /** Reads the attempt's command from a file that has comment lines, an empty line and then the command. */
    private Optional<String> command(OldAttempt old) {
        return files.text(old.references().command())
                .map(text -> text.substring(text.indexOf("\n\n") + 1).strip())
                .map(command -> Texts.clip(redactor.redact(command), MAX_COMMAND));
    }

    /** Each commit that git still has serves as its own checkpoint. */
    private void addCommits(Transaction tx, OldAttempt old, Map<String, BatchQueries.Commit> known) {
        List<AttemptCommit> commits = new ArrayList<>();
        for (AttemptCommit recorded : old.commits()) {
            BatchQueries.Commit commit = known.get(recorded.commitOid());
            if (commit == null || commit.parents().isEmpty()) {
                commits.add(recorded);
                continue;
            }
            String parent = commit.parents().get(0);
            commits.add(new AttemptCommit(
                    old.id(),
                    commit.oid(),
                    parent,
                    redactor.redact(commit.subject()),
                    recorded.insertions(),
                    recorded.deletions(),
                    recorded.touchedFiles()));
            Blame.Origin author = author(old, commit);
            CheckpointTable.Credit credit = new CheckpointTable.Credit(
                    old.id(),
                    author,
                    author == Blame.Origin.AGENT ? old.agentId() : null,
                    null,
                    null,
                    null,
                    false,
                    true);
            tx.checkpoints()
                    .insert(
                            old.id(),
                            new CheckpointTable.Checkpoint(
                                    commit.oid(),
                                    parent,
                                    commit.tree(),
                                    commit.committedAt().toEpochMilli(),
                                    credit,
                                    null));
        }
        tx.commits().replace(old.id(), commits);
    }

    /** Decides who wrote a commit. The old record also lists commits that were merged in or added after the run. */
    private static Blame.Origin author(OldAttempt old, BatchQueries.Commit commit) {
        String at = Times.text(commit.committedAt());
        String ended = old.course().endedAt();
        boolean duringRun = ended != null && at.compareTo(old.course().startedAt()) >= 0 && at.compareTo(ended) <= 0;
        boolean own =
                commit.attemptIds().isEmpty() ? duringRun : commit.attemptIds().contains(old.id());
        if (!own || commit.parents().size() > 1) {
            return Blame.Origin.UNKNOWN;
        }
        return old.agentId().equals(AttemptCreator.HUMAN) ? Blame.Origin.HUMAN : Blame.Origin.AGENT;
    }
}
