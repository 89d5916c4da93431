package dev.ait.daemon;

import dev.ait.daemon.admin.legacy.LegacyImport;
import dev.ait.daemon.admin.recovery.Crash;
import dev.ait.daemon.admin.recovery.Salvage;
import dev.ait.daemon.admin.setup.Setup;
import dev.ait.daemon.agent.adapter.AgentCommands;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.agent.harness.EventIntake;
import dev.ait.daemon.agent.hook.HookIntake;
import dev.ait.daemon.agent.hook.Transcripts;
import dev.ait.daemon.agent.run.Assigner;
import dev.ait.daemon.agent.run.CheckoutWatch;
import dev.ait.daemon.agent.run.Reaper;
import dev.ait.daemon.agent.run.Reopener;
import dev.ait.daemon.agent.run.Resumer;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.agent.run.RunStarter;
import dev.ait.daemon.agent.unwrapped.Openings;
import dev.ait.daemon.agent.unwrapped.UnwrappedSessions;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.Checker;
import dev.ait.daemon.attempt.Committer;
import dev.ait.daemon.attempt.Discarder;
import dev.ait.daemon.attempt.Intents;
import dev.ait.daemon.attempt.Places;
import dev.ait.daemon.attempt.Renamer;
import dev.ait.daemon.attempt.Review;
import dev.ait.daemon.attempt.RunLedger;
import dev.ait.daemon.attempt.Verifier;
import dev.ait.daemon.attempt.clean.Cleaner;
import dev.ait.daemon.attempt.clean.Retention;
import dev.ait.daemon.attempt.history.Recorder;
import dev.ait.daemon.attempt.log.Timeline;
import dev.ait.daemon.attempt.promote.Landing;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.attempt.promote.PullRequests;
import dev.ait.daemon.attempt.promote.Rebaser;
import dev.ait.daemon.attempt.promote.Reworks;
import dev.ait.daemon.attempt.promote.Squasher;
import dev.ait.daemon.attempt.promote.Train;
import dev.ait.daemon.attempt.rewind.Rewinder;
import dev.ait.daemon.attempt.undo.Undoer;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.redact.EnvFiles;
import dev.ait.daemon.memory.Memory;
import dev.ait.daemon.provenance.blame.Annotator;
import dev.ait.daemon.provenance.blame.Authorship;
import dev.ait.daemon.provenance.blame.BlameService;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.provenance.note.ImportedNotes;
import dev.ait.daemon.provenance.note.NoteStore;
import dev.ait.daemon.provenance.share.Exporter;
import dev.ait.daemon.provenance.share.Sharing;
import dev.ait.daemon.repo.Layout;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.MoveJournal;
import dev.ait.daemon.repo.store.OperationTable;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.report.overview.Comparer;
import dev.ait.daemon.report.overview.ConflictFinder;
import dev.ait.daemon.report.overview.Overview;
import dev.ait.daemon.report.overview.Peeker;
import dev.ait.daemon.report.query.QueryService;
import dev.ait.daemon.report.stats.StatsService;
import dev.ait.daemon.swarm.SwarmServices;
import dev.ait.daemon.swarm.plan.Roster;
import dev.ait.daemon.swarm.turn.Swarms;
import dev.ait.daemon.workspace.Workspaces;
import dev.ait.daemon.workspace.project.CommitMessages;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.daemon.workspace.removal.Trash;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Every service of one repository, wired together by hand. */
public final class Services implements AutoCloseable {
    public final Repo repo;
    public final Adapters adapters = new Adapters();
    public final Intents intents;
    public final AttemptFinder finder;
    public final AttemptCreator creator;
    public final Committer committer;
    public final Review review;
    public final Discarder discarder;
    public final Rebaser rebaser;
    public final Promoter promoter;
    public final AgentCommands agentCommands;
    public final RunStarter runStarter;
    public final Resumer resumer;
    public final RunFinisher runFinisher;
    public final Reaper reaper;
    public final HookIntake hooks;
    public final EventIntake events;
    public final QueryService queries;
    public final BlameService blame;
    public final Annotator annotator;
    public final Sharing sharing;
    public final Exporter exporter;
    public final Timeline timeline;
    public final Rewinder rewinder;
    public final StatsService stats;
    public final Setup setup;
    public final Places places;
    public final Squasher squasher;
    public final Renamer renamer;
    public final Checker checker;
    public final PullRequests pullRequests;
    public final Undoer undoer;
    public final Openings openings;
    public final UnwrappedSessions unwrapped;
    public final Cleaner cleaner;
    public final Recorder recorder;
    public final Swarms swarms;
    public final SwarmServices swarm;
    public final LegacyImport legacy;
    public final Overview overview;
    public final ConflictFinder conflicts;
    public final Peeker peeker;
    public final Memory memory;

    private final Checkpoints checkpoints;
    private final ToolCheckpoints toolCheckpoints;
    public final Workspaces workspaces;
    private final RemovalGuard guard;
    private final Verifier verifier;
    private final Landing landing;
    private final Reworks reworks;
    public final Retention retention;
    private final Executor background;
    private final Caller daemon;

    /** {@code daemon} is the caller of work that nobody asked for, and {@code background} runs what can wait. */
    public Services(Layout layout, Caller daemon, Executor background) {
        this.daemon = daemon;
        Store store = Store.open(layout.database(), layout.root());
        repo = new Repo(layout, store);
        this.background = background;
        Trash trash = new Trash(layout.trash());
        ProjectHooks projectHooks = new ProjectHooks(layout);
        CommitMessages messages = new CommitMessages(layout, projectHooks);
        recorder = new Recorder(repo);
        workspaces = new Workspaces(repo, trash, projectHooks);
        guard = new RemovalGuard(repo, trash, projectHooks);
        checkpoints = new Checkpoints(repo);
        NoteStore notes = new NoteStore(repo);
        annotator = new Annotator(repo, notes);
        toolCheckpoints = new ToolCheckpoints(repo, checkpoints);
        verifier = new Verifier(repo, checkpoints);
        RunLedger ledger = new RunLedger(repo, verifier);
        intents = new Intents(store);
        finder = new AttemptFinder(repo);
        creator = new AttemptCreator(repo, workspaces, projectHooks, checkpoints, recorder);
        committer = new Committer(repo, verifier, projectHooks, messages);
        review = new Review(repo, verifier);
        EnvFiles.open(layout.state(), layout.root());
        memory = new Memory(repo, review, finder, background);
        discarder = new Discarder(repo, ledger, verifier, guard, recorder);
        rebaser = new Rebaser(repo, ledger, committer, verifier, checkpoints, workspaces, recorder);
        landing = new Landing(repo);
        reworks = new Reworks(repo, verifier, checkpoints);
        squasher = new Squasher(repo, rebaser, reworks, committer, messages, recorder);
        checker = new Checker(repo, verifier, workspaces, projectHooks);
        promoter = new Promoter(
                repo,
                committer,
                rebaser,
                squasher,
                reworks,
                checker,
                landing,
                guard,
                projectHooks,
                recorder,
                annotator);
        renamer = new Renamer(repo, ledger, workspaces);
        pullRequests = new PullRequests(repo, rebaser, committer, review, projectHooks);
        undoer = new Undoer(repo, recorder, ledger, verifier, checkpoints, workspaces, guard, landing);
        retention = new Retention(repo, trash, recorder, annotator::annotate);
        cleaner = new Cleaner(repo, ledger, verifier, workspaces, guard, projectHooks, recorder, retention);
        Transcripts transcripts = new Transcripts(repo, adapters);
        hooks = new HookIntake(repo, adapters, transcripts, toolCheckpoints, background);
        openings = new Openings(repo, creator, finder, discarder);
        unwrapped = new UnwrappedSessions(repo, hooks, openings, verifier, checkpoints, background);
        hooks.onStray(unwrapped::accept);
        events = new EventIntake(repo, verifier, toolCheckpoints, daemon);
        Reopener reopener = new Reopener(repo, workspaces, verifier, checkpoints);
        CheckoutWatch watch = new CheckoutWatch(repo);
        agentCommands = new AgentCommands(layout);
        hooks.onPrompt(memory.handover::atPrompt);
        runStarter = new RunStarter(repo, memory.handover, creator, finder, ledger, verifier, reopener, watch);
        resumer = new Resumer(repo, adapters, agentCommands, runStarter);
        runFinisher = new RunFinisher(repo, adapters, hooks, verifier, committer, guard, transcripts, reopener, watch);
        reaper = new Reaper(repo, ledger, runFinisher, verifier);
        legacy = new LegacyImport(repo, workspaces, verifier, checkpoints);
        Comparer comparer = new Comparer(repo, verifier);
        overview = new Overview(repo, comparer);
        conflicts = new ConflictFinder(repo, comparer);
        peeker = new Peeker(repo, review);
        queries = new QueryService(store);
        swarms = new Swarms(store);
        swarm = new SwarmServices(
                repo,
                swarms,
                new SwarmServices.Attempts(creator, workspaces, verifier, committer, review, guard, recorder),
                new SwarmServices.Runs(
                        new Roster(layout, adapters, agentCommands),
                        new Assigner(repo, adapters, agentCommands, runStarter, resumer),
                        runFinisher,
                        ledger,
                        transcripts),
                new SwarmServices.Merging(
                        checker, projectHooks, new Train(repo, promoter, rebaser, reworks, landing, recorder), landing),
                background);
        places = new Places(repo, finder, creator, review);
        ImportedNotes imported = new ImportedNotes(repo);
        Authorship authorship = new Authorship(repo, annotator, notes, imported);
        blame = new BlameService(repo, checkpoints, annotator, notes, imported);
        sharing = new Sharing(repo, notes, authorship);
        timeline = new Timeline(repo, checkpoints);
        rewinder = new Rewinder(repo, checkpoints, rebaser, verifier, creator, recorder);
        exporter = new Exporter(repo, authorship);
        stats = new StatsService(repo, authorship, blame);
        setup = new Setup(repo.layout(), adapters);
    }

    /** Fills a new database with what git still holds. */
    public void salvage() {
        Salvage.run(repo, verifier, daemon);
    }

    /** Whether the journal or the history has work under way, other than a rebase that waits for the user. */
    public boolean hasUnsettledWork() {
        return repo.store()
                .read(tx -> !tx.history().unfinished().isEmpty()
                        || tx.operations().open().stream().anyMatch(open -> open.kind() != OperationTable.Kind.REBASE));
    }

    /** Finishes or rolls back what the last daemon left half done. Runs before any request. */
    public void recover(Optional<Crash> crash) {
        Log.failures("follow a moved repository", workspaces::followMove);
        MoveJournal.recover(repo.layout().commonDir(), daemon);
        // The innermost step of each is the newest.
        List<OperationTable.Operation> open =
                new ArrayList<>(repo.store().read(tx -> tx.operations().open()));
        Collections.reverse(open);
        crash.filter(last -> !open.isEmpty() || hasUnsettledWork()).ifPresent(Crash::awaitGit);
        for (OperationTable.Operation operation : open) {
            Disk.onlyWithSpace("settle operation " + operation.id(), () -> {
                switch (operation.kind()) {
                    case CREATE -> workspaces.rollBack(daemon, operation);
                    case RESTOCK -> workspaces.restock(daemon, operation, false);
                    case REBASE -> rebaser.recover(daemon, operation);
                    case REWORK -> reworks.recover(daemon, operation);
                    case RENAME -> renamer.finish(daemon, operation);
                    case PROMOTE -> landing.recover(daemon, operation);
                    case REMOVE -> guard.finish(daemon, operation);
                }
            });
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

    /** Deletes, in the background, what is past its limit of age or size. */
    public void tidySoon() {
        background.execute(() ->
                Log.failures("delete what has expired", () -> retention.sweep(daemon, Instant.now(), false, false)));
    }

    @Override
    public void close() {
        checkpoints.finishPending();
        repo.chores().close();
        memory.close();
        repo.store().close();
    }
}
