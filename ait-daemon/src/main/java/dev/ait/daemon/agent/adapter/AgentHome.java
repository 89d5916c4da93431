package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.repo.git.Mount;
import dev.ait.daemon.repo.git.SandboxSession;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an agent needs of its own files in a sandbox. Everything else in its directory starts empty and is discarded.
 *
 * @param settings shown read-only
 * @param copied files that the agent must be able to write, and of which it gets copies
 * @param logins files that it may really change, as a refreshed token replaces the old one
 * @param conversations where it keeps transcripts. The attempt has a directory of its own there
 */
public record AgentHome(List<Path> settings, List<Path> copied, List<Path> logins, Optional<Path> conversations) {
    public static final AgentHome NONE = new AgentHome(List.of(), List.of(), List.of(), Optional.empty());

    /** {@code settings} are names in the directory, separated by spaces. */
    public static AgentHome in(Path directory, String settings, List<Path> copied, String login, String conversations) {
        return new AgentHome(
                below(directory, settings),
                copied,
                List.of(directory.resolve(login)),
                Optional.of(directory.resolve(conversations)));
    }

    /** The paths of these names, which are separated by spaces. */
    public static List<Path> below(Path directory, String names) {
        return Arrays.stream(names.split(" ")).map(directory::resolve).toList();
    }

    /** All but the conversations. */
    public List<Mount> mounts(SandboxSession session) {
        return Stream.of(
                        settings.stream().map(Mount::read),
                        copied.stream().map(session::copyOf),
                        logins.stream().map(Mount::write))
                .flatMap(each -> each)
                .toList();
    }
}
