package dev.ait.daemon;

import static java.nio.file.StandardOpenOption.CREATE;

import dev.ait.daemon.admin.legacy.LegacyImport;
import dev.ait.daemon.admin.recovery.AttemptSalvage;
import dev.ait.daemon.admin.recovery.DaemonCrash;
import dev.ait.daemon.admin.setup.RepoSetup;
import dev.ait.daemon.agent.HookRouter;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.harness.HarnessEventRecorder;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.agent.hook.TranscriptReader;
import dev.ait.daemon.agent.run.AttemptReopener;
import dev.ait.daemon.agent.run.AttemptResumer;
import dev.ait.daemon.agent.run.CheckoutWatch;
import dev.ait.daemon.agent.run.DeadRunReaper;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.agent.run.RunKiller;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.agent.run.UnattendedRunStarter;
import dev.ait.daemon.agent.unwrapped.UnwrappedAttempts;
import dev.ait.daemon.agent.unwrapped.UnwrappedSessions;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptDiscarder;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.AttemptRenamer;
import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.SwitchTargets;
import dev.ait.daemon.attempt.clean.AttemptCleaner;
import dev.ait.daemon.attempt.clean.Retention;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.log.AttemptTimeline;
import dev.ait.daemon.attempt.promote.BatchPromoter;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.CommitShaper;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.attempt.promote.Promotions;
import dev.ait.daemon.attempt.promote.PullRequests;
import dev.ait.daemon.attempt.promote.Rebaser;
import dev.ait.daemon.attempt.promote.RewriteTransaction;
import dev.ait.daemon.attempt.promote.Squasher;
import dev.ait.daemon.attempt.rewind.Rewinder;
import dev.ait.daemon.attempt.undo.Undoer;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.daemon.provenance.blame.BlameService;
import dev.ait.daemon.provenance.blame.CommitNoteWriter;
import dev.ait.daemon.provenance.blame.RangeAuthorship;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.GitAiNotes;
import dev.ait.daemon.provenance.share.AttributionExporter;
import dev.ait.daemon.provenance.share.CommitNoteSharing;
import dev.ait.daemon.repo.HeldLocks;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.FileMoveJournal;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.report.overview.AttemptPeeker;
import dev.ait.daemon.report.overview.ConflictFinder;
import dev.ait.daemon.report.overview.OverviewService;
import dev.ait.daemon.report.overview.VersionComparer;
import dev.ait.daemon.report.query.QueryService;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.daemon.swarm.merge.Restacker;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Every service of one repository, wired together by hand. */
public final class Services implements AutoCloseable {
    public final Repo repo;
    public final Adapters adapters = new Adapters();
    public final IntentService intents;
    public final AttemptFinder finder;
    public final AttemptCreator creator;
    public final AttemptCommitter committer;
    public final AttemptReader review;
    public final AttemptDiscarder discarder;
    public final Rebaser rebaser;
    public final Promoter promoter;
    public final AgentCommands agentCommands;
    public final RunStarter runStarter;
    public final AttemptResumer resumer;
    public final RunFinisher runFinisher;
    public final RunKiller killer;
    public final DeadRunReaper reaper;
    public final HookRouter hooks;
    public final HarnessEventRecorder events;
    public final QueryService queries;
    public final BlameService blame;
    public final CommitNoteWriter annotator;
    public final CommitNoteSharing sharing;
    public final AttributionExporter exporter;
    public final AttemptTimeline timeline;
    public final Rewinder rewinder;
    public final StatsService stats;
    public final RepoSetup setup;
    public final SwitchTargets places;
    public final Squasher squasher;
    public final AttemptRenamer renamer;
    public final CheckRunner checker;
    public final PullRequests pullRequests;
    public final Undoer undoer;
    public final UnwrappedAttempts openings;
    public final UnwrappedSessions unwrapped;
    public final AttemptCleaner cleaner;
    public final UndoRecorder recorder;
    public final SwarmReader swarms;
    public final SwarmServices swarm;
    public final LegacyImport legacy;
    public final OverviewService overview;
    public final ConflictFinder conflicts;
    public final AttemptPeeker peeker;
    public final MemoryServices memory;

    private final Checkpoints checkpoints;
    private final ToolCheckpoints toolCheckpoints;
    public final AttemptWorktrees workspaces;
    private final RemovalGuard guard;
    private final AttemptRefresher verifier;
    private final BranchMover landing;
    public final Retention retention;
    private final Executor background;
    private final Caller daemon;

    /** {@code daemon} is the caller of work that nobody asked for, and {@code background} runs what can wait. */
    public Services(RepoLayout layout, Clock clock, Caller daemon, Executor background) {
        this.daemon = daemon;
        Store store = Store.open(layout.database(), layout.root(), clock);
        repo = new Repo(layout, store);
        this.background = background;
        Trash trash = new Trash(layout.trash(), clock);
        ProjectHooks projectHooks = new ProjectHooks(repo);
        CommitMessageGenerator messages = new CommitMessageGenerator(repo, projectHooks);
        recorder = new UndoRecorder(repo);
        workspaces = new AttemptWorktrees(repo, trash, projectHooks);
        guard = new RemovalGuard(repo, trash, projectHooks);
        checkpoints = new Checkpoints(repo);
        CommitNoteStore notes = new CommitNoteStore(repo);
        annotator = new CommitNoteWriter(repo, notes);
        toolCheckpoints = new ToolCheckpoints(repo, checkpoints);
        verifier = new AttemptRefresher(repo, checkpoints);
        RunLiveness ledger = new RunLiveness(repo, verifier);
        intents = new IntentService(repo);
        finder = new AttemptFinder(repo);
        creator = new AttemptCreator(repo, workspaces, projectHooks, checkpoints, recorder);
        committer = new AttemptCommitter(repo, verifier, projectHooks, messages);
        review = new AttemptReader(repo, verifier);

        memory = new MemoryServices(repo, review, finder, background);
        discarder = new AttemptDiscarder(repo, ledger, verifier, guard, recorder);
        rebaser = new Rebaser(repo, ledger, committer, verifier, checkpoints, workspaces, recorder);
        landing = new BranchMover(repo);
        CommitShaper shaper = new CommitShaper(repo, rebaser, verifier, committer, messages);
        Promotions promotions = new Promotions(repo, verifier, landing, guard, recorder, projectHooks, annotator);
        squasher = new Squasher(repo, rebaser, verifier, committer, shaper, recorder);
        checker = new CheckRunner(repo, verifier, workspaces, projectHooks);
        promoter = new Promoter(repo, promotions, committer, rebaser, shaper, checker, landing, projectHooks);
        renamer = new AttemptRenamer(repo, ledger, workspaces);
        pullRequests = new PullRequests(repo, rebaser, committer, review, projectHooks);
        undoer = new Undoer(repo, recorder, ledger, verifier, checkpoints, workspaces, guard, landing);
        retention = new Retention(repo, trash, recorder, annotator::annotate);
        cleaner = new AttemptCleaner(repo, ledger, verifier, workspaces, guard, projectHooks, recorder, retention);
        TranscriptReader transcripts = new TranscriptReader(repo, adapters);
        HookRecorder hookRecorder = new HookRecorder(repo, memory.handover, transcripts, toolCheckpoints, background);
        openings = new UnwrappedAttempts(repo, creator, finder, discarder);
        unwrapped = new UnwrappedSessions(repo, hookRecorder, openings, verifier, checkpoints, background);
        hooks = new HookRouter(repo, adapters, hookRecorder, unwrapped);
        events = new HarnessEventRecorder(repo, verifier, toolCheckpoints, daemon);
        AttemptReopener reopener = new AttemptReopener(repo, workspaces, verifier, checkpoints);
        CheckoutWatch watch = new CheckoutWatch(repo);
        agentCommands = new AgentCommands(layout);
        runStarter = new RunStarter(repo, memory.handover, creator, finder, ledger, verifier, reopener, watch);
        resumer = new AttemptResumer(repo, adapters, agentCommands, runStarter);
        runFinisher = new RunFinisher(repo, adapters, hooks, verifier, committer, guard, transcripts, reopener, watch);
        killer = new RunKiller(repo, ledger);
        reaper = new DeadRunReaper(repo, ledger, runFinisher, verifier);
        legacy = new LegacyImport(repo, workspaces, verifier, checkpoints);
        VersionComparer comparer = new VersionComparer(repo, verifier);
        overview = new OverviewService(repo, comparer);
        conflicts = new ConflictFinder(repo, comparer);
        peeker = new AttemptPeeker(repo, review);
        queries = new QueryService(store);
        swarms = new SwarmReader(store);
        swarm = new SwarmServices(
                repo,
                swarms,
                new SwarmServices.Attempts(creator, workspaces, verifier, committer, review, guard, recorder),
                new SwarmServices.Runs(
                        new AgentRoster(layout, adapters, agentCommands),
                        new UnattendedRunStarter(repo, adapters, agentCommands, runStarter, resumer),
                        runFinisher,
                        ledger,
                        transcripts),
                new SwarmServices.Merging(
                        checker,
                        projectHooks,
                        new BatchPromoter(repo, promotions, rebaser, shaper, landing),
                        new Restacker(repo, rebaser, verifier, recorder),
                        landing),
                background);
        places = new SwitchTargets(repo, finder, creator, review);
        GitAiNotes imported = new GitAiNotes(repo);
        RangeAuthorship authorship = new RangeAuthorship(repo, annotator, notes, imported);
        blame = new BlameService(repo, checkpoints, annotator, notes, imported);
        sharing = new CommitNoteSharing(repo, notes, authorship);
        timeline = new AttemptTimeline(repo, checkpoints);
        rewinder = new Rewinder(repo, checkpoints, rebaser, verifier, creator, recorder);
        exporter = new AttributionExporter(repo, authorship);
        stats = new StatsService(repo, authorship, blame);
        setup = new RepoSetup(repo.layout(), adapters);
    }

    /** Fills a new database with what git still holds. */
    public void salvage() {
        AttemptSalvage.run(repo, verifier, daemon);
    }

    /** Whether the journal or the history has work under way, other than a rebase that waits for the user. */
    public boolean hasUnsettledWork() {
        return repo.store()
                .read(tx -> !tx.history().unfinished().isEmpty()
                        || tx.operations().open().stream().anyMatch(open -> open.kind() != OperationTable.Kind.REBASE));
    }

    /** Finishes or rolls back what the last daemon left half done. Runs before any request. */
    public void recover(Optional<DaemonCrash> crash) {
        Log.failures("follow a moved repository", workspaces::followMove);
        FileMoveJournal.recover(repo.layout().commonDir(), daemon);
        // The innermost step of each is the newest.
        List<OperationTable.Operation> open =
                new ArrayList<>(repo.store().read(tx -> tx.operations().open()));
        Collections.reverse(open);
        crash.filter(last -> !open.isEmpty() || hasUnsettledWork()).ifPresent(DaemonCrash::awaitGit);
        for (OperationTable.Operation operation : open) {
            Disk.onlyWithSpace("recover operation " + operation.id(), () -> recover(operation));
        }
        undoer.recover(daemon);
        crash.ifPresent(last -> Log.failures("tidy up after a crash", () -> {
            repo.store()
                    .read(tx -> tx.attempts().running())
                    .forEach(attempt -> toolCheckpoints.resume(daemon, attempt));
            last.sweep(repo, verifier, daemon);
        }));
        memory.start();
        Log.failures("take in the spool", hooks::drainSpool);
    }

    private void recover(OperationTable.Operation operation) {
        try (HeldLocks lock = repo.lockAttempts(List.of(operation.attemptId()))) {
            switch (operation.kind()) {
                case CREATE -> workspaces.rollBack(daemon, operation);
                case RESTOCK -> workspaces.restock(daemon, operation, false);
                case REBASE -> rebaser.recover(daemon, operation);
                case REWORK -> RewriteTransaction.recover(repo, verifier, daemon, operation);
                case RENAME -> renamer.finish(daemon, operation);
                case PROMOTE -> landing.recover(daemon, operation);
                case REMOVE -> guard.finish(daemon, operation);
            }
        }
    }

    /** Deletes, in the background, what is past its limit of age or size. */
    public void tidySoon() {
        background.execute(() -> Log.failures("delete what has expired", () -> retention.sweep(daemon, Sweep.ROUTINE)));
    }

    @Override
    public void close() {
        checkpoints.finishPending();
        repo.chores().close();
        memory.close();
        repo.store().close();
    }
}
