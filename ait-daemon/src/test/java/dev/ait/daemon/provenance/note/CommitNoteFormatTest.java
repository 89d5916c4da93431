package dev.ait.daemon.provenance.note;

import static dev.ait.daemon.provenance.note.SampleNotes.COMMIT;
import static dev.ait.daemon.provenance.note.SampleNotes.RECORDED;
import static dev.ait.daemon.provenance.note.SampleNotes.note;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitNoteFormatTest {
    private static final String TEXT = CommitNoteFormat.write(note(COMMIT, RECORDED, 2));

    @Test
    void writesTheDocumentedFormat() {
        assertThat(TEXT).isEqualTo("""
                {"version":1,"commit":"%s","attempt_id":"attempt","authored":1,"subject":"00000002",\
                "sources":[{"origin":"agent","evidence":"tool"}],\
                "files":[{"path":"a.txt","lines":[[1,2,0]],"prints":[[1,"0000000000000001"]]}]}
                """.formatted(COMMIT));
    }

    @Test
    void aNoteAttributesALineOnlyIfItsFingerprintMatches() {
        CommitNote.File file =
                CommitNoteFormat.read(COMMIT, TEXT).orElseThrow().files().get(0);

        assertThat(file.source(1, 1)).isEqualTo(RECORDED);
        assertThat(file.source(1, 99)).isNull();
    }

    @Test
    void ignoresANoteThatGitCopiedFromAnotherCommit() {
        assertThat(CommitNoteFormat.read("d".repeat(40), TEXT)).isEmpty();
    }

    @Test
    void ignoresUnknownFields() {
        String extended =
                TEXT.replace("\"origin\"", "\"mood\":1,\"origin\"").replace("\"path\"", "\"size\":1,\"path\"");

        assertThat(CommitNoteFormat.read(COMMIT, extended).map(CommitNoteFormat::write))
                .contains(TEXT);
    }

    @Test
    void ofConcatenatedNotesReadsTheBest() {
        String matched = CommitNoteFormat.write(note(COMMIT, RECORDED.matched(), 9));

        assertThat(CommitNoteFormat.read(COMMIT, matched + "\nnot json\n" + TEXT)
                        .map(CommitNoteFormat::write))
                .contains(TEXT);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a.txt|../a.txt",
                "[1,2,0]|[0,2,0]",
                "[1,2,0]|[2,1,0]",
                "[1,2,0]|[1,2,1]",
                "[1,2,0]|[1,99999999,0]",
                "0000000000000001|001",
                "agent|robot"
            })
    void rejectsAMalformedNote(String valid, String malformed) {
        assertThat(CommitNoteFormat.read(COMMIT, TEXT.replace(valid, malformed)))
                .isEmpty();
    }
}
