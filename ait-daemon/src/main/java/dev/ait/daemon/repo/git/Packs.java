package dev.ait.daemon.repo.git;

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
