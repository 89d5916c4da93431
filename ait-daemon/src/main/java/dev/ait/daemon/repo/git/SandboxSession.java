package dev.ait.daemon.repo.git;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run or command in a sandboxed worktree. It sees a {@link PrivateGitDirectory}, from which its commits come out as a
 * pack.
 */
public final class SandboxSession {
    private static final Pattern OID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    /** Writes HEAD, the index's tree, the stash and the new tips of other branches to /out/tips, and their objects to /out/pack. */
    private static final String EXPORT = """
            set -e
            PATH=$PATH:/usr/bin:/bin
            git rev-parse --verify 'HEAD^{commit}' >/out/tips
            cp "$(git rev-parse --git-dir)/index" /out/index && GIT_INDEX_FILE=/out/index git write-tree >>/out/tips ||
                git rev-parse 'HEAD^{tree}' >>/out/tips
            git rev-list --walk-reflogs --ignore-missing refs/stash -- >>/out/tips
            for tip in $(git for-each-ref --format='%(objectname)' --no-merged HEAD refs/heads); do
                grep -q "^$tip" /out/known || echo "$tip"
            done >>/out/tips
            { cat /out/tips; echo "^$1"; } | git pack-objects --quiet --revs --local --stdout >/out/pack
            """;

    private final SandboxedWorktree worktree;
    private final Caller caller;
    private final Path directory;
    private final PrivateGitDirectory gitDirectory;
    private final Map<String, String> settings = new TreeMap<>(
            Map.of("commit.gpgsign", "false", "tag.gpgsign", "false", "gc.auto", "0", "maintenance.auto", "false"));

    public SandboxSession(SandboxedWorktree worktree, Caller caller, String id) {
        this.worktree = worktree;
        this.caller = caller;
        this.directory = worktree.directory().resolve("sessions").resolve(id);
        this.gitDirectory = new PrivateGitDirectory(worktree, directory.resolve("git"));
    }

    /** Sandboxes a command whose commits are not wanted. What it needs is deleted when it ends. */
    public static Program once(
            SandboxedWorktree worktree, Caller caller, Program command, Function<SandboxSession, List<Mount>> more) {
        SandboxSession session = new SandboxSession(worktree, caller, Ids.next()).open();
        Program inside = session.wrap(command, more.apply(session));
        // The shell is also a parent that lasts: bubblewrap ends when the thread that started it does.
        List<String> argv = new ArrayList<>(List.of(
                "/bin/sh",
                "-c",
                "\"$@\"; status=$?; PATH=/usr/bin:/bin; chmod -R u+rwX \"$0\"; rm -rf \"$0\"; exit $status",
                session.directory.toString()));
        argv.addAll(inside.argv());
        return new Program(argv, inside.cwd(), inside.env(), inside.output());
    }

    /** Fills the private git directory from the real one. */
    public SandboxSession open() {
        Git git = Git.in(worktree.top(), caller);
        AsyncResult<String> head = AsyncResult.start(() -> git.run("rev-parse", "--verify", "HEAD"));
        AsyncResult<String> refs = AsyncResult.start(() -> git.run(
                "for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/tags", "refs/remotes"));
        AsyncResult<GitConfig> config = AsyncResult.start(() -> new GitConfig(git));
        gitDirectory.fill();
        String known = refs.get().isEmpty() ? "" : refs.get() + "\n";
        gitDirectory.setRefs(git, known, head.get());
        Disk.publish(directory.resolve("known"), known, "rw-------");
        Disk.publish(directory.resolve("start"), head.get(), "rw-------");
        // The file that has the identity may be an included one, which is hidden.
        Stream.of("user.name", "user.email")
                .forEach(key -> config.get().value(key).ifPresent(value -> settings.put(key, value)));
        return this;
    }

    /** A directory with a copy of a host's file. A file that is mounted by itself could not be replaced by a rename. */
    public Mount copyOf(Path file) {
        Path parent = Disk.parent(file);
        Path copies = directory.resolve("copies").resolve(Ids.sha256(parent.toString()));
        PrivateGitDirectory.copy(RealPaths.of(file), copies.resolve(parent.relativize(file)));
        return new Mount(Mount.Access.WRITE, copies, parent);
    }

    /** Puts the sandbox's prefix before a command. */
    public Program wrap(Program command, List<Mount> more) {
        SandboxRules rules = worktree.rules();
        SandboxTool tool = SandboxTool.of(caller, rules.command(), directory);
        List<Mount> mounts = tool.system(
                List.of(command.argv().get(0), "git", caller.user().launcher().get(0)), rules.overlays());
        addRepository(mounts, rules);
        mounts.forEach(mount -> gitDirectory.requireNoLinkAt(mount.target()));
        mounts.addAll(more);
        Map<String, @Nullable String> env = new HashMap<>(command.env());
        Git.addSettings(env, caller, settings);
        // An agent that is started inside must not ask for an attempt of its own.
        env.put("AIT_DISABLE", "1");
        return tool.wrap(
                new Program(command.argv(), command.cwd(), env, command.output()),
                mounts,
                rules.network(),
                name -> SandboxView.isCredential(name) && !rules.keptVariables().contains(name));
    }

    /**
     * After the program has ended: moves the worktree's real HEAD and index to the private ones, and deletes the session.
     * Commits that HEAD does not reach are kept on backup refs. If this throws, the session stays.
     */
    public void bringBack() {
        String start = Disk.read(directory.resolve("start")).orElse(null);
        if (start == null) {
            return;
        }
        Git git = Git.in(worktree.top(), caller);
        List<String> tips = receive(git, start);
        gitDirectory.bringBackLargeFiles();
        List<String> aside = new ArrayList<>(tips.subList(2, tips.size()));
        String head = tips.get(0);
        if (git.refs().resolve("HEAD").equals(Optional.of(start))) {
            if (!head.equals(start)) {
                git.refs().move("HEAD", start, head, "commit: in the sandbox");
            }
            git.run("read-tree", "--reset", tips.get(1));
        } else if (!head.equals(start)) {
            aside.add(head);
        }
        for (String tip : new LinkedHashSet<>(aside)) {
            String ref = Refs.BACKUPS + Ids.next();
            git.refs().move(ref, null, tip, "ait: keep a commit from the sandbox");
            caller.user().warn("a branch or stash from the sandbox is not part of the attempt, and is kept as " + ref);
        }
        Disk.delete(directory);
    }

    /** Runs {@code git commit} with its hooks, and leaves the message where git outside would have. */
    GitProcess.Result commit(Program git) {
        GitProcess.Result result = new GitProcess(wrap(git, List.of()), caller).finish("");
        gitDirectory.bringBack("COMMIT_EDITMSG");
        bringBack();
        return result;
    }

    private List<String> receive(Git git, String start) {
        Path out = directory.resolve("out");
        Disk.delete(out);
        Disk.createDirectories(out);
        PrivateGitDirectory.copy(directory.resolve("known"), out.resolve("known"));
        Map<String, @Nullable String> env = new HashMap<>(git.armed(List.of()).env());
        Git.addSettings(env, caller, Git.NO_HOOKS);
        Program export = new Program(
                List.of("/bin/sh", "-c", EXPORT, "ait", start), worktree.top().toString(), env, Program.Output.INHERIT);
        GitProcess.Result result = new GitProcess(
                        wrap(export, List.of(new Mount(Mount.Access.WRITE, out, Path.of("/out")))), caller)
                .finish("");
        Path list = out.resolve("tips");
        Path pack = out.resolve("pack");
        List<String> tips = result.ok()
                        && Stream.of(list, pack).allMatch(file -> Files.isRegularFile(file, NOFOLLOW_LINKS))
                        && list.toFile().length() < 65536
                ? Disk.read(list).orElse("").lines().toList()
                : List.of();
        if (tips.size() < 2 || !tips.stream().allMatch(OID.asMatchPredicate())) {
            throw new AitException(
                            ErrorCode.GIT_FAILED,
                            "the commits that were made in the sandbox cannot be read: "
                                    + Texts.firstLine(result.error()))
                    .hint("the files are in the worktree, and 'ait attempt commit' commits them");
        }
        new Packs(git).unpackUntrusted(pack, tips, List.of(start));
        return tips;
    }

    private void addRepository(List<Mount> mounts, SandboxRules rules) {
        Path common = worktree.commonDir();
        rules.read().forEach(path -> mounts.add(Mount.read(Path.of(path))));
        rules.write().forEach(path -> mounts.add(Mount.write(Path.of(path))));
        if (common.endsWith(".git")) {
            mounts.add(Mount.read(Disk.parent(common)));
        }
        mounts.removeIf(mount -> mount.target().startsWith(common));
        mounts.addAll(gitDirectory.mounts());
        mounts.add(Mount.write(worktree.top()));
        mounts.add(Mount.read(worktree.top().resolve(".git")));
    }
}
