package dev.ait.daemon.support;

import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.schema.result.Attempt;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A base for tests in which a person and an agent edit the same file, the numbers from 1 to 10. */
public abstract class BesideTheAgent {
    protected static final String NUMBERS = "sub/numbers.txt";

    @RegisterExtension
    protected final TestRepo repo = new TestRepo();

    /** The file with some numbers replaced, each given as in {@code "2=mine"}. */
    protected static String numbers(String... edits) {
        List<String> lines = new ArrayList<>(
                IntStream.rangeClosed(1, 10).mapToObj(String::valueOf).toList());
        for (String edit : edits) {
            String[] parts = edit.split("=", 2);
            lines.set(Integer.parseInt(parts[0]) - 1, parts[1]);
        }
        return String.join("\n", lines) + "\n";
    }

    protected TestRun wrapped() {
        return TestRun.wrapped(repo).prompt("Work on it");
    }

    protected List<String> diff(Attempt attempt) {
        return repo.services().reader.span(repo.caller(), repo.reload(attempt)).stat().stream()
                .map(file -> "%s +%d -%d".formatted(file.path(), file.insertions(), file.deletions()))
                .toList();
    }

    protected String committed(String revisionAndPath) {
        return repo.checkout.git("show", revisionAndPath) + "\n";
    }

    protected static List<String> status(Dir directory) {
        return directory
                .git("status", "--porcelain", "--branch", "-uall")
                .lines()
                .skip(1)
                .toList();
    }

    protected void undo() {
        repo.services().undoer.undo(repo.caller(), null);
    }

    protected void promoteWithMine(Attempt attempt, PromoteStrategy strategy) {
        repo.services()
                .promoter
                .promote(
                        repo.caller(),
                        attempt.id(),
                        new Promoter.Options(null, strategy, null, null, false, false, true));
    }
}
