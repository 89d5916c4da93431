package dev.ait.daemon.attempt.hosted;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.project.UserCommand;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the caller's {@code gh}. It picks the repository from the checkout's remotes, and has the credentials. */
public final class GitHubCli {
    private static final String ALLOW_COLOURS = "--allow-escape-sequences";
    private static final Map<String, String> PLAIN =
            Map.of("GH_FORCE_TTY", "", "CLICOLOR_FORCE", "0", "GH_PROMPT_DISABLED", "1");

    private final Caller caller;
    private final RepoLayout layout;
    private final Duration timeout;

    public GitHubCli(Caller caller, RepoLayout layout) {
        this(caller, layout, Duration.ofMinutes(2));
    }

    public GitHubCli(Caller caller, RepoLayout layout, Duration timeout) {
        this.caller = caller;
        this.layout = layout;
        this.timeout = timeout;
    }

    public static void requireInstalled(Caller caller) {
        if (caller.onPath("gh").findAny().isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "gh is not on PATH")
                    .hint("install GitHub's command-line tool, and run 'gh auth login'");
        }
    }

    public JsonNode json(String... args) {
        // An outcome keeps only the end of a long output, and a very long line arrives in pieces.
        StringBuilder whole = new StringBuilder();
        output(command(args).onOutputLine(whole::append).run());
        try {
            return Json.mapper().readTree(whole.toString());
        } catch (JsonProcessingException e) {
            throw new AitException(ErrorCode.GIT_FAILED, "gh did not answer in JSON", e);
        }
    }

    /** A text from the API, or the end of a long one. Newer versions of gh print one with colours only on request. */
    String download(String hostOption, String endpoint) {
        UserCommand.Outcome plain = command("api", hostOption, endpoint).run();
        return output(
                !plain.ok() && plain.errors().contains(ALLOW_COLOURS)
                        ? command("api", hostOption, ALLOW_COLOURS, endpoint).run()
                        : plain);
    }

    private UserCommand command(String... args) {
        requireInstalled(caller);
        List<String> argv = Stream.concat(Stream.of("gh"), Stream.of(args)).toList();
        return new UserCommand(caller, layout.state(), layout.root(), PLAIN, argv)
                .separateStderr()
                .timeout(timeout);
    }

    private static String output(UserCommand.Outcome gh) {
        if (!gh.ok()) {
            throw new AitException(ErrorCode.GIT_FAILED, "gh failed: " + Texts.firstLine(gh.errors()));
        }
        return gh.output();
    }
}
