package dev.ait.daemon.attempt;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.project.HookContext;
import dev.ait.daemon.workspace.project.PortAllocator;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.AttemptCreated;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.ReportedStatus;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Creates attempts: the worktree, the branch and the record. */
public final class AttemptCreator {
    /** The agent id of an attempt that a person works in. */
    public static final String HUMAN = Checkpoints.HUMAN;

    private static final Pattern AGENT_ID = Pattern.compile("[^\\s:\\p{Cc}]{1,100}:[^\\p{Cc}]{1,100}");

    private final Repo repo;
    private final AttemptWorktrees worktrees;
    private final ProjectHooks hooks;
    private final PortAllocator ports;
    private final Checkpoints checkpoints;
    private final UndoRecorder recorder;

    /**
     * Describes the attempt to create.
     *
     * @param name if null, a name is made from {@code stem}
     * @param stem the text to make a name from, usually the intent's title
     * @param base if null, the attempt starts from the caller's HEAD
     * @param adopt whether the caller's uncommitted changes move into the attempt; if null, the configuration decides
     * @param carry whether changes that do not move are copied into the attempt
     */
    public record Spec(
            String intentId,
            String agentId,
            @Nullable String name,
            String stem,
            @Nullable String base,
            @Nullable Boolean adopt,
            boolean carry) {
        public Spec(
                String intentId,
                String agentId,
                @Nullable String name,
                String stem,
                @Nullable String base,
                @Nullable Boolean adopt) {
            this(intentId, agentId, name, stem, base, adopt, false);
        }

        public Spec(String intentId, String agentId, @Nullable String name, String stem, @Nullable String base) {
            this(intentId, agentId, name, stem, base, null);
        }
    }

    private record Start(String oid, @Nullable String branch) {}

    public AttemptCreator(
            Repo repo, AttemptWorktrees worktrees, ProjectHooks hooks, Checkpoints checkpoints, UndoRecorder recorder) {
        this.repo = repo;
        this.worktrees = worktrees;
        this.hooks = hooks;
        this.ports = new PortAllocator(repo.store());
        this.checkpoints = checkpoints;
        this.recorder = recorder;
    }

    public static String requireAgentId(String agentId) {
        if (!AGENT_ID.matcher(agentId).matches()) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "the agent id '%s' does not have the form harness:name".formatted(Texts.clip(agentId, 80)))
                    .hint("an id is a label, such as codex:reviewer; --adapter or the command says which agent runs");
        }
        return agentId;
    }

    /** {@code before} and {@code after} run in the transaction that stores the attempt. */
    public AttemptCreated create(
            Caller caller, Spec spec, Consumer<Transaction> before, BiConsumer<Transaction, String> after) {
        return create(caller, spec, before, after, status -> {});
    }

    /**
     * Also passes the status of the caller's checkout to {@code onCheckoutStatus}, unless the caller is in no checkout
     * or the creation may have changed it.
     */
    public AttemptCreated create(
            Caller caller,
            Spec spec,
            Consumer<Transaction> before,
            BiConsumer<Transaction, String> after,
            Consumer<GitStatus> onCheckoutStatus) {
        requireAgentId(spec.agentId());
        AttemptWorktrees.NameRequest requestedName = spec.name() == null
                ? new AttemptWorktrees.NameRequest(AttemptNames.slug(spec.stem()), false)
                : new AttemptWorktrees.NameRequest(AttemptNames.requireValid(spec.name()), true);
        Git git = repo.gitAtCaller(caller);
        boolean inCheckout = repo.checkoutOf(caller).isPresent();
        boolean mayAdopt = inCheckout && mayAdopt(caller, spec);
        // Unless the changes are to be moved, their status is read in parallel with creating the worktree.
        AitDirectory.ensure(repo.layout());
        AsyncResult<GitStatus> changes = AsyncResult.start(() -> !inCheckout
                ? new GitStatus(null, null, List.of())
                : mayAdopt ? git.files().status() : repo.cachedStatus().of(git));
        GitStatus here = mayAdopt ? changes.get() : git.refs().head();
        Start start = spec.base() == null ? fromHead(here) : from(git.refs(), spec.base(), here);
        hooks.approve(caller, List.of(ConfigKeys.POST_CREATE, ConfigKeys.POST_START));
        Optional<ChangeAdopter> adoption = mayAdopt && adopts(caller, spec, here)
                ? Optional.of(new ChangeAdopter(git, start.oid()))
                : Optional.empty();
        String id = Ids.next();
        String token = Ids.token();
        Integer port = ports.pick().orElse(null);
        AtomicReference<String> treeAfterHook = new AtomicReference<>();
        AtomicReference<Optional<ChangeCarrier>> carriage = new AtomicReference<>(Optional.empty());
        worktrees.create(caller, id, requestedName, start.oid(), fresh -> {
            AttemptWorktrees.Place place = fresh.place();
            adoption.ifPresent(adopted -> adopted.copyTo(place.path()));
            Optional<ChangeCarrier> carrier = spec.carry() && adoption.isEmpty() && inCheckout
                    ? Optional.of(new ChangeCarrier(git, changes.get(), place.path(), start.oid()))
                    : Optional.empty();
            carriage.set(carrier);
            carrier.ifPresent(carried -> carried.copyFirst(fresh.mayProvide().get()));
            List<String> copies = fresh.provide().get();
            if (carrier.isPresent()) {
                carrier.get().copyAll(new CopiedPaths(Set.copyOf(copies)));
            } else if (adoption.isEmpty() && spec.base() == null) {
                warnOfChangesLeftBehind(caller, new CopiedPaths(Set.copyOf(copies)).removeFrom(changes.get()));
            }
            if (hooks.run(
                    caller,
                    ConfigKeys.POST_CREATE,
                    new HookContext(
                            id,
                            place.name(),
                            spec.intentId(),
                            spec.stem(),
                            place.path(),
                            place.branch(),
                            start.branch(),
                            port))) {
                treeAfterHook.set(
                        AttemptFiles.ofCheckout(Git.in(place.path(), caller)).snapshot());
            }
            if (inCheckout && !mayAdopt && treeAfterHook.get() == null) {
                onCheckoutStatus.accept(changes.get());
            }
            return before.andThen(tx -> {
                tx.attempts()
                        .insert(new AttemptTable.NewAttempt(
                                id,
                                place.name(),
                                spec.intentId(),
                                spec.agentId(),
                                place.path(),
                                place.branch(),
                                start.oid(),
                                start.branch(),
                                Ids.sha256(token)));
                tx.attempt(id).port(port).save();
                tx.evidence().replaceFiles(id, FileKind.COPIED, copies);
                carrier.ifPresent(carried -> carried.store(tx, id));
                after.accept(tx, id);
            });
        });
        return repo.withAttempt(id, attempt -> {
            adoption.ifPresent(adopted -> {
                checkpoints.record(
                        caller,
                        attempt,
                        new Checkpoints.Snapshot(adopted.tree(), start.oid()),
                        Blame.Origin.HUMAN,
                        null);
                adopted.complete(repo, recorder, attempt);
            });
            requireNonNull(carriage.get()).ifPresent(carried -> carried.pin(checkpoints, attempt));
            if (treeAfterHook.get() != null) {
                // A checkpoint of its own keeps the hook's changes from being credited to the agent.
                checkpoints.recordAfter(
                        "the post_create hook",
                        caller,
                        attempt,
                        new Checkpoints.Snapshot(
                                AttemptFiles.of(repo, caller, attempt).snapshot(), start.oid()));
            }
            hooks.startBackground(caller, HookContext.of(attempt));
            return new AttemptCreated(
                    id,
                    attempt.name(),
                    spec.intentId(),
                    attempt.workspaceRef(),
                    start.oid(),
                    token,
                    repo.layout().socketLink().toString());
        });
    }

    /** Creates another attempt at an existing intent. */
    public AttemptCreated create(
            Caller caller, Intent intent, String agentId, @Nullable String name, @Nullable String base) {
        return create(caller, intent, agentId, name, base, null);
    }

    public AttemptCreated create(
            Caller caller,
            Intent intent,
            String agentId,
            @Nullable String name,
            @Nullable String base,
            @Nullable Boolean adopt) {
        return create(
                caller,
                new Spec(IntentService.requireLive(intent).id(), agentId, name, intent.title(), base, adopt),
                tx -> {},
                (tx, id) -> {});
    }

    /** Inside another attempt's worktree, changes are adopted only on request, never because of the configuration. */
    private boolean mayAdopt(Caller caller, Spec spec) {
        return spec.adopt() != null
                ? spec.adopt()
                : !spec.carry()
                        && !adoptionPolicy(caller).equals("never")
                        && new AttemptFinder(repo).here(caller).isEmpty();
    }

    /** Decides whether to adopt the changes, asking the user if need be. Throws if they belong to a running attempt. */
    private boolean adopts(Caller caller, Spec spec, GitStatus here) {
        if (here.isClean() || here.head() == null) {
            return false;
        }
        if (new AttemptFinder(repo)
                .here(caller)
                .filter(attempt -> attempt.reportedStatus() == ReportedStatus.RUNNING)
                .isPresent()) {
            throw new AitException(ErrorCode.BUSY, "these changes belong to an agent that is still running")
                    .hint("end it first, or leave out --adopt");
        }
        return spec.adopt() != null
                || adoptionPolicy(caller).equals("always")
                || caller.user()
                        .confirm("Move your uncommitted changes (%s) into the attempt?"
                                .formatted(Texts.some(here.paths())));
    }

    private String adoptionPolicy(Caller caller) {
        return Config.load(repo.layout(), caller).value(ConfigKeys.ADOPT_CHANGES);
    }

    private static Start fromHead(GitStatus here) {
        if (here.head() == null) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the branch '%s' has no commits yet, so there is nothing to start from"
                                    .formatted(here.branch()))
                    .hint("make a first commit, as with: git add -A && git commit --allow-empty -m Start");
        }
        return new Start(here.head(), here.branch());
    }

    /** The target branch is the base if that is a local branch, and otherwise the caller's current branch. */
    private static Start from(Refs refs, String base, GitStatus here) {
        String branch = Refs.shortName(base);
        return refs.branchTip(branch)
                .map(tip -> new Start(tip, branch))
                .or(() -> refs.resolve(base).map(oid -> new Start(oid, here.branch())))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "'%s' names no commit".formatted(base)));
    }

    private static void warnOfChangesLeftBehind(Caller caller, GitStatus changes) {
        if (!changes.isClean()) {
            caller.user()
                    .warn("the attempt starts from HEAD; uncommitted changes stay behind: "
                            + Texts.some(changes.paths()));
        }
    }
}
