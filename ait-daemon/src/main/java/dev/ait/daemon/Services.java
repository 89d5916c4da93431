package dev.ait.daemon;

import dev.ait.daemon.admin.forget.AttemptEraser;
import dev.ait.daemon.admin.legacy.LegacyImport;
import dev.ait.daemon.admin.recovery.AttemptSalvage;
import dev.ait.daemon.admin.recovery.DaemonCrash;
import dev.ait.daemon.admin.recovery.JournalRecovery;
import dev.ait.daemon.admin.setup.RepoSetup;
import dev.ait.daemon.agent.HookRouter;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.harness.HarnessEventRecorder;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.agent.hook.TranscriptReader;
import dev.ait.daemon.agent.notify.AgentNotices;
import dev.ait.daemon.agent.notify.AgentTerminals;
import dev.ait.daemon.agent.run.AttemptReopener;
import dev.ait.daemon.agent.run.AttemptResumer;
import dev.ait.daemon.agent.run.CheckoutWatch;
import dev.ait.daemon.agent.run.DeadRunReaper;
import dev.ait.daemon.agent.run.RunEpilogue;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.agent.run.RunKiller;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.agent.run.UnattendedRunStarter;
import dev.ait.daemon.agent.unwrapped.SideAttempts;
import dev.ait.daemon.agent.unwrapped.UnwrappedAttempts;
import dev.ait.daemon.agent.unwrapped.UnwrappedSessions;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptDiscarder;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.AttemptNamer;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.AttemptRenamer;
import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.SwitchTargets;
import dev.ait.daemon.attempt.WorktreeEvacuator;
import dev.ait.daemon.attempt.apply.AppliedCommits;
import dev.ait.daemon.attempt.apply.Applier;
import dev.ait.daemon.attempt.apply.ApplyFollower;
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
import dev.ait.daemon.attempt.promote.Squasher;
import dev.ait.daemon.attempt.rewind.Rewinder;
import dev.ait.daemon.attempt.undo.Undoer;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.daemon.provenance.blame.BlameService;
import dev.ait.daemon.provenance.blame.CheckoutNotes;
import dev.ait.daemon.provenance.blame.CommitNoteWriter;
import dev.ait.daemon.provenance.blame.RangeAuthorship;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.GitAiNotes;
import dev.ait.daemon.provenance.share.AttributionExporter;
import dev.ait.daemon.provenance.share.CommitNoteSharing;
import dev.ait.daemon.provenance.share.RemoteNoteNotice;
import dev.ait.daemon.repo.BusyNote;
import dev.ait.daemon.repo.KnownRepositories;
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
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.dependency.DependencyFinder;
import dev.ait.daemon.workspace.dependency.LeakFinder;
import dev.ait.daemon.workspace.dependency.PackageStock;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.project.CommitMessageGenerator;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Sweep;
import dev.ait.daemon.workspace.removal.Trash;
import java.time.Clock;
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
    public final AttemptReader reader;
    public final AttemptDiscarder discarder;
    public final Rebaser rebaser;
    public final Promoter promoter;
    public final BatchPromoter batchPromoter;
    public final AgentCommands agentCommands;
    public final RunStarter runStarter;
    public final AttemptResumer resumer;
    public final RunFinisher runFinisher;
    public final RunKiller killer;
    public final DeadRunReaper reaper;
    public final HookRouter hooks;
    public final AgentTerminals terminals;
    public final HarnessEventRecorder events;
    public final QueryService queries;
    public final BlameService blame;
    public final CommitNoteWriter noteWriter;
    public final CommitNoteSharing sharing;
    public final RemoteNoteNotice remoteNotes;
    public final AttributionExporter exporter;
    public final AttemptTimeline timeline;
    public final Rewinder rewinder;
    public final StatsService stats;
    public final RepoSetup setup;
    public final SwitchTargets places;
    public final Squasher squasher;
    public final AttemptRenamer renamer;
    public final WorktreeEvacuator evacuator;
    public final CheckRunner checkRunner;
    public final PullRequests pullRequests;
    public final Applier applier;
    public final ApplyFollower applyFollower;
    public final AppliedCommits appliedCommits;
    public final Undoer undoer;
    public final UnwrappedAttempts unwrappedAttempts;
    public final UnwrappedSessions unwrapped;
    public final SideAttempts sideAttempts;
    public final AttemptCleaner cleaner;
    public final UndoRecorder recorder;
    public final SwarmReader swarms;
    public final SwarmServices swarm;
    public final LegacyImport legacy;
    public final AttemptEraser eraser;
    public final OverviewService overview;
    public final ConflictFinder conflicts;
    public final AttemptPeeker peeker;
    public final MemoryServices memory;

    public final Checkpoints checkpoints;
    private final CommitNoteStore notes;
    private final GitAiNotes imported;
    private final CheckoutNotes checkoutNotes;
    private final ToolCheckpoints toolCheckpoints;
    public final AttemptWorktrees worktrees;
    private final AttemptRefresher refresher;
    private final JournalRecovery journal;
    public final Retention retention;
    private final Executor background;
    private final Caller daemon;

    /** {@code daemon} is the caller of work that nobody asked for, and {@code background} runs what can wait. */
    public Services(RepoLayout layout, Clock clock, Caller daemon, Executor background) {
        this.daemon = daemon;
        Store store = Store.open(
                layout.database(),
                layout.root(),
                clock,
                upgrade -> BusyNote.during(layout, "upgrading its database", upgrade));
        repo = new Repo(layout, store);
        this.background = background;
        Trash trash = new Trash(layout, daemon, clock);
        WorktreeDirectory directory = new WorktreeDirectory(layout);
        DependencyFinder dependencyFinder = new DependencyFinder(layout);
        Dependencies dependencies = new Dependencies(repo, dependencyFinder, new PackageStock(repo, dependencyFinder));
        ProjectHooks projectHooks = new ProjectHooks(repo);
        CommitMessageGenerator messages = new CommitMessageGenerator(repo, projectHooks);
        recorder = new UndoRecorder(repo);
        worktrees = new AttemptWorktrees(repo, trash, projectHooks, directory, dependencies);
        RemovalGuard guard = new RemovalGuard(repo, trash, projectHooks, dependencies, directory);
        checkpoints = new Checkpoints(repo);
        notes = new CommitNoteStore(repo);
        checkoutNotes = new CheckoutNotes(repo, checkpoints, notes);
        noteWriter = new CommitNoteWriter(repo, notes, checkoutNotes);
        toolCheckpoints = new ToolCheckpoints(repo, checkpoints);
        refresher = new AttemptRefresher(repo, checkpoints);
        RunLiveness liveness = new RunLiveness(repo, refresher);
        intents = new IntentService(repo);
        finder = new AttemptFinder(repo);
        creator = new AttemptCreator(repo, worktrees, projectHooks, checkpoints, recorder);
        committer = new AttemptCommitter(repo, refresher, projectHooks, messages);
        reader = new AttemptReader(repo, refresher);

        memory = new MemoryServices(repo, reader, finder, background);
        discarder = new AttemptDiscarder(repo, liveness, refresher, guard, recorder);
        rebaser = new Rebaser(repo, liveness, committer, refresher, checkpoints, worktrees, recorder);
        BranchMover mover = new BranchMover(repo);
        CommitShaper shaper = new CommitShaper(repo, rebaser, refresher, committer, messages);
        Promotions promotions = new Promotions(repo, refresher, mover, guard, recorder, projectHooks, noteWriter);
        squasher = new Squasher(repo, rebaser, refresher, committer, shaper, recorder);
        checkRunner = new CheckRunner(repo, refresher, worktrees, projectHooks, new LeakFinder(repo, dependencyFinder));
        promoter = new Promoter(repo, promotions, committer, reader, rebaser, shaper, checkRunner, mover, projectHooks);
        batchPromoter = new BatchPromoter(repo, promotions, rebaser, shaper, mover);
        renamer = new AttemptRenamer(repo, liveness, worktrees);
        evacuator = new WorktreeEvacuator(repo, renamer, liveness, worktrees, guard);
        applier = new Applier(repo, reader, recorder, checkpoints);
        applyFollower = new ApplyFollower(repo, applier, reader);
        appliedCommits = new AppliedCommits(repo, reader);
        undoer = new Undoer(repo, recorder, liveness, refresher, checkpoints, worktrees, guard, mover);
        journal = new JournalRecovery(
                repo,
                new JournalRecovery.Steps(worktrees, rebaser, refresher, renamer, mover, guard),
                recorder,
                daemon);
        retention = new Retention(repo, trash, recorder, noteWriter::annotate);
        cleaner = new AttemptCleaner(
                repo, liveness, refresher, worktrees, guard, projectHooks, recorder, retention, rebaser.stacks());
        TranscriptReader transcripts = new TranscriptReader(repo, adapters);
        AgentNotices notices = new AgentNotices(repo, background);
        terminals = notices.terminals;
        AttemptNamer namer = new AttemptNamer(repo, renamer, checkpoints);
        HookRecorder hookRecorder =
                new HookRecorder(repo, memory.injector, transcripts, toolCheckpoints, namer, notices, background);
        unwrappedAttempts = new UnwrappedAttempts(repo, creator, finder, discarder);
        unwrapped = new UnwrappedSessions(repo, hookRecorder, unwrappedAttempts, refresher, background);
        sideAttempts = new SideAttempts(repo, unwrappedAttempts, hookRecorder, refresher, committer, namer, guard);
        hooks = new HookRouter(repo, adapters, sideAttempts, unwrapped);
        events = new HarnessEventRecorder(repo, refresher, toolCheckpoints, daemon);
        AttemptReopener reopener = new AttemptReopener(repo, worktrees, refresher, checkpoints);
        CheckoutWatch watch = new CheckoutWatch(repo);
        agentCommands = new AgentCommands(layout);
        runStarter = new RunStarter(repo, memory.injector, creator, finder, liveness, refresher, reopener, watch);
        resumer = new AttemptResumer(repo, adapters, agentCommands, runStarter);
        runFinisher = new RunFinisher(
                repo,
                adapters,
                hooks,
                refresher,
                committer,
                guard,
                transcripts,
                reopener,
                watch,
                new RunEpilogue(repo, adapters, sideAttempts, rebaser.stacks(), namer, guard, notices, checkpoints));
        killer = new RunKiller(repo, liveness);
        reaper = new DeadRunReaper(repo, liveness, runFinisher, refresher);
        eraser = new AttemptEraser(repo, liveness, renamer, checkpoints, notes, noteWriter, memory);
        legacy = new LegacyImport(repo, worktrees, refresher, checkpoints);
        VersionComparer comparer = new VersionComparer(repo);
        overview = new OverviewService(repo, comparer);
        conflicts = new ConflictFinder(repo, comparer);
        peeker = new AttemptPeeker(repo, reader);
        queries = new QueryService(store);
        swarms = new SwarmReader(store);
        swarm = new SwarmServices(
                repo,
                swarms,
                new SwarmServices.Attempts(creator, worktrees, refresher, committer, reader, guard, recorder),
                new SwarmServices.Runs(
                        new AgentRoster(layout, adapters, agentCommands),
                        new UnattendedRunStarter(repo, adapters, agentCommands, runStarter, resumer),
                        runFinisher,
                        liveness,
                        transcripts,
                        toolCheckpoints),
                new SwarmServices.Merging(
                        checkRunner,
                        projectHooks,
                        batchPromoter,
                        new Restacker(repo, rebaser, refresher, recorder),
                        mover),
                background);
        places = new SwitchTargets(repo, finder, creator, reader);
        imported = new GitAiNotes(repo);
        RangeAuthorship authorship = new RangeAuthorship(repo, noteWriter, notes, imported);
        blame = new BlameService(repo, checkpoints, noteWriter, notes, imported, checkoutNotes);
        sharing = new CommitNoteSharing(repo, notes, authorship);
        remoteNotes = new RemoteNoteNotice(repo, notes, background);
        pullRequests = new PullRequests(repo, rebaser, committer, reader, projectHooks, sharing);
        timeline = new AttemptTimeline(repo, checkpoints);
        rewinder = new Rewinder(repo, checkpoints, rebaser, refresher, creator, recorder);
        exporter = new AttributionExporter(repo, authorship);
        stats = new StatsService(repo, authorship, blame);
        setup = new RepoSetup(repo.layout(), adapters);
    }

    /** Fills a new database with what git still holds. */
    public void salvage() {
        AttemptSalvage.run(repo, refresher, daemon);
    }

    /** Whether the journal or the history has work under way, other than a rebase that waits for the user. */
    public boolean hasUnsettledWork() {
        return repo.store()
                .read(tx -> !tx.history().unfinished().isEmpty()
                        || tx.operations().open().stream().anyMatch(open -> open.kind() != OperationTable.Kind.REBASE));
    }

    /** Finishes or rolls back what the last daemon left half done. Runs before any request. */
    public void recover(Optional<DaemonCrash> crash) {
        worktrees.open(daemon);
        KnownRepositories.add(repo.layout(), daemon);
        if (hasUnsettledWork()
                || !repo.store().read(tx -> tx.operations().open()).isEmpty()) {
            BusyNote.during(repo.layout(), "recovering an operation that was interrupted", () -> {
                crash.ifPresent(DaemonCrash::awaitGit);
                FileMoveJournal.recover(repo.layout().commonDir(), daemon);
                journal.recoverAll();
                undoer.recover(daemon);
            });
        } else {
            FileMoveJournal.recover(repo.layout().commonDir(), daemon);
        }
        repo.onLock(journal::settle);
        crash.ifPresent(last -> Log.failures("tidy up after a crash", () -> {
            repo.store()
                    .read(tx -> tx.attempts().running())
                    .forEach(attempt -> toolCheckpoints.resume(daemon, attempt));
            last.sweep(repo, refresher, daemon);
        }));
        memory.start();
        Log.failures("take in the spool", hooks::drainSpool);
    }

    /** Drops the large caches that have not been used lately, and returns whether there were any. */
    public boolean releaseUnused() {
        return List.of(notes.releaseIfUnused(), imported.releaseIfUnused(), blame.releaseIfUnused())
                .contains(true);
    }

    /** Deletes, in the background, what is past its limit of age or size. */
    public void tidySoon() {
        background.execute(() -> Log.failures("delete what has expired", () -> {
            // Commits need their notes before the checkpoints expire.
            checkoutNotes.catchUp(daemon);
            retention.sweep(daemon, Sweep.ROUTINE);
        }));
    }

    @Override
    public void close() {
        checkpoints.finishPending();
        repo.backgroundGit().close();
        memory.close();
        repo.store().close();
    }
}
