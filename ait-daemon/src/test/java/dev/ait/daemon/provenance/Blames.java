package dev.ait.daemon.provenance;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Blame;
import java.util.List;

/** Reads blame in a form that is short to assert on. */
public final class Blames {
    private Blames() {}

    public static Blame of(TestRepo repo, String target) {
        return repo.services().blame.blame(repo.caller(), target, null);
    }

    /** Each line of a file in the checkout that has a known origin, as {@code text: origin evidence tool}. */
    public static List<String> attributed(TestRepo repo, String path) {
        return attributed(repo, repo.checkout, path);
    }

    public static List<String> attributed(TestRepo repo, Dir directory, String path) {
        return repo.services().blame.blame(repo.caller(directory), path, null).lines().stream()
                .filter(line -> line.origin() != Blame.Origin.UNKNOWN)
                .map(line -> "%s: %s %s %s"
                        .formatted(
                                line.text().strip(),
                                line.origin().text(),
                                line.evidence().text(),
                                requireNonNullElse(line.tool(), ""))
                        .strip())
                .toList();
    }
}
