package dev.ait.daemon.repo.git.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.support.TestRepo;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GitNotesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Git git = Git.in(repo.checkout.path(), repo.caller());

    @Test
    void anUpdateThatLosesARaceKeepsTheOtherWritersNote() {
        GitNotes notes = new GitNotes(git, "refs/notes/test");
        String first = repo.checkout.head();
        String second = repo.checkout.commit("a", "a\n");

        notes.update("Add a note", null, listing -> {
            if (listing.tip() == null) {
                repo.checkout.git("notes", "--ref=test", "add", "-m", "theirs", first);
            }
            return Map.of(second, "ours\n");
        });

        assertThat(notes.read(notes.list(), List.of(first, second)))
                .isEqualTo(Map.of(first, "theirs\n", second, "ours\n"));
    }
}
