package dev.ait.daemon.agent.unwrapped;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptNamer;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.store.EventLookup;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The attempts that a running agent opens by asking for a worktree, for itself or for a subagent. Their hooks carry the
 * parent's id, so the directory tells them apart. The conversation stays the parent's.
 */
public final class SideAttempts {
    private final Repo repo;
    private final UnwrappedAttempts attempts;
    private final HookRecorder recorder;
    private final PromptRunTracker turns;
    private final AttemptCommitter committer;
    private final AttemptNamer namer;
    private final RemovalGuard guard;

    public SideAttempts(
            Repo repo,
            UnwrappedAttempts attempts,
            HookRecorder recorder,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            AttemptNamer namer,
            RemovalGuard guard) {
        this.repo = repo;
        this.attempts = attempts;
        this.recorder = recorder;
        this.turns = new PromptRunTracker(repo, refresher, Runnable::run);
        this.committer = committer;
        this.namer = namer;
        this.guard = guard;
    }

    /** Handles an agent's worktree hook, and returns the attempt to work in. Empty leaves the answer to another hook. */
    public Optional<Attempt> handleWorktreeHook(Caller caller, Adapter adapter, String payload) {
        Attempt parent = caller.variable(Caller.ATTEMPT_VARIABLE)
                .flatMap(id -> repo.store().read(tx -> tx.attempts().find(id)))
                .orElse(null);
        if (parent == null) {
            return attempts.handleWorktreeHook(caller, adapter, payload);
        }
        UnwrappedSupport.WorktreeRequest request =
                SettingsHooks.require(adapter).readWorktreeRequest(payload);
        // ait's hook in the agent's settings may run at the same time as the plug-in's.
        synchronized (this) {
            String name = request.name();
            if (request.path() != null || name == null) {
                boolean ours = request.path() == null
                        || at(of(repo, parent), RealPaths.of(caller.cwd().resolve(request.path())))
                                .isPresent();
                return ours ? attempts.handleWorktreeHook(caller, adapter, payload) : Optional.empty();
            }
            Optional<Path> own = ownHook(repo, caller, adapter);
            own.ifPresent(file -> addNotice(
                    repo,
                    parent,
                    "your WorktreeCreate hook in %s made the worktree '%s', whose work is in no attempt"
                            .formatted(file, repo.redactor(caller).redact(name))));
            return own.isPresent()
                    ? Optional.empty()
                    : named(repo, of(repo, parent), name).or(() -> Optional.of(open(caller, adapter, parent, name)));
        }
    }

    /** Whether the parent's agent has asked for a worktree of this name, and that attempt is still open. */
    public static boolean isOpen(Repo repo, Attempt parent, String name) {
        return named(repo, of(repo, parent), name).isPresent();
    }

    /** Call it when ait has dropped the agent's own option for a worktree. */
    public static void noteSkippedHook(Repo repo, Caller caller, Adapter adapter, Attempt attempt) {
        ownHook(repo, caller, adapter)
                .ifPresent(file -> addNotice(
                        repo,
                        attempt,
                        "ait made the worktree, so your WorktreeCreate hook in %s did not run; hooks.post_create can prepare it"
                                .formatted(file)));
    }

    /** Records a hook of the parent's agent in the attempt where it happened. */
    public Ack.HookAck record(Request.Hook hook, Adapter adapter, Attempt parent, boolean awaited) {
        List<Attempt> sides = adapter.unwrappedSupport().isEmpty() ? List.of() : of(repo, parent);
        if (sides.isEmpty()) {
            return recorder.record(hook, adapter, parent, awaited);
        }
        UnwrappedSupport agent = SettingsHooks.require(adapter);
        JsonNode payload = AgentPayloads.parse(hook.payload());
        HookReport report = adapter.readHook(payload);
        Caller caller =
                new Caller(repo.layout().root(), UnwrappedSessions.environmentOf(hook, awaited), UserChannel.NONE);
        agent.subagent(payload)
                .ifPresent(subagent -> named(repo, sides, subagent.worktree()).ifPresent(side -> {
                    String title = Texts.clip(
                            Texts.firstLine(repo.redactor(caller).redact(subagent.task())), HookRecorder.MAX_TITLE);
                    repo.store().update(tx -> {
                        tx.intents().retitle(side.intentId(), title);
                        tx.aliases().keepName(side.id());
                    });
                }));
        agent.worktreeLeft(payload)
                .flatMap(path -> at(sides, Path.of(path)))
                .ifPresent(side -> turns.end(caller, side.id()));
        Attempt side = AgentPayloads.directory(payload, hook.cwd())
                .flatMap(cwd -> at(sides, cwd))
                .orElse(null);
        if (side != null && (report.call() != null || report.kind() == Kind.PROMPT)) {
            turns.begin(caller, side);
        }
        if (side != null && report.call() != null) {
            return recorder.record(hook, adapter, repo.attempt(side.id()), awaited);
        }
        if (side != null && report.kind() == Kind.PROMPT) {
            recorder.record(hook, adapter, repo.attempt(side.id()), awaited);
        } else if (side != null && report.kind() == Kind.ANSWER) {
            turns.end(caller, side.id());
        }
        return recorder.record(hook, adapter, parent, awaited);
    }

    /** At the end of the parent's run: commits or removes each side attempt, and warns of the user's own hook. */
    public void close(Caller caller, Attempt parent, boolean commit) {
        for (Attempt side : of(repo, parent)) {
            try {
                turns.end(caller, side.id());
                if (repo.store().read(tx -> tx.runs().latest(side.id())).isEmpty()) {
                    repo.withAttempt(side.id(), locked -> finish(caller, locked, commit));
                }
            } catch (AitException e) {
                caller.user().warn("the work in %s was not committed: %s".formatted(side.name(), e.getMessage()));
            }
        }
        repo.store()
                .read(tx -> tx.setting(noticeKey(parent)))
                .filter(text -> !text.isEmpty())
                .ifPresent(text -> {
                    text.lines().distinct().forEach(caller.user()::warn);
                    repo.store().update(tx -> tx.setSetting(noticeKey(parent), ""));
                });
    }

    /** The ids of the side attempts that have work, and were at work during the parent's last run. */
    public List<String> withWork(Attempt parent) {
        return repo.store()
                .read(tx -> tx.links().openedBy(parent.id()).stream()
                        .filter(id ->
                                !tx.evidence().files(id, FileKind.CHANGED).isEmpty() && workedInLastRun(tx, parent, id))
                        .toList());
    }

    private static boolean workedInLastRun(Transaction tx, Attempt parent, String sideId) {
        long since = tx.runs().latest(parent.id()).map(RunTable.Run::startedMs).orElse(0L);
        return !tx.eventLookup()
                .last(1, sideId, since, Long.MAX_VALUE, Kind.PROMPT, Kind.TOOL)
                .isEmpty();
    }

    private Attempt open(Caller caller, Adapter adapter, Attempt parent, String name) {
        // For EnterWorktree, Claude Code runs the hook in the main checkout.
        Caller there =
                at(of(repo, parent), RealPaths.of(caller.cwd())).isPresent() || !Files.isDirectory(parent.workspace())
                        ? caller
                        : new Caller(parent.workspace(), caller.env(), caller.user());
        Attempt side = attempts.inWorktree(there, adapter, name, (tx, id) -> {
            tx.links().setOpener(id, parent.id());
            tx.setSetting(nameKey(id), Ids.sha256(name));
            Attempt made = tx.attempts().get(id);
            // It builds on nothing of a parent that has not committed, whose branch may well go unused.
            if (parent.branch().equals(made.baseRefName())
                    && parent.baseRefOid().equals(made.baseRefOid())) {
                tx.attempt(id).base(made.baseRefOid(), parent.baseRefName()).save();
            }
            for (EventLookup.Event prompt : tx.eventLookup().last(1, parent.id(), 0, Long.MAX_VALUE, Kind.PROMPT)) {
                tx.evidence().log(id, Kind.PROMPT, prompt.text());
                tx.intents()
                        .retitle(
                                made.intentId(),
                                Texts.clip(
                                        Texts.firstLine(requireNonNullElse(prompt.text(), name)),
                                        HookRecorder.MAX_TITLE));
            }
        });
        turns.begin(caller, side);
        return side;
    }

    private boolean finish(Caller caller, Attempt side, boolean commit) {
        Attempt parent = repo.attempt(
                repo.store().read(tx -> tx.links().opener(side.id())).orElseThrow());
        if (!side.workspacePresent() || !repo.store().read(tx -> workedInLastRun(tx, parent, side.id()))) {
            return false;
        }
        GitStatus status = AttemptFiles.of(repo, caller, side).status();
        if (status.isClean() && side.baseRefOid().equals(status.head())) {
            if (!guard.isOccupied(side)) {
                guard.remove(caller, side);
            }
            return true;
        }
        boolean isSubagents = repo.store().read(tx -> tx.aliases().hasStandInName(side));
        if (isSubagents) {
            namer.nameAfterTitle(caller, side);
        }
        if (commit) {
            committer.commitAndRecord(
                    caller, repo.attempt(side.id()), isSubagents ? side.intentTitle() : null, StageMode.ALL);
        }
        return true;
    }

    /** Those that are still open. */
    private static List<Attempt> of(Repo repo, Attempt parent) {
        return repo.store()
                .read(tx -> tx.links().openedBy(parent.id()).stream()
                        .map(tx.attempts()::get)
                        .filter(side -> side.workspacePresent()
                                && !side.verifiedStatus().isDecided())
                        .toList());
    }

    private static Optional<Attempt> at(List<Attempt> sides, Path directory) {
        return sides.stream()
                .filter(side -> directory.startsWith(side.workspace()))
                .findFirst();
    }

    /** By the name that the agent gave, which the attempt may not have got. */
    private static Optional<Attempt> named(Repo repo, List<Attempt> sides, String name) {
        return repo.store()
                .read(tx -> sides.stream()
                        .filter(side -> tx.setting(nameKey(side.id())).equals(Optional.of(Ids.sha256(name))))
                        .findFirst());
    }

    private static String nameKey(String sideId) {
        return "asked-for-as:" + sideId;
    }

    private static Optional<Path> ownHook(Repo repo, Caller caller, Adapter adapter) {
        List<Path> checkouts = Stream.concat(Stream.of(repo.layout().root()), repo.checkoutOf(caller).stream())
                .toList();
        return adapter.unwrappedSupport().flatMap(agent -> agent.ownWorktreeHook(caller, checkouts));
    }

    /** The agent's screen would cover a warning, so it waits for the end of the run. */
    private static void addNotice(Repo repo, Attempt parent, String text) {
        repo.store()
                .update(tx -> tx.setSetting(
                        noticeKey(parent), tx.setting(noticeKey(parent)).orElse("") + text + "\n"));
    }

    private static String noticeKey(Attempt parent) {
        return "worktree-notices:" + parent.id();
    }
}
