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
    private final Map<String, Lead> leads = new TreeMap<>();

    /** What has come to light of one attempt. */
    private static final class Lead {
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

        Lead(String id) {
            this.id = id;
        }
    }

    private AttemptSalvage(Repo repo, AttemptRefresher refresher, Caller caller) {
        this.repo = repo;
        this.refresher = refresher;
        this.caller = caller;
        this.git = repo.git(caller);
    }

    /** It can be repeated: an attempt that has a record is left alone. */
    public static void run(Repo repo, AttemptRefresher refresher, Caller caller) {
        new AttemptSalvage(repo, refresher, caller).run();
    }

    private void run() {
        AttemptCommitScan remains = new AttemptCommitScan(git);
        String target = git.refs().currentBranch().orElse(null);
        git.refs().tipsUnder(Checkpoints.ref("")).forEach((id, tip) -> {
            for (AttemptCommitScan.Commit commit : remains.chain(tip, Checkpoints.SUBJECT)) {
                lead(id).checkpoints.add(commit);
                lead(id).name = commit.subject().substring(Checkpoints.SUBJECT.length());
            }
        });
        for (AttemptCommitScan.Commit commit : remains.landed(AttemptNames.BRANCH_PREFIX)) {
            marked(commit).ifPresent(lead -> lead.landed.add(commit));
        }
        git.refs().tipsUnder(RemovalGuard.BACKUPS).forEach((name, tip) -> {
            // Backups of a lost HEAD or an aborted rebase have an id for a name, and belong to no attempt.
            if (!ID.matcher(name).matches()) {
                owner(remains, name, tip).backup = RemovalGuard.BACKUPS + name;
            }
        });
        git.refs()
                .tipsUnder(Refs.HEADS + AttemptNames.BRANCH_PREFIX)
                .forEach((name, tip) -> owner(remains, name, tip).tip = tip);
        readNotes();
        Map<String, Path> worktrees = new HashMap<>();
        git.worktrees().list().stream().skip(1).forEach(worktree -> {
            worktrees.putIfAbsent(AttemptNames.BRANCH_PREFIX + worktree.path().getFileName(), worktree.path());
            if (worktree.branch() != null) {
                worktrees.put(worktree.branch(), worktree.path());
            }
        });
        // Names that branches have go first, and the others give way.
        leads.values().stream()
                .sorted(Comparator.comparing(lead -> lead.tip == null))
                .forEach(lead -> Log.failures("recover " + lead.id, () -> register(lead, target, worktrees)));
    }

    private Lead lead(String id) {
        return leads.computeIfAbsent(id, Lead::new);
    }

    private Optional<Lead> marked(AttemptCommitScan.Commit commit) {
        return Optional.of(commit.attemptId()).filter(ID.asMatchPredicate()).map(id -> {
            Lead lead = lead(id);
            lead.title = requireNonNullElse(lead.title, commit.subject());
            if (ID.matcher(commit.intentId()).matches()) {
                lead.intentId = commit.intentId();
            }
            return lead;
        });
    }

    /** The attempt whose checkpoints have this name or, after a renaming, whose trailer its newest commit has. */
    private Lead owner(AttemptCommitScan remains, String name, String tip) {
        List<Lead> marked = remains.unlanded(tip, AttemptNames.BRANCH_PREFIX).stream()
                .flatMap(commit -> marked(commit).stream())
                .filter(lead -> lead.tip == null)
                .toList();
        Lead owner = leads.values().stream()
                .filter(lead -> name.equals(lead.name))
                .max(Comparator.comparing(lead -> lead.id))
                .or(() -> marked.stream()
                        .reduce((older, newer) -> newer)
                        .filter(lead -> lead.name == null
                                || git.refs()
                                        .branchTip(AttemptNames.BRANCH_PREFIX + lead.name)
                                        .isEmpty()))
                .orElseGet(() -> lead(Ids.next()));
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
                            Lead lead = source.attemptId() == null ? null : leads.get(source.attemptId());
                            if (lead != null && (lead.source == null || source.agentId() != null)) {
                                lead.source = source;
                            }
                        });
    }

    private void register(Lead lead, @Nullable String target, Map<String, Path> worktrees) {
        LineSource source = lead.source;
        String wanted =
                AttemptNames.slug(Stream.of(source == null ? null : source.attemptName(), lead.title, "recovered")
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow());
        String known = requireNonNullElse(lead.name, wanted);
        if (repo.store()
                .read(tx -> tx.attempts().exists(lead.id)
                        || (lead.tip != null && tx.attempts().named(known).isPresent()))) {
            return;
        }
        String name = repo.store().read(tx -> tx.attempts().named(known)).isEmpty()
                ? known
                : known + "-" + lead.id.substring(20).toLowerCase(Locale.ROOT);
        AttemptCommitScan.Commit last = lead.landed.isEmpty() ? null : lead.landed.get(lead.landed.size() - 1);
        String head = lead.tip != null ? lead.tip : last != null ? last.oid() : lastHead(lead);
        boolean promoted = last != null && head.equals(last.oid());
        String base = promoted
                ? lead.landed.get(0).parent()
                : git.refs()
                        .resolve("HEAD")
                        .flatMap(tip -> git.commits().mergeBase(head, tip))
                        .orElse(head);
        Intent intent = intent(lead, name);
        String branch = AttemptNames.BRANCH_PREFIX + name;
        AttemptTable.NewAttempt record = new AttemptTable.NewAttempt(
                lead.id,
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
            // Nobody knows who wrote its uncommitted lines, and a crashed attempt credits nobody.
            AttemptUpdate update = tx.attempt(lead.id)
                    .head(head)
                    .model(source == null ? null : source.model())
                    .ended(ReportedStatus.CRASHED, null, tx.now());
            if (promoted) {
                update.promoted(requireNonNull(last).ref(), head);
            } else {
                update.verified(lead.tip == null ? VerifiedStatus.DISCARDED : VerifiedStatus.FAILED);
            }
            (lead.tip == null ? update.removed(lead.backup, null) : update).save();
            CheckpointTable.Credit nobody = CheckpointTable.Credit.of(lead.id, Blame.Origin.UNKNOWN);
            lead.checkpoints.forEach(commit -> tx.checkpoints()
                    .insert(
                            lead.id,
                            new CheckpointTable.Checkpoint(
                                    commit.oid(), commit.parent(), commit.tree(), commit.atMs(), nobody, null)));
        });
        try (HeldLocks lock = repo.lockAttempts(List.of(lead.id))) {
            refresher.record(
                    caller,
                    repo.attempt(lead.id),
                    new AttemptRefresher.Survey(
                            new GitStatus(head, branch, List.of()),
                            new TreeMap<>(),
                            new Checkpoints.Snapshot(git.trees().of(head), head)));
            refresher.refresh(caller, repo.attempt(lead.id));
        }
    }

    /** The last real commit below the backup, or else below the checkpoints. */
    private String lastHead(Lead lead) {
        return lead.backup != null
                ? new AttemptCommitScan(git).firstVisible(lead.backup)
                : lead.checkpoints.get(0).parent();
    }

    private Intent intent(Lead lead, String name) {
        LineSource source = lead.source;
        String title = Stream.of(source == null ? null : source.intent(), lead.title, name)
                .filter(text -> text != null && !text.isBlank())
                .findFirst()
                .orElseThrow();
        Intent draft = IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(
                        Texts.clip(title, HookRecorder.MAX_TITLE), "Recovered from git.", null, List.of("recovered")));
        return new Intent(
                requireNonNullElse(lead.intentId, draft.id()),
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
