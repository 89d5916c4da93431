package dev.ait.daemon.admin.recovery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.AttemptCommitScan;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.AttemptUpdate;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills a new database with the attempts that git still knows of, from its refs, trailers and notes. */
public final class AttemptSalvage {
    private static final String UNKNOWN_AGENT = "unknown:recovered";
    private static final Pattern ID = Pattern.compile("[0-9A-Z]{26}");

    private final Repo repo;
    private final Caller caller;
    private final Git git;
    private final AttemptRefresher refresher;
    private final Map<String, FoundAttempt> foundById = new TreeMap<>();

    /** What has been found out about one attempt. */
    private static final class FoundAttempt {
        final String id;
        final List<AttemptCommitScan.Commit> checkpoints = new ArrayList<>();
        final List<AttemptCommitScan.Commit> landed = new ArrayList<>();

        @Nullable
        String name;

        @Nullable
        String intentId;

        @Nullable
        String title;

        @Nullable
        LineSource source;

        @Nullable
        String tip;

        @Nullable
        String backup;

        FoundAttempt(String id) {
            this.id = id;
        }
    }

    private AttemptSalvage(Repo repo, AttemptRefresher refresher, Caller caller) {
        this.repo = repo;
        this.refresher = refresher;
        this.caller = caller;
        this.git = repo.git(caller);
    }

    /** Safe to repeat: an attempt that already has a record is skipped. */
    public static void run(Repo repo, AttemptRefresher refresher, Caller caller) {
        new AttemptSalvage(repo, refresher, caller).run();
    }

    private void run() {
        AttemptCommitScan scan = new AttemptCommitScan(git);
        String target = git.refs().currentBranch().orElse(null);
        git.refs().tipsUnder(Checkpoints.ref("")).forEach((id, tip) -> {
            for (AttemptCommitScan.Commit commit : scan.chain(tip, Checkpoints.SUBJECT)) {
                found(id).checkpoints.add(commit);
                found(id).name = commit.subject().substring(Checkpoints.SUBJECT.length());
            }
        });
        for (AttemptCommitScan.Commit commit : scan.landed(AttemptNames.BRANCH_PREFIX)) {
            marked(commit).ifPresent(found -> found.landed.add(commit));
        }
        git.refs().tipsUnder(RemovalGuard.BACKUPS).forEach((name, tip) -> {
            // Backups of a lost HEAD or an aborted rebase are named by an id, and belong to no attempt.
            if (!ID.matcher(name).matches()) {
                owner(scan, name, tip).backup = RemovalGuard.BACKUPS + name;
            }
        });
        git.refs()
                .tipsUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX)
                .forEach((name, tip) -> owner(scan, name, tip).tip = tip);
        readNotes();
        Map<String, Path> worktrees = new HashMap<>();
        git.worktrees().list().stream().skip(1).forEach(worktree -> {
            worktrees.putIfAbsent(AttemptNames.BRANCH_PREFIX + worktree.path().getFileName(), worktree.path());
            if (worktree.branch() != null) {
                worktrees.put(worktree.branch(), worktree.path());
            }
        });
        // Attempts with a branch go first, so that they keep their names.
        foundById.values().stream()
                .sorted(Comparator.comparing(found -> found.tip == null))
                .forEach(found -> Log.failures("recover " + found.id, () -> register(found, target, worktrees)));
    }

    private FoundAttempt found(String id) {
        return foundById.computeIfAbsent(id, FoundAttempt::new);
    }

    private Optional<FoundAttempt> marked(AttemptCommitScan.Commit commit) {
        return Optional.of(commit.attemptId()).filter(ID.asMatchPredicate()).map(id -> {
            FoundAttempt found = found(id);
            found.title = requireNonNullElse(found.title, commit.subject());
            if (ID.matcher(commit.intentId()).matches()) {
                found.intentId = commit.intentId();
            }
            return found;
        });
    }

    /**
     * Finds the attempt that a branch or backup belongs to: by the name in its checkpoints or, if it was renamed, by
     * the trailer of its newest commit.
     */
    private FoundAttempt owner(AttemptCommitScan scan, String name, String tip) {
        List<FoundAttempt> marked = scan.unlanded(tip, AttemptNames.BRANCH_PREFIX).stream()
                .flatMap(commit -> marked(commit).stream())
                .filter(found -> found.tip == null)
                .toList();
        FoundAttempt owner = foundById.values().stream()
                .filter(found -> name.equals(found.name))
                .max(Comparator.comparing(found -> found.id))
                .or(() -> marked.stream()
                        .reduce((older, newer) -> newer)
                        .filter(found -> found.name == null
                                || git.refs()
                                        .branchTip(AttemptNames.BRANCH_PREFIX + found.name)
                                        .isEmpty()))
                .orElseGet(() -> found(Ids.next()));
        owner.name = name;
        return owner;
    }

    private void readNotes() {
        new CommitNoteStore(repo)
                .all(caller).values().stream()
                        .flatMap(note -> note.files().stream())
                        .flatMap(file -> file.authors().ranges().stream())
                        .map(FileSources.Range::source)
                        .forEach(source -> {
                            FoundAttempt found = source.attemptId() == null ? null : foundById.get(source.attemptId());
                            if (found != null && (found.source == null || source.agentId() != null)) {
                                found.source = source;
                            }
                        });
    }

    private void register(FoundAttempt found, @Nullable String target, Map<String, Path> worktrees) {
        LineSource source = found.source;
        String wanted =
                AttemptNames.slug(Stream.of(source == null ? null : source.attemptName(), found.title, "recovered")
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow());
        String known = requireNonNullElse(found.name, wanted);
        if (repo.store()
                .read(tx -> tx.attempts().exists(found.id)
                        || (found.tip != null && tx.attempts().named(known).isPresent()))) {
            return;
        }
        String name = repo.store().read(tx -> tx.attempts().named(known)).isEmpty()
                ? known
                : known + "-" + found.id.substring(20).toLowerCase(Locale.ROOT);
        AttemptCommitScan.Commit last = found.landed.isEmpty() ? null : found.landed.get(found.landed.size() - 1);
        String head = found.tip != null ? found.tip : last != null ? last.oid() : lastHead(found);
        boolean promoted = last != null && head.equals(last.oid());
        String base = promoted
                ? found.landed.get(0).parent()
                : git.refs()
                        .resolve("HEAD")
                        .flatMap(tip -> git.commits().mergeBase(head, tip))
                        .orElse(head);
        Intent intent = intent(found, name);
        String branch = AttemptNames.BRANCH_PREFIX + name;
        AttemptTable.NewAttempt record = new AttemptTable.NewAttempt(
                found.id,
                name,
                intent.id(),
                source == null ? UNKNOWN_AGENT : requireNonNullElse(source.agentId(), UNKNOWN_AGENT),
                worktrees.getOrDefault(branch, repo.layout().worktrees().resolve(name)),
                branch,
                base,
                promoted ? Refs.shortName(requireNonNull(last).ref()) : target,
                Ids.sha256(Ids.token()));
        repo.store().update(tx -> {
            if (tx.intents().find(intent.id()).isEmpty()) {
                tx.intents().insert(intent);
            }
            tx.attempts().insert(record);
            // The author of its uncommitted lines is unknown, and a crashed attempt credits them to nobody.
            AttemptUpdate update = tx.attempt(found.id)
                    .head(head)
                    .model(source == null ? null : source.model())
                    .ended(ReportedStatus.CRASHED, null, tx.now());
            if (promoted) {
                update.promoted(requireNonNull(last).ref(), head);
            } else {
                update.verified(found.tip == null ? VerifiedStatus.DISCARDED : VerifiedStatus.FAILED);
            }
            (found.tip == null ? update.removed(found.backup, null) : update).save();
            CheckpointTable.Credit nobody = CheckpointTable.Credit.of(found.id, Blame.Origin.UNKNOWN);
            found.checkpoints.forEach(commit -> tx.checkpoints()
                    .insert(
                            found.id,
                            new CheckpointTable.Checkpoint(
                                    commit.oid(), commit.parent(), commit.tree(), commit.atMs(), nobody, null)));
        });
        try (HeldLocks lock = repo.lockAttempts(List.of(found.id))) {
            refresher.record(
                    caller,
                    repo.attempt(found.id),
                    new AttemptRefresher.Survey(
                            new GitStatus(head, branch, List.of()),
                            new TreeMap<>(),
                            new Checkpoints.Snapshot(git.trees().of(head), head)));
            refresher.refresh(caller, repo.attempt(found.id));
        }
    }

    /** The last ordinary commit that the backup builds on, or else the one that the checkpoints build on. */
    private String lastHead(FoundAttempt found) {
        return found.backup != null
                ? new AttemptCommitScan(git).firstVisible(found.backup)
                : found.checkpoints.get(0).parent();
    }

    private Intent intent(FoundAttempt found, String name) {
        LineSource source = found.source;
        String title = Stream.of(source == null ? null : source.intent(), found.title, name)
                .filter(text -> text != null && !text.isBlank())
                .findFirst()
                .orElseThrow();
        Intent draft = IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(
                        Texts.clip(title, HookRecorder.MAX_TITLE), "Recovered from git.", null, List.of("recovered")));
        return new Intent(
                requireNonNullElse(found.intentId, draft.id()),
                draft.schemaVersion(),
                draft.title(),
                draft.description(),
                draft.kind(),
                draft.status(),
                draft.createdAt(),
                draft.createdByActorType(),
                draft.createdByActorId(),
                draft.tags(),
                null);
    }
}
