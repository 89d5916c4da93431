package dev.ait.daemon.memory;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.MemoryNote;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MemoryNotesTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final TestMemory memory = new TestMemory(repo);

    @Test
    void everyKindOfSecretInAnEnvFileIsRedactedOnItsOwn() {
        repo.checkout.write(".env", """
                DATABASE_URL=postgres://u:urlPwValue66@h/db
                SMTP_PASSWORD=correct horse battery # mail
                D_SECRET="first-half
                second-half"
                THING=p4ssW0rdzzTop99
                MODE=development
                """);

        memory.add("urlPwValue66, correct horse battery, second-half, p4ssW0rdzzTop99, development");

        assertThat(memory.list())
                .extracting(MemoryNote::body)
                .containsExactly("[REDACTED], ".repeat(4) + "development");
    }

    @Test
    void valuesOfCopiedEnvironmentFilesAreNeverStoredEvenAfterARestart() {
        repo.checkout.commit(".gitignore", "*.env\n");
        repo.checkout.commit(".ait.toml", "[worktree]\ncopy_files = [\"*.env\"]\n");
        repo.checkout.write("sub/app.env", "export DB_PASSWORD='plain words here'\nMODE=development\n");

        Attempt attempt = repo.attempt(
                "print", ". sub/app.env; printf 'got plain wo'; printf '%s %s\\n' \"${DB_PASSWORD#plain wo}\" $MODE");
        repo.restart();
        memory.add("It is plain words here");

        assertThat(Json.compact(repo.services().reader.logs(attempt.id()))).contains("got [REDACTED] development");
        assertThat(memory.list()).extracting(MemoryNote::body).containsExactly("It is [REDACTED]");
    }

    @Test
    void aNoteIsAboutOnlyTheCommittedFilesThatItNames() {
        repo.checkout.write("untracked.txt", "x\n");

        assertThat(memory.add("See untracked.txt, absent.txt and sub/numbers.txt.")
                        .files())
                .containsExactly("sub/numbers.txt");
    }

    @Test
    void aNoteIsRemovedByPartOfItsIdButNotByTooShortAPart() {
        String id = memory.add("Avatars are square").id();
        MemoryNotes notes = repo.services().memory.notes;

        assertRefused(
                ErrorCode.NOT_FOUND,
                () -> notes.remove(repo.caller(), id.substring(id.length() - 3)),
                "there is no note");
        assertThat(memory.list()).hasSize(1);

        notes.remove(repo.caller(), id.substring(id.length() - 4));
        assertThat(memory.list()).isEmpty();
    }
}
