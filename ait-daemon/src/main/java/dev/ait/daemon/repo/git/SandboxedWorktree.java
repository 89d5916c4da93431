package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Program;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A worktree whose files must not run outside a sandbox. The mark lies in the worktree's real git directory, which no
 * sandbox sees. See docs/internals/sandbox.md.
 */
public record SandboxedWorktree(Path top, Path gitDir) {
    private static final String DIRECTORY = "ait-sandbox";
    private static final String RULES = "rules.json";
    private static final int MAX_LINK_BYTES = 8192;

    /** git starts its children through this script, which keeps them out of nested repositories and their settings. */
    private static final String CHILD_GIT = """
            #!/bin/sh
            case $(pwd -P)/ in "$AIT_GIT_TOP"/?*) exit 0 ;; esac
            PATH=$PATH:%s
            exec "$AIT_GIT" "$@"
            """;

    /**
     * The one whose agent decides what is at a path, also if the path follows a link out of it. The outermost counts,
     * because an agent can imitate a worktree inside its own.
     */
    public static Optional<SandboxedWorktree> around(Path path) {
        Path given = path.toAbsolutePath().normalize();
        Path real = RealPaths.of(path.toAbsolutePath());
        return markedAbove(given)
                .reduce((inner, outer) -> outer)
                .or(() -> real.equals(given)
                        ? Optional.empty()
                        : markedAbove(real).reduce((inner, outer) -> outer))
                .map(found -> new SandboxedWorktree(RealPaths.of(found.top()), found.gitDir()));
    }

    private static Stream<SandboxedWorktree> markedAbove(Path path) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent)
                .flatMap(top -> gitDirOf(top).map(gitDir -> new SandboxedWorktree(top, gitDir)).stream())
                .filter(worktree -> Files.isRegularFile(worktree.directory().resolve(RULES)));
    }

    /** Marks a linked worktree, or renews its rules. */
    public static SandboxedWorktree mark(Path path, Caller caller, SandboxRules rules) {
        RepoLocation location = Git.in(path, caller).files().location();
        SandboxedWorktree worktree = new SandboxedWorktree(RealPaths.of(path), location.gitDir());
        Path script = worktree.directory().resolve("exec/git");
        if (!Disk.exists(script)) {
            String helpers = Git.repository(location.commonDir(), caller).run("--exec-path");
            Disk.publish(script, CHILD_GIT.formatted(Texts.shellWord(helpers)), "rwx------");
        }
        Disk.publish(worktree.directory().resolve(RULES), Json.compact(rules), "rw-------");
        return worktree;
    }

    /** Whether git's record of a repository inside this worktree is one that ait made, and no sandbox can change. */
    public boolean ownsSubmodule(Path directory) {
        return Disk.hasNoLinksBetween(top, directory)
                && gitDirOf(directory)
                        .filter(found -> found.startsWith(gitDir.resolve("modules")))
                        .isPresent();
    }

    Path commonDir() {
        return Disk.parent(Disk.parent(gitDir));
    }

    Path directory() {
        return gitDir.resolve(DIRECTORY);
    }

    SandboxRules rules() {
        return Json.read(Disk.read(directory().resolve(RULES)).orElseThrow(), SandboxRules.class);
    }

    /** Changes a git command for the top of this worktree so that it runs none of the worktree's files. */
    Program disarm(Program git, Caller caller) {
        Map<String, @Nullable String> env = new HashMap<>(git.env());
        Git.addSettings(env, caller, rules().guards());
        // A filter would load code from where PYTHONPATH and its like lead.
        caller.env().forEach((name, value) -> {
            if (value.contains(top.toString()) && !name.startsWith("GIT_") && !env.containsKey(name)) {
                env.put(name, null);
            }
        });
        Stream.of("PATH", "LD_LIBRARY_PATH")
                .forEach(name -> caller.variable(name)
                        .ifPresent(value -> env.put(
                                name,
                                Arrays.stream(value.split(":", -1))
                                        .filter(entry -> entry.startsWith("/") && !holds(entry))
                                        .collect(Collectors.joining(":")))));
        String program = caller.onPath("git")
                .map(Path::toString)
                .filter(file -> !holds(file))
                .findFirst()
                .orElse("/usr/bin/git");
        env.put("GIT_EXEC_PATH", directory().resolve("exec").toString());
        env.put("AIT_GIT", program);
        env.put("AIT_GIT_TOP", top.toString());
        List<String> argv = new ArrayList<>(git.argv());
        argv.set(0, program);
        return new Program(argv, git.cwd(), env, git.output());
    }

    private boolean holds(String entry) {
        Path path = ByteStrings.resolve(top, entry);
        return path.startsWith(top) || RealPaths.of(path).startsWith(top);
    }

    /** Throws if the directory is closed, or an agent could shed the mark by closing its worktree for a moment. */
    static Optional<Path> gitDirOf(Path top) {
        Path link = top.resolve(".git");
        try {
            BasicFileAttributes facts = Files.readAttributes(link, BasicFileAttributes.class);
            if (!facts.isRegularFile() || facts.size() > MAX_LINK_BYTES) {
                return Optional.empty();
            }
            String named = ByteStrings.decode(Files.readAllBytes(link)).replaceFirst("^gitdir:", "");
            return Optional.of(RealPaths.of(ByteStrings.resolve(top, named.strip())));
        } catch (AccessDeniedException e) {
            throw Disk.failure("read", link, e);
        } catch (IOException | IllegalArgumentException none) {
            return Optional.empty();
        }
    }
}
