package dev.ait.daemon.provenance.note;

import static dev.ait.daemon.provenance.note.SampleNotes.RECORDED;
import static dev.ait.daemon.provenance.note.SampleNotes.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Blame;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CommitNoteStoreTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void aRecordedNoteReplacesALargerMatchedOneButNotTheReverse() {
        assertThat(save(RECORDED.matched(), 9)).isOne();
        assertThat(save(RECORDED, 1)).isOne();
        assertThat(save(RECORDED.matched(), 9)).isZero();

        assertThat(stored()).containsExactly(new FileSources.Range(0, 1, RECORDED));
    }

    @Test
    void ofOtherwiseEqualNotesTheOneWithPromptsIsKept() {
        save(RECORDED, 1);
        save(RECORDED.withPrompt("Greet"), 1);
        save(RECORDED, 1);

        assertThat(stored()).containsExactly(new FileSources.Range(0, 1, RECORDED.withPrompt("Greet")));
    }

    @Test
    void inATieTheStoredNoteStays() {
        save(RECORDED, 1);

        assertThat(save(LineSource.bare(Blame.Origin.HUMAN, Blame.Evidence.ATTEMPT), 1))
                .isZero();
        assertThat(stored()).containsExactly(new FileSources.Range(0, 1, RECORDED));
    }

    @Test
    void aNoteOfALaterVersionIsNotOverwritten() {
        repo.checkout.git("notes", "--ref=ait", "add", "-m", "{\"version\":2}");

        assertThat(save(RECORDED, 1)).isZero();
        assertThat(repo.checkout.git("notes", "--ref=ait", "show")).isEqualTo("{\"version\":2}");
    }

    @Test
    void manyNotesAreDroppedFromMemoryWhenUnusedAndReadAgainWhenNeeded() {
        CommitNoteStore store = new CommitNoteStore(repo.services().repo);
        save(RECORDED, (int) NoteCache.MAX_RESTING_BYTES / 4);
        Map<String, CommitNote> first = store.all(repo.caller());

        repo.clock.advance(NoteCache.UNUSED.multipliedBy(2).dividedBy(3));
        assertThat(store.releaseIfUnused()).isFalse();
        assertThat(store.all(repo.caller())).isSameAs(first);
        repo.clock.advance(NoteCache.UNUSED.multipliedBy(2).dividedBy(3));
        assertThat(store.releaseIfUnused()).isFalse();
        repo.clock.advance(NoteCache.UNUSED.multipliedBy(2).dividedBy(3));
        assertThat(store.releaseIfUnused()).isTrue();

        assertThat(store.all(repo.caller())).isNotSameAs(first).containsOnlyKeys(repo.checkout.head());
    }

    @Test
    void aFewNotesStayInMemory() {
        CommitNoteStore store = new CommitNoteStore(repo.services().repo);
        save(RECORDED, 1);
        Map<String, CommitNote> first = store.all(repo.caller());

        repo.clock.advance(Duration.ofDays(1));
        store.releaseIfUnused();

        assertThat(store.all(repo.caller())).isSameAs(first);
    }

    private int save(LineSource source, int lines) {
        return new CommitNoteStore(repo.services().repo)
                .save(repo.caller(), List.of(note(repo.checkout.head(), source, lines)), null);
    }

    private Collection<FileSources.Range> stored() {
        return new CommitNoteStore(repo.services().repo)
                .all(repo.caller()).values().stream()
                        .flatMap(note -> note.files().get(0).authors().ranges().stream())
                        .toList();
    }
}
