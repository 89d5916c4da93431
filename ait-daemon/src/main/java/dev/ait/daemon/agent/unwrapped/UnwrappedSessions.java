package dev.ait.daemon.agent.unwrapped;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.agent.hook.UnwrappedHook;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.Ack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Conversations of agents that no launcher started: finds each hook's attempt, and applies {@code main_branch_policy}. */
public final class UnwrappedSessions {
    private static final int MAX_WAITING_SESSIONS = 64;
    private static final int MAX_WAITING_HOOKS = 200;
    private static final int MAX_WAITING_PAYLOAD = 256 * 1024;
    private static final int LOCKS = 64;
    /** Less than a hook waits for its answer: after that, the write would go through. */
    private static final int PATIENCE_SECONDS = 6;

    private final Repo repo;
    private final HookRecorder hooks;
    private final UnwrappedAttempts unwrappedAttempts;
    private final PromptRunTracker turns;
    private final Executor background;
    private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();
    private final Map<String, CompletableFuture<Attempt>> opening = new ConcurrentHashMap<>();

    /** What conversations said before they had an attempt, by session. */
    private final Map<String, List<UnwrappedHook>> waiting = new ConcurrentHashMap<>();

    public UnwrappedSessions(
            Repo repo,
            HookRecorder hooks,
            UnwrappedAttempts unwrappedAttempts,
            AttemptRefresher refresher,
            Checkpoints checkpoints,
            Executor background) {
        this.background = background;
        this.repo = repo;
        this.hooks = hooks;
        this.unwrappedAttempts = unwrappedAttempts;
        this.turns = new PromptRunTracker(repo, refresher, checkpoints);
    }

    /** Lets one conversation write in the checkout, whatever the policy. */
    public void allow(String sessionId) {
        repo.store().update(tx -> tx.setSetting(allowance(sessionId), tx.timestamp()));
    }

    public Ack.HookAck accept(UnwrappedHook stray) {
        String session = stray.report().sessionId();
        Caller caller = new Caller(stray.directory(), withFallbacks(stray.hook().env()), UserChannel.NONE);
        Optional<Path> checkout =
                session == null || !Files.isDirectory(stray.directory()) ? Optional.empty() : repo.checkoutOf(caller);
        if (session == null || checkout.isEmpty()) {
            return Ack.HookAck.SILENT;
        }
        // An agent's parallel tool calls must not each open an attempt.
        synchronized (locks[Math.floorMod(session.hashCode(), LOCKS)]) {
            return accept(stray, session, caller, checkout.get());
        }
    }

    private Ack.HookAck accept(UnwrappedHook stray, String session, Caller caller, Path checkout) {
        List<Attempt> known = repo.store()
                .read(tx -> tx.sessions().attemptsOf(stray.adapter().name(), session).stream()
                        .map(tx.attempts()::get)
                        .toList());
        Optional<Attempt> own = unwrappedAttempts
                .here(caller)
                .or(() -> known.stream()
                        .filter(attempt -> isCurrent(attempt, checkout))
                        .findFirst());
        Optional<String> write = stray.live() ? protectedWrite(caller, stray) : Optional.empty();
        String policy = own.isPresent() && write.isEmpty() ? "allow" : policy(caller, session);
        if (write.isPresent() && !policy.equals("allow")) {
            return SettingsHooks.require(stray.adapter())
                    .refuse(
                            policy.equals("block")
                                    ? redirect(caller, stray, session, own, write.get())
                                    : askFirst(session));
        }
        if (own.isEmpty()
                && policy.equals("allow")
                && (stray.report().kind() == Kind.PROMPT || stray.report().kind() == Kind.TOOL || write.isPresent())) {
            own = unwrappedAttempts.inPlace(caller, stray.adapter(), checkout, title(session, stray));
        }
        Ack.HookAck answer =
                own.map(attempt -> record(caller, session, attempt, stray)).orElseGet(() -> hold(session, stray));
        if (stray.report().kind() == Kind.ANSWER) {
            // Its subagents' worktrees are done too.
            Stream.concat(own.stream(), known.stream())
                    .map(Attempt::id)
                    .distinct()
                    .forEach(id -> turns.end(caller, id));
        }
        return answer;
    }

    private Ack.HookAck record(Caller caller, String session, Attempt attempt, UnwrappedHook stray) {
        catchUp(session, attempt);
        if (stray.report().kind() != Kind.SESSION && stray.report().kind() != Kind.WAITING) {
            turns.begin(caller, attempt);
        }
        return hooks.record(stray.hook(), stray.adapter(), repo.attempt(attempt.id()), stray.live());
    }

    /** A subagent's worktree shares its parent's session, but is only ever found by its directory. */
    private boolean isCurrent(Attempt attempt, Path checkout) {
        return attempt.isInPlace()
                ? attempt.workspace().equals(checkout)
                        && !attempt.verifiedStatus().isDecided()
                : attempt.workspacePresent()
                        && repo.store()
                                .read(tx -> tx.setting(redirection(attempt.id())))
                                .isPresent();
    }

    private String redirect(Caller caller, UnwrappedHook stray, String session, Optional<Attempt> own, String path) {
        try {
            Attempt attempt = own.filter(Attempt::workspacePresent)
                    .or(() -> open(caller, stray, session))
                    .orElse(null);
            if (attempt == null) {
                return "This checkout is protected, and a worktree for you is being made. Try this change again.";
            }
            repo.store().update(tx -> {
                tx.setSetting(redirection(attempt.id()), session);
                tx.sessions()
                        .save(
                                new SessionTable.Session(
                                        attempt.id(),
                                        stray.adapter().name(),
                                        session,
                                        stray.report().transcriptPath(),
                                        ""),
                                tx.now());
            });
            catchUp(session, attempt);
            turns.begin(caller, attempt);
            return "This checkout is protected. Work in the attempt '%s' instead: make this change to %s, and read, write and run commands in %s from now on. The user will review it with: ait attempt diff %1$s"
                    .formatted(attempt.name(), attempt.workspace().resolve(path), attempt.workspaceRef());
        } catch (AitException | CompletionException e) {
            return "This checkout is protected, and ait could not open an attempt to work in. Tell the user: "
                    + (e instanceof CompletionException ? requireNonNull(e.getCause()) : e).getMessage();
        }
    }

    /** A worktree that is slow to make is ready for a later try. */
    private Optional<Attempt> open(Caller caller, UnwrappedHook stray, String session) {
        String title = title(session, stray);
        CompletableFuture<Attempt> made = opening.computeIfAbsent(
                session,
                key -> CompletableFuture.supplyAsync(
                        () -> unwrappedAttempts.inWorktree(caller, stray.adapter(), title), background));
        if (!made.handle((attempt, failure) -> true)
                .completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS)
                .join()) {
            return Optional.empty();
        }
        opening.remove(session);
        return Optional.of(made.join());
    }

    private void catchUp(String session, Attempt attempt) {
        requireNonNullElse(waiting.remove(session), List.<UnwrappedHook>of())
                .forEach(earlier -> hooks.record(earlier.hook(), earlier.adapter(), attempt, false));
    }

    private static String askFirst(String session) {
        return "This checkout is protected. Ask the user, who can allow this conversation to write here with: ait adapter allow "
                + Texts.shellWord(session);
    }

    /** The path from the top of the main checkout, if a tool is about to write an unignored file there. */
    private Optional<String> protectedWrite(Caller caller, UnwrappedHook stray) {
        Path root = repo.layout().root();
        return stray.adapter()
                .standalone()
                .flatMap(agent -> agent.pendingWrite(stray.payload()))
                .map(path -> RealPaths.of(ByteStrings.resolve(stray.directory(), path)))
                .filter(file -> file.startsWith(root)
                        && !file.startsWith(repo.layout().commonDir())
                        && repo.hasMainCheckout(caller))
                .map(file -> root.relativize(file).toString())
                .filter(path -> !Git.in(root, caller).files().isIgnored(path));
    }

    /** A broken configuration must not open a checkout that it was meant to protect. */
    private String policy(Caller caller, String session) {
        try {
            return repo.store().read(tx -> tx.setting(allowance(session))).isPresent()
                    ? "allow"
                    : Config.load(repo.layout(), caller).value(ConfigKeys.MAIN_BRANCH_POLICY);
        } catch (AitException e) {
            Log.error("cannot read main_branch_policy", e);
            return "prompt";
        }
    }

    private Ack.HookAck hold(String session, UnwrappedHook stray) {
        List<UnwrappedHook> held = waiting.computeIfAbsent(session, key -> new ArrayList<>());
        if (stray.report().kind() != null
                && held.size() < MAX_WAITING_HOOKS
                && stray.hook().payload().length() < MAX_WAITING_PAYLOAD) {
            held.add(stray);
        }
        if (waiting.size() > MAX_WAITING_SESSIONS) {
            waiting.keySet().stream()
                    .filter(other -> !other.equals(session))
                    .findFirst()
                    .ifPresent(waiting::remove);
        }
        return Ack.HookAck.SILENT;
    }

    private String title(String session, UnwrappedHook latest) {
        return Stream.concat(waiting.getOrDefault(session, List.of()).stream(), Stream.of(latest))
                .map(UnwrappedHook::report)
                .filter(report -> report.kind() == Kind.PROMPT)
                .map(HookReport::text)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    /** A spooled hook has lost all but ait's own variables. */
    private static Map<String, String> withFallbacks(Map<String, String> env) {
        return env.containsKey("PATH") ? env : System.getenv();
    }

    private static String allowance(String session) {
        return "allowed-in-checkout:" + session;
    }

    private static String redirection(String attemptId) {
        return "redirected-to:" + attemptId;
    }
}
