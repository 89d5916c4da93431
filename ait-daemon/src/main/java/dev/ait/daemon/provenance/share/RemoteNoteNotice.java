package dev.ait.daemon.provenance.share;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.notes.RemoteNotes;
import dev.ait.schema.result.Blame;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Tells the user of a clone without any notes that its remote has some. It asks the remote once, and again only after a
 * fetch.
 */
public final class RemoteNoteNotice {
    /** The last answer: the state of fetching when it was asked for, a line feed, and the remote if that has notes. */
    private static final String ANSWER = "remote_notes";

    private static final Duration FIRST_WAIT = Duration.ofSeconds(2);

    private final Repo repo;
    private final CommitNoteStore notes;
    private final Executor background;

    public RemoteNoteNotice(Repo repo, CommitNoteStore notes, Executor background) {
        this.repo = repo;
        this.notes = notes;
        this.background = background;
    }

    /** Gives the hint if the blame has committed lines of unknown origin. Only the first question is waited for. */
    public void after(Caller caller, Blame blame) {
        if (blame.lines().stream().noneMatch(line -> line.commit() != null && line.origin() == Blame.Origin.UNKNOWN)
                || !notes.all(caller).isEmpty()) {
            return;
        }
        String fetched = RefStamp.ofFetch(repo.layout().commonDir()) + "\n";
        Optional<String> last = answer();
        if (last.isEmpty() || (last.get().endsWith("\n") && !last.get().equals(fetched))) {
            repo.store().update(tx -> tx.setSetting(ANSWER, fetched));
            Caller unattended = new Caller(caller.cwd(), caller.env(), UserChannel.NONE);
            CompletableFuture.runAsync(
                            () -> Log.failures("ask the remote for notes", () -> ask(unattended, fetched)), background)
                    .completeOnTimeout(null, last.isEmpty() ? FIRST_WAIT.toMillis() : 0, TimeUnit.MILLISECONDS)
                    .join();
        }
        answer().map(text -> text.substring(text.indexOf('\n') + 1))
                .filter(remote -> !remote.isEmpty())
                .ifPresent(remote -> caller.user()
                        .hint("%s has records of who wrote which lines; to fetch them: ait share pull"
                                .formatted(remote)));
    }

    private void ask(Caller caller, String fetched) {
        Git git = repo.gitAtCaller(caller);
        new RemoteBranches(git)
                .remoteFor(git.refs().currentBranch().orElse("HEAD"))
                .map(remote -> new RemoteNotes(git, remote, CommitNoteStore.REF))
                .filter(RemoteNotes::exists)
                .ifPresent(remote -> repo.store().update(tx -> tx.setSetting(ANSWER, fetched + remote.displayName())));
    }

    private Optional<String> answer() {
        return repo.store().read(tx -> tx.setting(ANSWER));
    }
}
