package dev.ait.daemon.agent.unwrapped;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.agent.hook.UnwrappedHook;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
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
import dev.ait.schema.wire.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Handles the sessions of agents that ait did not start: finds each hook's attempt, and applies
 * {@code main_branch_policy}.
 */
public final class UnwrappedSessions {
    private static final int MAX_OPENING = 64;
    private static final int MAX_WAITING_HOOKS = 200;
    private static final int MAX_WAITING_PAYLOAD = 256 * 1024;
    private static final int MAX_WAITING_PER_SESSION = 4 << 20;
    private static final int MAX_WAITING_IN_ALL = 16 << 20;
    /** What a hook weighs besides its payload, mostly for its environment. */
    private static final int HOOK_OVERHEAD = 8 * 1024;

    private static final int LOCKS = 64;
    /** Must be shorter than a hook's wait for its reply, after which the write would go ahead. */
    private static final int CREATION_WAIT_SECONDS = 6;

    private final Repo repo;
    private final HookRecorder hooks;
    private final UnwrappedAttempts unwrappedAttempts;
    private final PromptRunTracker promptRuns;
    private final Executor background;
    private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();
    private final LruCache<String, CompletableFuture<Attempt>> opening = new LruCache<>(MAX_OPENING);

    /** The hooks that arrived before their session had an attempt, by session id. */
    private final LruCache<String, List<UnwrappedHook>> waiting =
            new LruCache<>(MAX_WAITING_IN_ALL, UnwrappedSessions::weight);

    public UnwrappedSessions(
            Repo repo,
            HookRecorder hooks,
            UnwrappedAttempts unwrappedAttempts,
            AttemptRefresher refresher,
            Executor background) {
        this.background = background;
        this.repo = repo;
        this.hooks = hooks;
        this.unwrappedAttempts = unwrappedAttempts;
        this.promptRuns = new PromptRunTracker(repo, refresher, background);
    }

    /** Lets one session write in the checkout, whatever the policy. */
    public void allow(String sessionId) {
        repo.store().update(tx -> tx.setSetting(allowedKey(sessionId), tx.timestamp()));
    }

    public Ack.HookAck accept(UnwrappedHook incoming) {
        // A subagent's report names no session, so that it cannot replace the conversation's transcript.
        String session = Optional.ofNullable(incoming.report().sessionId())
                .orElse(AgentPayloads.text(incoming.payload(), "session_id"));
        Caller caller =
                new Caller(incoming.directory(), environmentOf(incoming.hook(), incoming.live()), UserChannel.NONE);
        Optional<Path> checkout = session == null || !Files.isDirectory(incoming.directory())
                ? Optional.empty()
                : repo.checkoutOf(caller);
        if (session == null || checkout.isEmpty()) {
            return Ack.HookAck.SILENT;
        }
        // An agent's parallel tool calls must not each create an attempt.
        synchronized (locks[Math.floorMod(session.hashCode(), LOCKS)]) {
            return accept(incoming, session, caller, checkout.get());
        }
    }

    private Ack.HookAck accept(UnwrappedHook incoming, String session, Caller caller, Path checkout) {
        List<Attempt> known = repo.store()
                .read(tx -> tx.sessions().attemptsOf(incoming.adapter().name(), session).stream()
                        .map(tx.attempts()::get)
                        .toList());
        Optional<Attempt> own = unwrappedAttempts
                .here(caller)
                .or(() -> known.stream()
                        .filter(attempt -> isCurrent(attempt, checkout))
                        .findFirst());
        Optional<Ack.HookAck> admission = own.filter(attempt -> !attempt.isInPlace())
                .flatMap(attempt -> incoming.adapter()
                        .unwrappedSupport()
                        .flatMap(agent -> agent.admitTo(attempt.workspace(), incoming.payload())));
        if (admission.isPresent()) {
            return admission.get();
        }
        boolean starting = incoming.live() && incoming.report().isStartOfCall();
        String policy = own.isPresent() && !starting ? "allow" : policy(caller, session);
        Optional<String> write =
                starting && !policy.equals("allow") ? protectedWrite(caller, incoming) : Optional.empty();
        if (write.isPresent()) {
            return SettingsHooks.require(incoming.adapter())
                    .refuse(
                            policy.equals("block")
                                    ? redirect(caller, incoming, session, own, write.get())
                                    : askFirst(session));
        }
        if (own.isEmpty()
                && policy.equals("allow")
                && (incoming.report().kind() == Kind.PROMPT || incoming.report().kind() == Kind.TOOL || starting)) {
            own = Optional.of(
                    unwrappedAttempts.inPlace(caller, incoming.adapter(), checkout, title(session, incoming)));
        }
        Ack.HookAck answer = own.map(attempt -> record(caller, session, attempt, incoming))
                .orElseGet(() -> addToWaiting(session, incoming));
        if (incoming.report().kind() == Kind.ANSWER) {
            // The end of the turn also ends its subagents' attempts.
            Stream.concat(own.stream(), known.stream())
                    .map(Attempt::id)
                    .distinct()
                    .forEach(id -> promptRuns.end(caller, id));
        }
        return answer;
    }

    private Ack.HookAck record(Caller caller, String session, Attempt attempt, UnwrappedHook incoming) {
        recordWaitingHooks(session, attempt);
        if (incoming.report().kind() != Kind.SESSION && incoming.report().kind() != Kind.WAITING) {
            promptRuns.begin(caller, attempt);
        }
        return hooks.record(incoming.hook(), incoming.adapter(), repo.attempt(attempt.id()), incoming.live());
    }

    /**
     * Whether a session's hooks go to this attempt. A subagent's attempt shares its parent's session, but is found only
     * by its directory.
     */
    private boolean isCurrent(Attempt attempt, Path checkout) {
        return attempt.isInPlace()
                ? attempt.workspace().equals(checkout)
                        && !attempt.verifiedStatus().isDecided()
                : attempt.workspacePresent()
                        && repo.store()
                                .read(tx -> tx.setting(redirectedKey(attempt.id())))
                                .isPresent();
    }

    private String redirect(Caller caller, UnwrappedHook incoming, String session, Optional<Attempt> own, String path) {
        try {
            Attempt attempt = own.filter(Attempt::workspacePresent)
                    .or(() -> open(caller, incoming, session))
                    .orElse(null);
            if (attempt == null) {
                return "This checkout is protected, and a worktree for you is being made. Try this change again.";
            }
            repo.store().update(tx -> {
                tx.setSetting(redirectedKey(attempt.id()), session);
                tx.sessions()
                        .save(
                                new SessionTable.Session(
                                        attempt.id(),
                                        incoming.adapter().name(),
                                        session,
                                        incoming.report().transcriptPath(),
                                        ""),
                                tx.now());
            });
            recordWaitingHooks(session, attempt);
            promptRuns.begin(caller, attempt);
            return "This checkout is protected. Work in the attempt '%s' instead: make this change to %s, and read, write and run commands in %s from now on. If you may not work there, ask the user to %s. The user will review it with: ait attempt diff %1$s"
                    .formatted(
                            attempt.name(),
                            attempt.workspace().resolve(path),
                            attempt.workspaceRef(),
                            SettingsHooks.require(incoming.adapter()).howToAdmit(attempt.workspace()));
        } catch (AitException | CompletionException e) {
            return "This checkout is protected, and ait could not open an attempt to work in. Tell the user: "
                    + (e instanceof CompletionException ? requireNonNull(e.getCause()) : e).getMessage();
        }
    }

    /**
     * Creates the session's attempt. Returns empty if that is slow; the creation continues, for a later call to use.
     */
    private Optional<Attempt> open(Caller caller, UnwrappedHook incoming, String session) {
        String title = title(session, incoming);
        CompletableFuture<Attempt> made = opening.get(
                session,
                () -> CompletableFuture.supplyAsync(
                        () -> unwrappedAttempts.inWorktree(caller, incoming.adapter(), title), background));
        if (!made.handle((attempt, failure) -> true)
                .completeOnTimeout(false, CREATION_WAIT_SECONDS, TimeUnit.SECONDS)
                .join()) {
            return Optional.empty();
        }
        opening.remove(session);
        return Optional.of(made.join());
    }

    private void recordWaitingHooks(String session, Attempt attempt) {
        requireNonNullElse(waiting.remove(session), List.<UnwrappedHook>of())
                .forEach(earlier -> hooks.record(earlier.hook(), earlier.adapter(), attempt, false));
    }

    private static String askFirst(String session) {
        return "This checkout is protected. Ask the user, who can allow this conversation to write here with: ait adapter allow "
                + Texts.shellWord(session);
    }

    /** The path from the top of the main checkout, if a tool is about to write an unignored file there. */
    private Optional<String> protectedWrite(Caller caller, UnwrappedHook incoming) {
        Path root = repo.layout().root();
        return incoming.adapter()
                .unwrappedSupport()
                .flatMap(agent -> agent.pendingWrite(incoming.payload()))
                .map(path -> RealPaths.of(ByteStrings.resolve(incoming.directory(), path)))
                .filter(file -> file.startsWith(root)
                        && !file.startsWith(repo.layout().commonDir())
                        && repo.hasMainCheckout(caller))
                .map(file -> root.relativize(file).toString())
                .filter(path -> !Git.in(root, caller).files().isIgnored(path));
    }

    /** An unreadable configuration counts as "prompt", so that it cannot unprotect the checkout. */
    private String policy(Caller caller, String session) {
        try {
            return repo.store().read(tx -> tx.setting(allowedKey(session))).isPresent()
                    ? "allow"
                    : Config.load(repo.layout(), caller).value(ConfigKeys.MAIN_BRANCH_POLICY);
        } catch (AitException e) {
            Log.error("cannot read main_branch_policy", e);
            return "prompt";
        }
    }

    private Ack.HookAck addToWaiting(String session, UnwrappedHook incoming) {
        List<UnwrappedHook> held = waitingOf(session);
        if (incoming.report().kind() != null
                && held.size() < MAX_WAITING_HOOKS
                && weight(held) < MAX_WAITING_PER_SESSION
                && incoming.hook().payload().length() < MAX_WAITING_PAYLOAD) {
            waiting.put(
                    session, Stream.concat(held.stream(), Stream.of(incoming)).toList());
        }
        return Ack.HookAck.SILENT;
    }

    private List<UnwrappedHook> waitingOf(String session) {
        return requireNonNullElse(waiting.get(session), List.of());
    }

    private static int weight(List<UnwrappedHook> hooks) {
        return hooks.stream()
                .mapToInt(held -> HOOK_OVERHEAD + held.hook().payload().length())
                .sum();
    }

    private String title(String session, UnwrappedHook latest) {
        return Stream.concat(waitingOf(session).stream(), Stream.of(latest))
                .map(UnwrappedHook::report)
                .filter(report -> report.kind() == Kind.PROMPT)
                .map(HookReport::text)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    /** A spooled hook keeps few of its variables, so the daemon's own stand in for the rest. */
    static Map<String, String> environmentOf(Request.Hook hook, boolean live) {
        Map<String, String> own = hook.env();
        if (live && own.containsKey("PATH")) {
            return own;
        }
        Map<String, String> merged = new HashMap<>(System.getenv());
        merged.putAll(own);
        return merged;
    }

    private static String allowedKey(String session) {
        return "allowed-in-checkout:" + session;
    }

    private static String redirectedKey(String attemptId) {
        return "redirected-to:" + attemptId;
    }
}
