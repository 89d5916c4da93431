package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.wire.Program;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes packs, and takes in those that were written elsewhere. */
public final class Packs {
    private final Git git;

    public Packs(Git git) {
        this.git = git;
    }

    /** Writes what the tips reach and the {@code known} objects do not. Without {@code deltas}, each object is whole. */
    public void write(Collection<String> tips, Collection<String> known, boolean deltas, OutputStream out) {
        List<String> args = new ArrayList<>(List.of("pack-objects", "--quiet", "--revs", "--stdout"));
        args.addAll(deltas ? List.of("--thin", "--delta-base-offset") : List.of("--window=0", "--no-reuse-delta"));
        git.start(args).finish(revisions(tips, known), out).orThrow();
    }

    /** Whether some of the history's objects may never have been fetched, as in a partial clone. */
    public boolean isPartial() {
        return Disk.list(git.commonDir().resolve("objects/pack")).stream()
                .anyMatch(file -> file.toString().endsWith(".promisor"));
    }

    /**
     * Writes a partial clone's history as far as it is here, and some trees whole. Of the {@code known} commits, the reader is
     * sure to have only their own trees.
     */
    public void writePartial(String tip, Collection<String> trees, Collection<String> known, OutputStream out) {
        String history =
                git.feed(revisions(List.of(tip), known), "rev-list", "--objects", "--missing=allow-any", "--stdin");
        String files = git.feed(
                revisions(
                        trees, known.stream().map(commit -> commit + "^{tree}").toList()),
                "rev-list",
                "--objects",
                "--stdin");
        git.start(List.of("pack-objects", "--quiet", "--delta-base-offset", "--stdout"))
                .finish(
                        Stream.of(history, files)
                                .filter(list -> !list.isEmpty())
                                .map(list -> list + "\n")
                                .collect(Collectors.joining()),
                        out)
                .orThrow();
    }

    /** Stores a pack as it is. */
    public void keep(Path pack) {
        feed(pack, "index-pack", "--stdin", "--fix-thin");
    }

    /** Checks each object of a pack that anyone may have written, and that nothing is missing below the tips. */
    public void unpackUntrusted(Path pack, Collection<String> tips, Collection<String> known) {
        feed(pack, "unpack-objects", "-q", "--strict");
        git.feed(revisions(tips, known), "rev-list", "--objects", "--quiet", "--stdin");
    }

    private static String revisions(Collection<String> tips, Collection<String> known) {
        return Stream.concat(tips.stream(), known.stream().map(oid -> "^" + oid))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private void feed(Path file, String... args) {
        Program reader = git.program(List.of(args));
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", "exec \"$@\" <\"$0\"", file.toString()));
        argv.addAll(reader.argv());
        GitProcess.Result result =
                new GitProcess(new Program(argv, reader.cwd(), reader.env(), reader.output()), git.caller()).finish("");
        new GitProcess.Result(args[0], result.status(), result.output(), result.error()).orThrow();
    }
}
