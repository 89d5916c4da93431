package dev.ait.daemon.provenance.note;

import static dev.ait.daemon.provenance.note.SampleNotes.COMMIT;
import static dev.ait.daemon.provenance.note.SampleNotes.RECORDED;
import static dev.ait.daemon.provenance.note.SampleNotes.note;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.schema.result.Blame;
import org.junit.jupiter.api.Test;

class GitAiFormatTest {
    private static final String PERSON = "Test User <user@example.com>";

    @Test
    void addsOnlyTheLinesThatTheExistingNoteLacks() {
        String existing = "a.txt\n  h_1 2\n---\n{\"schema_version\": \"authorship/3.0.0\"}";

        String text =
                GitAiFormat.write(note(COMMIT, RECORDED, 3), existing, PERSON).orElseThrow();

        assertThat(GitAiFormat.read(text).orElseThrow())
                .hasEntrySatisfying(
                        "a.txt",
                        file -> assertThat(file.ranges())
                                .extracting(
                                        FileSources.Range::to,
                                        range -> range.source().origin())
                                .containsExactly(
                                        tuple(1, Blame.Origin.AGENT),
                                        tuple(2, Blame.Origin.HUMAN),
                                        tuple(3, Blame.Origin.AGENT)));
    }

    @Test
    void doesNotOverwriteANoteOfAnotherSchema() {
        String existing = "a.txt\n  h_1 2\n---\n{\"schema_version\": \"authorship/4.0.0\"}";

        assertThat(GitAiFormat.write(note(COMMIT, RECORDED, 3), existing, PERSON))
                .isEmpty();
    }
}
