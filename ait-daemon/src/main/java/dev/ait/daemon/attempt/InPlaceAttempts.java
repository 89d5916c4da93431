package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.provenance.checkpoint.AgentChanges;
import dev.ait.daemon.provenance.checkpoint.Checkpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.store.AttemptTable;
import dev.ait.daemon.repo.store.CheckpointTable.Checkpoint;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Intent;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Attempts that work in the user's own checkout. They have no worktree and no branch, and ait commits nothing for them. */
public final class InPlaceAttempts {
    private final Repo repo;
    private final Checkpoints checkpoints;

    public InPlaceAttempts(Repo repo, Checkpoints checkpoints) {
        this.repo = repo;
        this.checkpoints = checkpoints;
    }

    /**
     * Creates one. On a branch with no commit yet, its base is a hidden, empty one. {@code insertIntent} runs in the same transaction.
     *
     * @param name null to make one from the intent's title
     */
    public static Attempt create(
            Repo repo,
            Git checkout,
            Intent intent,
            String agentId,
            @Nullable String name,
            Consumer<Transaction> insertIntent) {
        GitStatus here = checkout.refs().head();
        String id = Ids.next();
        String head = Optional.ofNullable(here.head())
                .orElseGet(() -> checkout.trees()
                        .hiddenCommit(checkout.trees().treeContaining(Set.of()), List.of(), "No commit yet"));
        return repo.store().write(tx -> {
            if (name != null && tx.attempts().isNameTaken(AttemptNames.requireValid(name))) {
                throw new AitException(ErrorCode.WRONG_STATE, "there already is an attempt '%s'".formatted(name))
                        .hint("choose another name");
            }
            String free = name != null
                    ? name
                    : AttemptNames.firstFree(AttemptNames.slug(intent.title()), tx.attempts()::isNameTaken);
            insertIntent.accept(tx);
            tx.attempts()
                    .insert(new AttemptTable.NewAttempt(
                            id,
                            free,
                            intent.id(),
                            AttemptCreator.requireAgentId(agentId),
                            checkout.directory(),
                            AttemptNames.BRANCH_PREFIX + free,
                            head,
                            here.branch(),
                            Ids.sha256(Ids.token())));
            tx.attempt(id).inPlace().save();
            return tx.attempts().get(id);
        });
    }

    /** Records which files the agent has changed, after a checkpoint of the checkout if one is asked for. */
    Attempt refresh(Caller caller, Attempt attempt, boolean withCheckpoint) {
        if (withCheckpoint && Files.isDirectory(attempt.workspace())) {
            checkpoints.scan(caller, attempt);
        }
        List<Checkpoint> steps = checkpoints.of(attempt.id());
        List<String> changed = new AgentChanges(repo.git(caller), steps).paths();
        return repo.store().write(tx -> {
            if (!steps.isEmpty()) {
                tx.evidence().replaceFiles(attempt.id(), FileKind.CHANGED, changed);
            }
            return AttemptRefresher.updateStatus(tx, attempt.id());
        });
    }

    /**
     * The agent's part of the checkout as it is now. If the checkout has none of it, as on another branch, and no rewind
     * took it back, the part as it was when the agent last wrote.
     */
    AttemptReader.Span span(Caller caller, Attempt attempt) {
        if (!Files.isDirectory(attempt.workspace())) {
            return lastSeen(caller, attempt);
        }
        AttemptReader.Span now = within(
                caller,
                checkpoints.of(attempt.id()),
                AttemptFiles.ofCheckout(Git.in(attempt.workspace(), caller)).snapshot());
        boolean rewound = !repo.store()
                .read(tx -> tx.eventLookup().last(1, attempt.id(), 0, Long.MAX_VALUE, Observation.Kind.REWOUND))
                .isEmpty();
        return rewound || !now.base().equals(now.tree()) ? now : lastSeen(caller, attempt);
    }

    AttemptReader.Span lastSeen(Caller caller, Attempt attempt) {
        List<Checkpoint> steps = checkpoints.of(attempt.id());
        if (steps.isEmpty()) {
            // Release 0.1.0 kept the files that the agent had touched, in checkpoints without an author.
            String last = repo.store()
                    .read(tx ->
                            tx.evidence().files(attempt.id(), FileKind.CHANGED).isEmpty()
                                    ? Optional.<Checkpoint>empty()
                                    : tx.checkpoints().latest(attempt.id()))
                    .map(Checkpoint::treeOid)
                    .orElse(attempt.baseRefOid());
            return new AttemptReader.Span(repo.git(caller).trees(), attempt.baseRefOid(), last);
        }
        return within(caller, steps, steps.get(steps.size() - 1).treeOid());
    }

    private AttemptReader.Span within(Caller caller, List<Checkpoint> steps, String tree) {
        Git git = repo.git(caller);
        return new AttemptReader.Span(
                git.trees(),
                new AgentChanges(git, steps).removeFrom(tree, path -> true).tree(),
                tree);
    }
}
