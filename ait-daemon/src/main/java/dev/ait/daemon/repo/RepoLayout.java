package dev.ait.daemon.repo;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.DaemonStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import org.jspecify.annotations.Nullable;

/**
 * Where ait keeps things for one repository.
 *
 * @param root the main checkout, or for a bare repository the directory that holds {@code .ait}
 */
public record RepoLayout(Path commonDir, Path root) {
    private static final String ROOT_FILE = "root";

    /** The layout of a repository whose state directory exists. */
    public static RepoLayout of(Path commonDir) {
        Path root = commonDir.endsWith(".git")
                ? Disk.parent(commonDir)
                : Disk.read(commonDir.resolve("ait").resolve(ROOT_FILE))
                        .map(note -> commonDir.resolve(note).normalize())
                        .filter(Files::isDirectory)
                        .orElse(commonDir);
        return new RepoLayout(commonDir, root);
    }

    /** The layout that a repository has, or would get. Writes nothing. */
    public static RepoLayout at(RepoLocation location) {
        Path checkout = location.checkout();
        return checkout != null && location.gitDir().equals(location.commonDir())
                ? new RepoLayout(location.commonDir(), checkout)
                : of(location.commonDir());
    }

    /** Creates the state directory. A launcher starts the daemon only if it exists. */
    public static void prepare(RepoLocation location) {
        Path state = location.stateDir();
        try {
            if (!Files.isDirectory(state)) {
                requireOwn(location.commonDir(), state);
            }
            Files.createDirectories(
                    state, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (IOException e) {
            throw Disk.failure("create", state, e);
        }
        Path checkout = location.checkout();
        if (checkout != null
                && location.gitDir().equals(location.commonDir())
                && !location.commonDir().endsWith(".git")) {
            // In a submodule or with a separate git directory, nothing else records where the checkout is.
            Disk.publish(
                    state.resolve(ROOT_FILE),
                    location.commonDir().relativize(checkout).toString(),
                    "rw-------");
        }
    }

    /** Only its owner can use a state directory, so one that {@code sudo ait} made would lock the repository's owner out. */
    private static void requireOwn(Path commonDir, Path state) throws IOException {
        UserPrincipal owner = Files.getOwner(commonDir);
        if (!owner.getName().equals(System.getProperty("user.name")) && !ownsNewFiles(owner, commonDir)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "%s belongs to another user, %s".formatted(commonDir, owner.getName()))
                    .hint("run ait as that user, or work in a clone of your own")
                    .hint("if only you will use ait here, as in a container: mkdir -m 700 "
                            + Texts.shellWord(state.toString()));
        }
    }

    /** A user may have no name, and some file systems give all files one owner. */
    private static boolean ownsNewFiles(UserPrincipal owner, Path directory) throws IOException {
        if (!Files.isWritable(directory)) {
            return false;
        }
        Path probe = Files.createTempFile(directory, "ait-probe", null);
        try {
            return Files.getOwner(probe).equals(owner);
        } finally {
            Files.delete(probe);
        }
    }

    public Path state() {
        return commonDir.resolve("ait");
    }

    public Path database() {
        return state().resolve("state.sqlite3");
    }

    public Path socket() {
        return state().resolve(RepoLocation.SOCKET);
    }

    public Path daemonLock() {
        return state().resolve("daemon.lock");
    }

    public Path log() {
        return state().resolve("daemon.log");
    }

    public Path spool() {
        return state().resolve("spool");
    }

    public Path trace(String attemptId) {
        return state().resolve("traces").resolve(attemptId + ".txt");
    }

    public Path runLock(String runId) {
        return state().resolve("runs").resolve(runId);
    }

    /** Exists for an attempt that is sandboxed, and holds its agents' conversations. */
    public Path sandbox(String attemptId) {
        return state().resolve("sandboxes").resolve(attemptId);
    }

    /** Where an attempt keeps the conversations that an agent has had in its sandbox. */
    public Path conversations(String attemptId, String adapter) {
        return sandbox(attemptId).resolve(adapter);
    }

    /** Exists for an attempt that works on other machines, and holds what home knows of that. */
    public Path hosted(String attemptId) {
        return state().resolve("hosted").resolve(attemptId);
    }

    /** A hosted attempt's copies of its agents' transcripts. */
    public Path hostedTranscripts(String attemptId) {
        return hosted(attemptId).resolve("transcripts");
    }

    /** Has a directory for each run that has a channel of its own. The run sees it in place of {@link #state}. */
    public Path channels() {
        return state().resolve("channels");
    }

    /** Files that ait hands to an agent, such as its hook definitions. */
    public Path agentFiles(String adapter) {
        return state().resolve("agents").resolve(adapter);
    }

    public Path ait() {
        return root.resolve(".ait");
    }

    public Path socketLink() {
        return ait().resolve(RepoLocation.SOCKET);
    }

    public Path pidFile() {
        return ait().resolve("daemon.pid");
    }

    public Path bin() {
        return ait().resolve("bin");
    }

    /** A link to the worktrees in the {@link AttemptHome}, or the directory in which 0.1.0 kept them. */
    public Path worktrees() {
        return ait().resolve("worktrees");
    }

    /** Returns an unused path to which a file that is in ait's way can be moved. */
    public Path setAside(String name) {
        return ait().resolve("set-aside").resolve(name + "." + Ids.next());
    }

    /** Where 0.1.0 kept the trash, and where it waits after {@code ait deinit}. */
    public Path trash() {
        return ait().resolve("trash");
    }

    public DaemonStatus daemonStatus(boolean running, @Nullable Long pid, @Nullable String build) {
        return new DaemonStatus(
                running, pid, build, socketLink().toString(), pidFile().toString(), log().toString());
    }
}
