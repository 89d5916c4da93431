package dev.ait.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.TimelineEntry;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The model scripts and assertions shared by the tests of all real agents. */
public final class AgentScenes {
    public static final String GREET = "Greet the world";
    public static final String ADD = "Add a second file";

    /** Five replies to the first prompt and two to the second, each of 100 input, 40 cached and 20 output tokens. */
    public static final String SCRIPT = """
            {"Add a second file": [{"write": "second.txt", "content": "second\\n"}, {"text": "Added."}],
             "": [{"read": "hello.txt"},
                  {"edit": "hello.txt", "old": "hello", "new": "hello, world"},
                  {"shell": "echo from-shell > shell.txt"},
                  {"shell": "exit 3"},
                  {"text": "All done."}]}""";

    private static final List<String> INSTRUCTIONS = List.of("CLAUDE.md", "CLAUDE.local.md", "AGENTS.md", "GEMINI.md");

    private AgentScenes() {}

    /** The agent's shell, with ait's wrappers first on PATH. */
    public static Shell wrapped(Shell agent) {
        agent.ait("init").ok();
        return agent.withFirstOnPath(agent.dir().resolve(".ait/bin"));
    }

    /**
     * Gives the checkout untracked instruction files and an active Python environment. The script's failing command
     * then shows the model what it sees of them.
     */
    public static Shell withLocalSetup(Shell agent, OfflineModel model, String script) {
        Shell repo = agent.box().repo();
        INSTRUCTIONS.forEach(name -> repo.write(name, "Rule of " + name + " applies.\n"));
        repo.write(".git/info/exclude", repo.read(".git/info/exclude") + "CLAUDE.local.md\n.venv\n");
        repo.run(Tools.require("python3").toString(), "-m", "venv", "--without-pip", ".venv")
                .ok();
        Path probe = agent.box().outside().script("probe", """
                echo "environment=$VIRTUAL_ENV python=$(command -v python)."
                echo "listed=$(git status --porcelain -- hello.txt '*.md')."
                """);
        model.script(script.replace("exit 3", probe + "; exit 3"));
        Path environment = repo.dir().resolve(".venv");
        return agent.withFirstOnPath(environment.resolve("bin")).with("VIRTUAL_ENV", environment.toString());
    }

    /** Asserts that the model got these files once each, and that its commands saw the worktree's environment. */
    public static void assertLocalSetupSeen(OfflineModel model, Path worktree, String... instructions) {
        String request = model.requests()
                .lines()
                .filter(line -> line.contains("environment="))
                .findFirst()
                .orElseThrow();
        for (String name : instructions) {
            assertThat(request).containsOnlyOnce("Rule of " + name + " applies.");
        }
        assertThat(Pattern.compile("(environment|listed)=.*?\\.(?=\\\\[rn]|\")")
                        .matcher(request)
                        .results()
                        .map(MatchResult::group)
                        .distinct())
                .containsExactly(
                        "environment=%1$s/.venv python=%1$s/.venv/bin/python.".formatted(worktree),
                        "listed= M hello.txt.");
    }

    public static void assertReplies(AttemptDetail detail, long replies) {
        EvidenceSummary seen = detail.evidenceSummary();
        assertThat(Arrays.asList(seen.inputTokens(), seen.cachedTokens(), seen.outputTokens()))
                .containsExactly(100 * replies, 40 * replies, 20 * replies);
    }

    /** Asserts that the first prompt was carried out in the attempt, and nowhere else. */
    public static AttemptDetail assertGreeted(Shell repo, String attempt, String model) {
        AttemptDetail detail = repo.show(attempt);
        assertThat(detail.files(FileKind.CHANGED)).containsExactly("hello.txt", "shell.txt");
        assertThat(detail.files(FileKind.TOUCHED)).containsExactly("hello.txt");
        assertThat(detail.evidenceSummary().prompts()).containsExactly(GREET);
        assertThat(repo.ait("attempt", "log", attempt, "--json").as(TimelineEntry[].class))
                .filteredOn(entry -> entry.tool() != null && !entry.tool().equals("shell"))
                .hasSize(4);
        assertThat(detail.attempt().agentModel()).startsWith(model);
        assertReplies(detail, 5);
        assertThat(repo.ait("attempt", "log", attempt).text())
                .containsSubsequence(GREET, "shell.txt", "exit 3", "All done.");
        assertThat(repo.git("status", "--porcelain").lines())
                .isSubsetOf(INSTRUCTIONS.stream().map(name -> "?? " + name).toList());
        return detail;
    }

    /** Asserts that blame attributes the first prompt's edit and its shell command each to the right line. */
    public static void assertPinned(Shell repo) {
        assertThat(Stream.of("hello.txt", "shell.txt")
                        .map(path -> repo.ait("blame", path, "--json")
                                .as(Blame.class)
                                .lines()
                                .get(0)))
                .allSatisfy(line ->
                        assertThat(List.of(line.evidence(), line.prompt())).containsExactly(Blame.Evidence.TOOL, GREET))
                .extracting(Blame.Line::tool)
                .doesNotHaveDuplicates();
    }

    /** Asserts that the second prompt went to the same attempt, and the model was shown the first turn. */
    public static AttemptDetail assertWentOn(Shell repo, OfflineModel model, String attempt) {
        AttemptDetail detail = repo.show(attempt);
        assertThat(repo.ait("attempt", "list", "--json").json()).hasSize(1);
        assertThat(detail.files(FileKind.CHANGED)).contains("second.txt");
        assertThat(detail.evidenceSummary().prompts()).containsExactly(GREET, ADD);
        assertReplies(detail, 7);
        assertThat(model.requests().lines())
                .anyMatch(request -> request.contains(ADD) && request.contains("All done."));
        assertThat(repo.git("status", "--porcelain")).isEmpty();
        return detail;
    }

    /**
     * Resumes an empty attempt with the agent and the first prompt. The title reaches the agent only in the briefing.
     */
    public static CommandResult handOver(Shell agent, OfflineModel model, String adapter) {
        openEmptyAttempt(agent);
        return resumeEmptyAttempt(agent, model, adapter);
    }

    public static void openEmptyAttempt(Shell shell) {
        shell.ait("run", "--name", "job", "--intent", "Title of the briefing", "--", "true")
                .ok();
    }

    public static CommandResult resumeEmptyAttempt(Shell agent, OfflineModel model, String adapter) {
        CommandResult run =
                agent.ait("attempt", "resume", "job", "--agent", adapter, GREET).ok();
        assertThat(model.requests()).contains("Task: Title of the briefing");
        return run;
    }
}
