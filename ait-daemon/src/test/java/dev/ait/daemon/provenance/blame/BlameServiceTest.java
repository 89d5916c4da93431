package dev.ait.daemon.provenance.blame;

import static dev.ait.daemon.provenance.Blames.attributed;
import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ait.daemon.provenance.Blames;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.wire.ProgramResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BlameServiceTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void knowsUncommittedLinesInAWorktreeAndKeepsThemInASha256Repository() {
        repo.checkout.sh("rm -rf .git; git init -q --object-format=sha256; git add -A; git commit -qm Start");
        String file = "new é.txt";
        Attempt attempt = repo.agent("draft").edit(file, "drafted\n").finish(new ProgramResult(1, false, null, null));
        Dir worktree = repo.worktree(attempt);
        worktree.write(file, "drafted\ntyped\n");

        assertThat(attributed(repo, worktree, file))
                .containsExactly("drafted: agent tool Edit", "typed: human attempt");
        assertThat(repo.services()
                        .blame
                        .blame(repo.caller(worktree), file, null)
                        .lines())
                .extracting(Blame.Line::commit)
                .containsOnlyNulls();
        repo.promote(attempt);
        assertThat(attributed(repo, file)).containsExactly("drafted: agent tool Edit", "typed: human attempt");
    }

    @Test
    void aFileNamedLikeARangeIsBlamedWhole() {
        repo.checkout.commit("hello.txt:1", "first\nsecond\n");

        assertThat(Blames.of(repo, "hello.txt:1").lines())
                .extracting(Blame.Line::text)
                .containsExactly("first", "second");
    }

    @Test
    void aRangeThatRunsBackwardsIsRefused() {
        assertRefused(ErrorCode.USAGE, () -> Blames.of(repo, "sub/numbers.txt:5-2"), "lowest first");
    }

    @Test
    void aRepeatedBlameSeesNewEditsAndNewNotes() {
        assertThat(attributed(repo, "hello.txt")).isEmpty();

        repo.checkout.git(
                "notes",
                "--ref=ai",
                "add",
                "-m",
                "hello.txt\n  h_1 1\n---\n{\"schema_version\": \"authorship/3.0.0\"}");
        assertThat(attributed(repo, "hello.txt")).containsExactly("hello: human imported");

        repo.checkout.write("hello.txt", "howdy\n");
        assertThat(Blames.of(repo, "hello.txt").lines())
                .extracting(Blame.Line::text, Blame.Line::origin)
                .containsExactly(tuple("howdy", Blame.Origin.UNKNOWN));
    }
}
