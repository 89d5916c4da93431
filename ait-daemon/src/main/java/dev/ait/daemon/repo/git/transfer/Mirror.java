package dev.ait.daemon.repo.git.transfer;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.repo.git.CheckoutMove;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Packs;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A worktree at home that follows its copy on a worker. Only the files that the worker changed are written, so a person's
 * edits to other files stay. Nothing but the worktree, its HEAD and new objects can change.
 */
public final class Mirror {
    private final Git git;
    private final Path ownIndex;
    private final long maxBytes;
    private long unpackedBytes;
    private WorkState state;

    /** {@code ownIndex} is a free path, for an index that holds the files as the worker last had them. */
    public Mirror(Git git, WorkState state, Path ownIndex, long maxBytes) {
        this.git = git;
        this.state = state;
        this.ownIndex = ownIndex;
        this.maxBytes = maxBytes;
    }

    public WorkState state() {
        return state;
    }

    /** Writes the objects of the state that a worker with these commits lacks. Returns a commit that reaches them all. */
    public String writePack(List<String> commits, OutputStream out) {
        String asked =
                commits.stream().filter(WorkState::isOid).map(oid -> oid + "\n").collect(Collectors.joining());
        List<String> known = offline()
                .feed(asked, "cat-file", "--batch-check=%(objectname) %(objecttype)")
                .lines()
                .filter(line -> line.endsWith(" commit"))
                .map(line -> line.split(" ", 2)[0])
                .toList();
        String tip = state.head();
        Set<String> trees = new LinkedHashSet<>(List.of(state.index(), state.files()));
        trees.remove(git.trees().of(state.head()));
        for (String tree : trees) {
            tip = git.trees().hiddenCommit(tree, List.of(tip), "Uncommitted changes");
        }
        Packs packs = new Packs(git);
        if (packs.isPartial()) {
            packs.writePartial(tip, List.of(state.index(), state.files()), known, out);
        } else {
            packs.write(List.of(tip), known, true, out);
        }
        return tip;
    }

    /** Takes in a worker's objects. Throws, with a message that names what was sent, unless they are sound and complete. */
    public void receive(Path pack, WorkState next) {
        unpackedBytes += SizeAudit.ofPack(pack, maxBytes - unpackedBytes);
        requireWithinLimit(unpackedBytes);
        try {
            new Packs(offline()).unpackUntrusted(pack, next.objects(), state.objects());
        } catch (AitException e) {
            throw e.hints().contains(Disk.FULL_HINT)
                    ? e
                    : new AitException(ErrorCode.INVALID_INPUT, "objects that are malformed or incomplete", e);
        }
        if (!git.feed(String.join("\n", next.objects()) + "\n", "cat-file", "--batch-check=%(objecttype)")
                .equals("commit\ntree\ntree")) {
            throw new AitException(ErrorCode.INVALID_INPUT, "objects of the wrong kind");
        }
        requireWithinLimit(SizeAudit.ofCheckout(git, state, next, maxBytes));
    }

    /** Moves to a state that has been received. If a person's change is in the way, pins the state and throws. */
    public void moveTo(WorkState next) {
        try {
            if (!next.files().equals(state.files())) {
                git.files().requireClear(state.files(), next.files());
                new CheckoutMove(withOwnIndex(), state.files(), next.files()).perform();
            }
            if (!next.head().equals(state.head())) {
                git.refs().move("HEAD", state.head(), next.head(), "commit: on a host");
            }
            if (!next.index().equals(state.index())) {
                git.files().setIndex(next.index());
            }
        } catch (AitException e) {
            String ref = Refs.BACKUPS + Ids.next();
            git.refs()
                    .move(
                            ref,
                            null,
                            git.trees().hiddenCommit(next.files(), List.of(next.head()), "Work from a host"),
                            "ait: keep a host's work");
            throw e.hints().contains(Disk.FULL_HINT)
                    ? e
                    : new AitException(
                                    ErrorCode.WOULD_OVERWRITE,
                                    "the host's changes collide with changes that were made in %s meanwhile"
                                            .formatted(git.directory()),
                                    e)
                            .hint("the worktree has yours, and this shows the host's: git show " + ref);
        }
        state = next;
    }

    /** In a partial clone, git would ask the remote for any object that a worker names. */
    private Git offline() {
        return git.with("GIT_NO_LAZY_FETCH", "1");
    }

    private void requireWithinLimit(long bytes) {
        if (bytes > maxBytes) {
            throw new AitException(ErrorCode.INVALID_INPUT, "more than %d MiB of files".formatted(maxBytes >> 20));
        }
    }

    private Git withOwnIndex() {
        Git own = git.with("GIT_INDEX_FILE", ownIndex.toString());
        if (!Disk.exists(ownIndex)) {
            // The real index has the files' times, which saves reading them all.
            Path real = git.files().location().gitDir().resolve("index");
            try {
                Files.copy(real, ownIndex, StandardCopyOption.COPY_ATTRIBUTES);
            } catch (IOException e) {
                throw Disk.failure("copy", real, e);
            }
            own.run("read-tree", "--reset", "--no-recurse-submodules", state.files());
        }
        return own;
    }
}
