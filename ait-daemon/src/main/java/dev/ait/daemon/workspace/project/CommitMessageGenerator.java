package dev.ait.daemon.workspace.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Generates commit messages by running {@code commit.message_command}. */
public final class CommitMessageGenerator {
    static final int MAX_DIFF = 200_000;

    private static final int MAX_SUBJECT = 72;
    private static final Duration LIMIT = Duration.ofMinutes(2);

    private final Repo repo;
    private final ProjectHooks hooks;

    public CommitMessageGenerator(Repo repo, ProjectHooks hooks) {
        this.repo = repo;
        this.hooks = hooks;
    }

    /** The intent's title, as a subject line. */
    public static String subject(Attempt attempt) {
        return Texts.clip(Texts.firstLine(attempt.intentTitle()), MAX_SUBJECT);
    }

    /** Returns empty if no command is configured or if it fails, so that the commit can go ahead without it. */
    public Optional<String> generate(Caller caller, Attempt attempt, String from, Supplier<String> to) {
        Setting<String> command = Config.load(repo.layout(), caller).get(ConfigKeys.MESSAGE_COMMAND);
        if (command.value().isBlank()) {
            return Optional.empty();
        }
        String problem;
        try {
            List<String> argv = UserCommand.shell(new CommandApprovals(repo.layout()).require(caller, command));
            // The command is the user's own, and a model's program would load settings from a host's files.
            Path directory = HostPolicy.isHosted(repo.layout(), attempt.id())
                    ? repo.layout().root()
                    : attempt.workspace();
            UserCommand.Outcome outcome = hooks.command(caller, HookContext.of(attempt), directory, argv)
                    .input(prompt(caller, attempt, from, to.get()))
                    .separateStderr()
                    .timeout(LIMIT)
                    .run();
            if (outcome.ok() && !outcome.output().isBlank()) {
                return Optional.of(outcome.output().replace("\0", "").strip());
            }
            problem = outcome.ok()
                    ? "it printed nothing"
                    : "status %d %s".formatted(outcome.status(), Texts.firstLine(outcome.errors()));
        } catch (AitException e) {
            problem = e.getMessage();
        }
        caller.user().warn("commit.message_command gave no message, so the intent's title is used: " + problem.strip());
        return Optional.empty();
    }

    private String prompt(Caller caller, Attempt attempt, String from, String to) {
        ByteArrayOutputStream diff = new ByteArrayOutputStream();
        Git.in(attempt.workspace(), caller).trees().writePatch(from, to, List.of("--stat", "--patch"), diff);
        return """
                Write a git commit message for the change below: a short imperative subject, then, if it helps, a blank
                line and a body that says why. Print only the message.

                The change was made for this purpose: %s

                %s""".formatted(
                attempt.intentTitle(), repo.redactor(caller).redact(Texts.clip(diff.toString(UTF_8), MAX_DIFF)));
    }
}
