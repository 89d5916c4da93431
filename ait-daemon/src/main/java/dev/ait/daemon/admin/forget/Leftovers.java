package dev.ait.daemon.admin.forget;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.VerifiedStatus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Finds the places outside ait's own records in which a forgotten attempt's words may still be. */
record Leftovers(Repo repo, Caller caller, Attempt attempt) {
    /** Call this before the attempt's text is erased. */
    List<String> describe() {
        List<String> places = new ArrayList<>();
        if (attempt.workspacePresent()) {
            places.add(
                    "its commits and checkpoints stay while it is open, and their messages may quote a prompt: to erase those too, discard it and forget it again");
        } else if (attempt.verifiedStatus() == VerifiedStatus.PROMOTED) {
            places.add("what it landed stays on %s, where commit messages and the reflog may quote a prompt"
                    .formatted(Refs.shortName(requireNonNullElse(attempt.resultPromotionRef(), "its target"))));
        }
        repo.store().read(tx -> tx.sessions().of(attempt.id())).stream()
                .map(SessionTable.Session::transcriptPath)
                .filter(path -> path != null && Disk.exists(Path.of(path)))
                .distinct()
                .forEach(path -> places.add("the agent has its own transcript: rm " + Texts.shellWord(path)));
        List<String> others = repo.store().read(tx -> tx.erasure().sharingIntent(attempt)).stream()
                .map(Attempt::name)
                .toList();
        if (!others.isEmpty()) {
            places.add("its task is also that of %s: forget those too".formatted(Texts.some(others)));
        }
        if (!new RemoteBranches(repo.git(caller)).tipsOf(attempt.branch()).isEmpty()) {
            places.add("its branch was pushed as %s: delete it on the remote".formatted(attempt.branch()));
        }
        if (repo.store().read(tx -> tx.reviews().hasAny(attempt.id()))) {
            places.add("its review is also in the devlog branch and in the notes on refs/notes/commits");
        }
        Path imported = repo.layout().state().resolve("python-ait");
        if (attempt.workspace().startsWith(repo.layout().ait().resolve("workspaces"))) {
            places.add("the Python ait's records of it are in %s and %s"
                    .formatted(imported, repo.layout().ait()));
        }
        return places;
    }
}
