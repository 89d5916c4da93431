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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
 * One run or command in a sandboxed worktree. In place of the repository's git directory it sees a private one, which borrows
 * the real objects. Only git inside the sandbox ever reads that, and its commits come out as a pack.
 */
public final class SandboxSession {
    private static final Path REAL_OBJECTS = Path.of("/run/ait/objects");
    private static final Pattern SEEDED = Pattern.compile(
            "HEAD|commondir|gitdir|index|sharedindex\\..*|config\\.worktree|ait-exclude|ait-config|.*_HEAD|MERGE_MSG");
    private static final Pattern OID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    /** Writes HEAD, the index's tree, the stash and the new tips of other branches to /out/tips, and their objects to /out/pack. */
    private static final String EXPORT = """
            set -e
            git rev-parse --verify 'HEAD^{commit}' >/out/tips
            own=$(git rev-parse --git-dir) common=$(git rev-parse --git-common-dir)
            cp "$own/index" /tmp/index && GIT_INDEX_FILE=/tmp/index git write-tree >>/out/tips ||
                git rev-parse 'HEAD^{tree}' >>/out/tips
            git rev-list --walk-reflogs --ignore-missing refs/stash -- >>/out/tips
            for tip in $(git for-each-ref --format='%(objectname)' --no-merged HEAD refs/heads); do
                grep -q "^$tip" "$common/packed-refs" || echo "$tip"
            done >>/out/tips
            { cat /out/tips; echo "^$1"; } | git pack-objects --quiet --revs --local --stdout >/out/pack
            """;

    private final SandboxedWorktree worktree;
    private final Caller caller;
    private final Path directory;

    public SandboxSession(SandboxedWorktree worktree, Caller caller, String id) {
        this.worktree = worktree;
        this.caller = caller;
        this.directory = worktree.directory().resolve("sessions").resolve(id);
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
                "\"$@\"; status=$?; PATH=/usr/bin:/bin rm -rf \"$0\"; exit $status",
                session.directory.toString()));
        argv.addAll(inside.argv());
        return new Program(argv, inside.cwd(), inside.env(), inside.output());
    }

    /** Fills the private git directory from the real one. */
    public SandboxSession open() {
        Git git = Git.in(worktree.top(), caller);
        AsyncResult<String> head = AsyncResult.start(() -> git.run("rev-parse", "--verify", "HEAD"));
        String refs =
                git.run("for-each-ref", "--format=%(objectname) %(refname)", "refs/heads", "refs/tags", "refs/remotes");
        Stream.of("refs", "logs").map(directory::resolve).forEach(Disk::createDirectories);
        Disk.publish(directory.resolve("packed-refs"), refs.isEmpty() ? "" : refs + "\n", "rw-------");
        Disk.publish(directory.resolve("objects/info/alternates"), REAL_OBJECTS + "\n", "rw-------");
        Path real = worktree.gitDir();
        Stream.concat(
                        Disk.list(real).stream()
                                .filter(file -> SEEDED.matcher(String.valueOf(file.getFileName()))
                                        .matches()),
                        Stream.of(real.resolve("info/sparse-checkout")))
                .forEach(file -> copy(file, directory.resolve("own").resolve(real.relativize(file))));
        Disk.publish(directory.resolve("start"), head.get(), "rw-------");
        return this;
    }

    /** A copy of a host's file that the program may change, to no effect outside. */
    public Mount copyOf(Path file) {
        Path copy = directory.resolve("copies").resolve(Ids.sha256(file.toString()));
        copy(RealPaths.of(file), copy);
        return new Mount(Mount.Access.WRITE, copy, file);
    }

    /** Puts the sandbox's prefix before a command, in a session of its own so that it cannot type into the user's terminal. */
    public Program wrap(Program command, List<Mount> more) {
        SandboxRules rules = worktree.rules();
        Map<String, @Nullable String> env = new HashMap<>(command.env());
        Map<String, @Nullable String> all = new HashMap<>(caller.env());
        all.putAll(env);
        List<String> argv = new Bubblewrap(caller).prefix(mounts(command, rules, more), rules.network());
        all.forEach((name, value) -> {
            // These may lead into the worktree, so bubblewrap itself must start without them.
            boolean loadsCode = name.startsWith("LD_") || name.equals("GCONV_PATH");
            if (loadsCode && value != null) {
                argv.addAll(List.of("--setenv", name, value));
            }
            if (loadsCode
                    || (SandboxView.isCredential(name) && !rules.keptVariables().contains(name))) {
                env.put(name, null);
            }
        });
        GitConfig config = new GitConfig(Git.in(worktree.top(), caller));
        Map<String, String> settings = new TreeMap<>(
                Map.of("commit.gpgsign", "false", "tag.gpgsign", "false", "gc.auto", "0", "maintenance.auto", "false"));
        // The file that has the identity may be an included one, which is hidden.
        Stream.of("user.name", "user.email")
                .forEach(key -> config.value(key).ifPresent(value -> settings.put(key, value)));
        Git.addSettings(env, caller, settings);
        // An agent that is started inside must not ask for an attempt of its own.
        env.put("AIT_DISABLE", "1");
        argv.addAll(List.of("--chdir", command.cwd(), "--"));
        argv.addAll(command.argv());
        String terminal = caller.user().terminal().device();
        if (command.output() == Program.Output.PTY && terminal != null) {
            // On a pseudo-terminal of the launcher's it may keep its session, and so job control and changes of size.
            argv.addAll(0, List.of("/bin/sh", "-c", """
                    bwrap=$1; shift
                    [ -t 0 ] && [ -t 1 ] && ! [ /dev/stdin -ef "$0" ] || set -- --new-session "$@"
                    exec "$bwrap" "$@"
                    """, terminal));
        } else {
            argv.add(1, "--new-session");
        }
        return new Program(argv, command.cwd(), env, command.output());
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
        copy(directory.resolve("own/COMMIT_EDITMSG"), worktree.gitDir().resolve("COMMIT_EDITMSG"));
        bringBack();
        return result;
    }

    private List<String> receive(Git git, String start) {
        Path out = directory.resolve("out");
        Disk.delete(out);
        Disk.createDirectories(out);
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

    private List<Mount> mounts(Program command, SandboxRules rules, List<Mount> more) {
        Path common = worktree.commonDir();
        SandboxView view = new SandboxView(caller);
        List<Mount> mounts = view.mounts(rules.overlays());
        Stream.of(command.argv().get(0), "git", caller.user().launcher().get(0))
                .forEach(program -> mounts.addAll(view.installation(program)));
        rules.read().forEach(path -> mounts.add(Mount.read(Path.of(path))));
        rules.write().forEach(path -> mounts.add(Mount.write(Path.of(path))));
        if (common.endsWith(".git")) {
            mounts.add(Mount.read(Disk.parent(common)));
        }
        mounts.removeIf(mount -> mount.target().startsWith(common));
        mounts.add(Mount.empty(common));
        Stream.of("HEAD", "config", "hooks", "info", "shallow")
                .forEach(name -> mounts.add(Mount.read(common.resolve(name))));
        Stream.of("objects", "refs", "logs")
                .forEach(name ->
                        mounts.add(new Mount(Mount.Access.WRITE, directory.resolve(name), common.resolve(name))));
        mounts.addAll(List.of(
                new Mount(Mount.Access.READ, directory.resolve("packed-refs"), common.resolve("packed-refs")),
                new Mount(Mount.Access.READ, common.resolve("objects"), REAL_OBJECTS),
                new Mount(Mount.Access.WRITE, directory.resolve("own"), worktree.gitDir()),
                Mount.write(worktree.top()),
                Mount.read(worktree.top().resolve(".git"))));
        mounts.addAll(more);
        return mounts;
    }

    /** Copies nothing but a regular file. git compares an index's time with those of the files, so the time is kept. */
    private static void copy(Path from, Path to) {
        if (Files.isRegularFile(from, NOFOLLOW_LINKS)) {
            Disk.createDirectories(Disk.parent(to));
            try {
                Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES, StandardCopyOption.REPLACE_EXISTING);
            } catch (IOException e) {
                throw Disk.failure("copy", from, e);
            }
        }
    }
}
