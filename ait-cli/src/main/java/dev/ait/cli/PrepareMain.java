package dev.ait.cli;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.store.sqlite.SqliteLibrary;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.Build;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import dev.ait.sdk.Connection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Runs once at install time. It unpacks SQLite's native library, then runs typical commands through a daemon in a
 * scratch repository, so that the JVM's class-data archive contains the classes needed at start-up.
 */
public final class PrepareMain {
    private static final List<List<String>> TRAINING_COMMANDS = List.of(
            List.of("init", "--adapter", "shell"),
            List.of("intent", "new", "Rehearse"),
            List.of("attempt", "list"),
            List.of("daemon", "status"),
            List.of("run", "--intent", "Rehearse", "--", "true"),
            List.of("attempt", "show", "--format=text"),
            List.of("attempt", "show", "--json"),
            List.of("query", "name ~ \"a\""),
            List.of("attempt", "promote"),
            List.of("attempt", "--help"));

    private PrepareMain() {}

    public static void main(String[] args) throws IOException {
        Path library = Path.of(args[0]).resolve("native");
        SqliteLibrary.unpack(library);
        Path scratch = ByteStrings.realPath(Files.createTempDirectory("ait-prepare"));
        try {
            SqliteLibrary.locate(library, scratch);
            runTrainingCommands(scratch);
        } finally {
            Disk.delete(scratch);
        }
        System.exit(0);
    }

    private static void runTrainingCommands(Path scratch) throws IOException {
        Map<String, String> env = Map.of(
                "HOME",
                scratch.toString(),
                "PATH",
                System.getenv().getOrDefault("PATH", ""),
                "GIT_CONFIG_NOSYSTEM",
                "1");
        // Its worktrees go beside it.
        Path checkout = Files.createDirectory(scratch.resolve("repo"));
        Git git = Git.in(checkout, new Caller(checkout, env, UserChannel.NONE));
        git.init();
        String root = git.trees().hiddenCommit(git.files().indexTree(), List.of(), "Start");
        git.refs().move("HEAD", null, root, "start");
        RepoLocation location = RepoLocation.find(checkout).orElseThrow();
        RepoLayout.prepare(location);
        CommandTree.warmUp();
        Path socket = scratch.resolve("s");
        Daemon daemon = new Daemon(RepoLayout.of(location.commonDir()));
        daemon.listen(socket, CommandTree::runInDaemon);
        new WarmUp(daemon, socket).rehearse(2, () -> true);
        Request.Client client = new Request.Client(Build.current().text(), List.of("ait"));
        for (List<String> argv : TRAINING_COMMANDS) {
            try (Connection connection = Connection.open(socket)) {
                connection.send(
                        new Request.Command(argv, checkout.toString(), env, Request.Terminal.NONE, client, null));
                Reply reply;
                do {
                    reply = Json.read(requireNonNull(connection.readLine()), Reply.class);
                } while (reply instanceof Reply.Accepted || reply instanceof Reply.Out || reply instanceof Reply.Err);
            }
        }
    }
}
