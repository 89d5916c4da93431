package dev.ait.daemon.agent.unwrapped;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.agent.hook.HookRecorder;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptDiscarder;
import dev.ait.daemon.attempt.AttemptFinder;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.InPlaceAttempts;
import dev.ait.daemon.attempt.IntentService;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** Creates attempts for agents that ait did not start, and discards them when the agent removes the worktree. */
public final class UnwrappedAttempts {
    private final Repo repo;
    private final AttemptCreator creator;
    private final AttemptFinder finder;
    private final AttemptDiscarder discarder;

    public UnwrappedAttempts(Repo repo, AttemptCreator creator, AttemptFinder finder, AttemptDiscarder discarder) {
        this.repo = repo;
        this.creator = creator;
        this.finder = finder;
        this.discarder = discarder;
    }

    /** Handles an agent's worktree hook: creates an attempt for a new worktree, or discards that of a removed one. */
    Optional<Attempt> handleWorktreeHook(Caller caller, Adapter adapter, String payload) {
        UnwrappedSupport.WorktreeRequest request =
                SettingsHooks.require(adapter).readWorktreeRequest(payload);
        String path = request.path();
        if (path != null) {
            Optional<Attempt> attempt = repo.store()
                    .read(tx ->
                            tx.attempts().inWorkspace(RealPaths.of(caller.cwd().resolve(path))));
            attempt.ifPresentOrElse(
                    found -> discarder.discard(caller, found.id()),
                    () -> caller.user().warn("ait did not make %s, and leaves it".formatted(path)));
            return Optional.empty();
        }
        String name = Optional.ofNullable(request.name())
                .orElseThrow(() -> new AitException(ErrorCode.INVALID_INPUT, "the hook's payload names no worktree"));
        // The same name again means the same worktree.
        return repo.store()
                .read(tx -> tx.attempts().named(AttemptNames.slug(name)))
                .filter(attempt -> AttemptRefresher.isOnDisk(attempt)
                        && !attempt.verifiedStatus().isDecided())
                .or(() -> Optional.of(withHooks(caller, adapter, inWorktree(caller, adapter, name))));
    }

    /** Copies the agent's settings into the new worktree, which lacks them unless they are committed. */
    private Attempt withHooks(Caller caller, Adapter adapter, Attempt attempt) {
        UnwrappedSupport agent = SettingsHooks.require(adapter);
        Path settings = agent.projectSettings(
                repo.checkoutOf(caller).orElse(repo.layout().root()));
        Path copy = agent.projectSettings(attempt.workspace());
        if (Files.isRegularFile(settings, NOFOLLOW_LINKS)
                && !Disk.exists(copy)
                && RealPaths.of(copy).equals(copy)) {
            FileCopier.copy(settings, copy);
            repo.store().update(tx -> {
                Set<String> copies = new HashSet<>(tx.evidence().files(attempt.id(), FileKind.COPIED));
                copies.add(attempt.workspace().relativize(copy).toString());
                tx.evidence().replaceFiles(attempt.id(), FileKind.COPIED, copies);
            });
        }
        return attempt;
    }

    /** The title is a placeholder until the first prompt is recorded. */
    Attempt inWorktree(Caller caller, Adapter adapter, String title) {
        return inWorktree(caller, adapter, title, (tx, id) -> {});
    }

    /** {@code after} runs in the transaction that stores the attempt. */
    Attempt inWorktree(Caller caller, Adapter adapter, String title, BiConsumer<Transaction, String> after) {
        Intent intent = intent(caller, adapter, title);
        // Never adopt changes: there is no user to ask, and a subagent must not move its parent's files.
        AttemptCreator.Spec spec =
                new AttemptCreator.Spec(intent.id(), adapter.defaultAgentId(), null, intent.title(), null, false);
        return repo.attempt(creator.create(caller, spec, tx -> tx.intents().insertUntitled(intent), after)
                .attemptId());
    }

    /** Creates an attempt with no worktree or branch of its own. */
    Attempt inPlace(Caller caller, Adapter adapter, Path checkout, String title) {
        Intent intent = intent(caller, adapter, title);
        return InPlaceAttempts.create(
                repo,
                Git.in(checkout, caller),
                intent,
                adapter.defaultAgentId(),
                null,
                tx -> tx.intents().insertUntitled(intent));
    }

    Optional<Attempt> here(Caller caller) {
        return finder.here(caller);
    }

    private Intent intent(Caller caller, Adapter adapter, String title) {
        String line = Texts.clip(Texts.firstLine(repo.redactor(caller).redact(title)), HookRecorder.MAX_TITLE);
        return IntentService.compose(
                repo,
                caller,
                new IntentService.Draft(
                        line.isBlank() ? adapter.name() + " session" : line,
                        null,
                        adapter.name() + "-session",
                        List.of()));
    }
}
