package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AgentTask;
import dev.ait.daemon.agent.adapter.ParsedCommandLine;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Aider. It has no hooks, so its history is kept outside the worktree and read when the run ends. */
final class AiderAdapter implements Adapter {
    private static final AgentArguments.Grammar GRAMMAR = AgentArguments.Grammar.of("", """
            -h --help --version --list-models --models --upgrade --update --just-check-update --install-main-branch
            --shell-completions --show-repo-map --show-prompts""", """
            --model --openai-api-key --anthropic-api-key --openai-api-base --openai-api-type --openai-api-version
            --openai-api-deployment-id --openai-organization-id --set-env --api-key --model-settings-file
            --model-metadata-file --alias --reasoning-effort --thinking-tokens --timeout --edit-format --chat-mode
            --weak-model --editor-model --editor-edit-format --max-chat-history-tokens --cache-keepalive-pings
            --map-tokens --map-refresh --map-multiplier-no-files --input-history-file --chat-history-file
            --llm-history-file --user-input-color --tool-output-color --tool-error-color --tool-warning-color
            --assistant-output-color --completion-menu-color --completion-menu-bg-color --completion-menu-current-color
            --completion-menu-current-bg-color --code-theme --aiderignore --commit-prompt --lint-cmd --test-cmd
            --analytics-log --analytics-posthog-host --analytics-posthog-project-api-key --message --msg -m
            --message-file -f --apply --voice-format --voice-language --voice-input-device --file --read
            --chat-language --commit-language --load --encoding --line-endings -c --config --env-file
            --notifications-command --editor""", "");

    @Override
    public String name() {
        return "aider";
    }

    @Override
    public List<String> binaries() {
        return List.of("aider");
    }

    @Override
    public Optional<AgentHome> sandboxHome(Caller caller) {
        return caller.variable("HOME")
                .map(Path::of)
                .map(home -> new AgentHome(
                        AgentHome.below(
                                home,
                                ".aider.conf.yml .aider.model.settings.yml .aider.model.metadata.json .aider/oauth-keys.env"),
                        AgentHome.below(home, ".aider/installs.json .aider/analytics.json"),
                        List.of(),
                        Optional.empty()));
    }

    @Override
    public AgentArguments.Grammar grammar() {
        return GRAMMAR;
    }

    /** Aider works in the repository of the files that it is given. */
    @Override
    public ParsedCommandLine read(AgentArguments arguments) {
        return new ParsedCommandLine(arguments)
                .prompted(arguments.value("-m", "--msg", "--message"))
                .in(arguments.word(0).or(() -> arguments.value("--file")))
                .resuming(arguments.has("--restore-chat-history") ? new ParsedCommandLine.Resume.Latest() : null);
    }

    /** Aider exits after answering {@code --message}, even on a terminal. */
    @Override
    public Optional<List<String>> command(AgentTask task) {
        AgentTask.Line line = task.line("aider").unattended("--yes-always").modelAndFlags();
        return (task.sessionId() == null ? line : line.add("--restore-chat-history"))
                .option("--message", task.prompt())
                .end();
    }

    @Override
    public void prepare(AgentLaunch launch) {
        AgentLaunch.Site site = launch.site();
        AiderHistory history = AiderHistory.create(launch.records(), site.attemptId());
        // These come first, so that the user's own flags win. Aider's commits are off because they skip git hooks.
        List<String> flags = new ArrayList<>(List.of(
                "--no-auto-commits",
                "--no-dirty-commits",
                "--no-gitignore",
                "--chat-history-file=" + history.chat(),
                "--input-history-file=" + history.input(),
                "--analytics-log=" + history.analytics()));
        launch.context().ifPresent(context -> flags.add("--read=" + context));
        untracked(site, ".aider.conf.yml").ifPresent(file -> flags.add("--config=" + file));
        untracked(site, ".env").ifPresent(file -> flags.add("--env-file=" + file));
        // No option moves the cache of the repository map, so it gets a .gitignore of its own.
        for (String cache : List.of(".aider.tags.cache.v3", ".aider.tags.cache.v4")) {
            RealPaths.directoryIn(site.workspace(), site.workspace().resolve(cache))
                    .ifPresent(directory -> Disk.publish(directory.resolve(".gitignore"), "*\n", "rw-r--r--"));
        }
        launch.setArguments(launch.arguments()
                .replace(
                        part -> part.isWord() || part.is("--file"),
                        typed -> launch.inWorktree(typed).map(Path::toString).orElse(typed))
                .insert(0, flags));
    }

    @Override
    public List<TranscriptSource.Entry> readEvents(TranscriptSource records) throws IOException {
        return new AiderHistory(records.files(), records.attemptId()).read(records);
    }

    /** The path of a settings file, if the user's checkout has it and the worktree does not. */
    private static Optional<Path> untracked(AgentLaunch.Site site, String name) {
        return Optional.of(site.origin().resolve(name))
                .filter(file -> Files.isRegularFile(file)
                        && !Disk.exists(site.workspace().resolve(name)));
    }
}
