package dev.ait.cli.support;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.RunResult;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs programs in one directory with one environment. It is immutable: {@link #in} and {@link #with} return copies.
 */
public record Shell(Sandbox box, Path dir, Map<String, String> env, List<String> prefix) {
    public Shell in(Path directory) {
        return new Shell(box, directory, env, prefix);
    }

    public Shell in(String directory) {
        return in(dir.resolve(directory));
    }

    /** A null value removes the variable. */
    public Shell with(String variable, String value) {
        Map<String, String> changed = new HashMap<>(env);
        changed.compute(variable, (name, old) -> value);
        return new Shell(box, dir, changed, prefix);
    }

    public Shell withFirstOnPath(Path directory) {
        return with("PATH", directory + ":" + env.get("PATH"));
    }

    public CommandResult ait(String... args) {
        return run(Stream.concat(Stream.of("ait"), Stream.of(args)).toArray(String[]::new));
    }

    /** Runs git, which must succeed. */
    public String git(String... args) {
        return run(Stream.concat(Stream.of("git"), Stream.of(args)).toArray(String[]::new))
                .text();
    }

    public CommandResult sh(String script) {
        return run("sh", "-c", script);
    }

    public CommandResult run(String... argv) {
        return start(argv).finish();
    }

    /** Its stdin stays open until {@link RunningProcess#finish}. The sandbox ends it if the test does not. */
    public RunningProcess start(String... argv) {
        // env looks the program up on this shell's PATH, not on the test's own.
        List<String> command = Stream.of(prefix, List.of("/usr/bin/env"), List.of(argv))
                .flatMap(List::stream)
                .toList();
        return box.adopt(new RunningProcess(command, dir, env, box.scratch()));
    }

    /** Runs a script in a new attempt of that name, and returns the attempt. */
    public Attempt attempt(String name, String script) {
        return ait("run", "--name", name, "--intent", "Try " + name, "--", "sh", "-c", script)
                .as(RunResult.class)
                .attempt()
                .attempt();
    }

    public AttemptDetail show(String attempt) {
        return ait("attempt", "show", attempt).ok().as(AttemptDetail.class);
    }

    public String head() {
        return git("rev-parse", "HEAD");
    }

    /** Writes a file, commits it alone, and returns the commit. */
    public String commit(String path, String content) {
        write(path, content);
        git("add", "--", path);
        git("commit", "-qm", "Write " + path, "--", path);
        return head();
    }

    public Path write(String path, String content) {
        Disk.publish(dir.resolve(path), content, "rw-r--r--");
        return dir.resolve(path);
    }

    /** Writes an executable shell script. */
    public Path script(String path, String body) {
        Disk.publish(dir.resolve(path), "#!/bin/sh\n" + body + "\n", "rwxr-xr-x");
        return dir.resolve(path);
    }

    public String read(String path) {
        return Disk.read(dir.resolve(path)).orElseThrow(() -> new AssertionError("there is no " + dir.resolve(path)));
    }

    public boolean has(String path) {
        return Disk.exists(dir.resolve(path));
    }
}
