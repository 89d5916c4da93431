package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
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
import java.util.TreeMap;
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

    /** The one that holds a path. The outermost counts, because an agent can imitate a worktree inside its own. */
    public static Optional<SandboxedWorktree> around(Path path) {
        return markedAbove(RealPaths.of(path.toAbsolutePath())).reduce((inner, outer) -> outer);
    }

    /** Whether a sandboxed agent may decide what is at a path, which includes a link that leads out of its worktree. */
    public static boolean controls(Path path) {
        return markedAbove(path.toAbsolutePath()).findAny().isPresent()
                || around(path).isPresent();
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

    /** Throws if the repository uses a feature that a sandbox would break, or that would run a worktree's files outside it. */
    public static void requireSupported(Git git) {
        Path common = git.commonDir();
        Map<String, Boolean> features = new TreeMap<>(Map.of(
                "reftable", Refs.isReftable(common),
                "submodules", Disk.exists(git.directory().resolve(".gitmodules")),
                "Git LFS", Disk.exists(common.resolve("lfs/objects")),
                "alternates", Disk.exists(common.resolve("objects/info/alternates"))));
        Git.fields(git.query(
                                "config",
                                "-z",
                                "--get-regexp",
                                "^(filter\\..*\\.(clean|smudge|process)|merge\\..*\\.driver|hook\\..*\\.command)$")
                        .orElse(""))
                .stream()
                .map(entry -> entry.split("\n", 2))
                .filter(entry -> entry.length == 2 && !entry[1].matches("true|cat|git-lfs [-a-z %]*"))
                .forEach(entry -> features.put("the git setting " + entry[0], true));
        features.forEach((feature, used) -> {
            if (used) {
                throw new AitException(
                                ErrorCode.WRONG_STATE, "a sandbox cannot be used in a repository with " + feature)
                        .hint("use a clone without it, or run without a sandbox: AIT_SANDBOX=0");
            }
        });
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
        Git.addSettings(env, caller, Git.NO_HOOKS);
        Git.addSettings(env, caller, Map.of("submodule.recurse", "false", "push.recurseSubmodules", "no"));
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
