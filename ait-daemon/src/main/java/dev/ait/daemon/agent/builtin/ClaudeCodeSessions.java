package dev.ait.daemon.agent.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.adapter.SessionStore;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Claude Code's transcripts, in {@code ~/.claude/projects/DIRECTORY/ID.jsonl}. One stays there wherever it is resumed. */
final class ClaudeCodeSessions implements SessionStore {
    /** Claude Code cuts a longer name of a directory here, and adds a hash. */
    private static final int MAX_DIRECTORY_NAME = 200;

    private static final int MAX_LINES_BEFORE_PROMPT = 200;
    private static final int TAIL_BYTES = 64 * 1024;
    private static final String ENDING = ".jsonl";

    /** Claude Code's own directory. */
    static Optional<Path> home(Caller caller) {
        return caller.variable("CLAUDE_CONFIG_DIR")
                .map(caller.cwd()::resolve)
                .or(() -> caller.variable("HOME").map(home -> Path.of(home, ".claude")));
    }

    @Override
    public List<Stored> in(Caller caller, Path directory) {
        return projects(caller)
                .filter(project -> isFor(project, directory))
                .flatMap(project -> AgentPayloads.jsonLinesIn(project).stream())
                .map(file -> new Stored(
                        String.valueOf(file.getFileName()).replace(ENDING, ""),
                        file,
                        file.toFile().lastModified()))
                .filter(stored -> stored.sessionId().matches("\\p{XDigit}{8}-[\\p{XDigit}-]+"))
                .sorted(Comparator.comparingLong(Stored::activeMs).reversed())
                .toList();
    }

    @Override
    public Optional<Heading> heading(Stored session) {
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(Files.newInputStream(session.transcript()), UTF_8))) {
            // Claude Code repeats the name after each turn.
            String name = AgentPayloads.tail(session.transcript(), TAIL_BYTES)
                    .lines()
                    .filter(line -> line.contains("\"custom-title\""))
                    .map(line -> AgentPayloads.text(AgentPayloads.parse(line), "customTitle"))
                    .filter(Objects::nonNull)
                    .reduce((earlier, later) -> later)
                    .orElse(null);
            return lines.lines()
                    .limit(MAX_LINES_BEFORE_PROMPT)
                    .filter(line -> line.contains("\"user\""))
                    .flatMap(line -> prompt(AgentPayloads.parse(line)).stream())
                    .findFirst()
                    .map(prompt -> new Heading(prompt, name));
        } catch (IOException | UncheckedIOException unreadable) {
            return Optional.empty();
        }
    }

    @Override
    public boolean isFiledElsewhere(Caller caller, String sessionId, Path directory) {
        List<Path> having = projects(caller)
                .filter(project -> sessionId.matches("[\\w-]+") && Disk.exists(project.resolve(sessionId + ENDING)))
                .toList();
        return !having.isEmpty() && having.stream().noneMatch(project -> isFor(project, directory));
    }

    @Override
    public AgentArguments resume(AgentArguments arguments, String sessionId) {
        if (arguments.has("--from-pr")) {
            return arguments;
        }
        List<String> words = new ArrayList<>(List.of("--resume=" + sessionId));
        for (AgentArguments.Part part :
                arguments.without("-c", "--continue", "-r", "--resume").parts()) {
            if (part.is("-c", "-r")) {
                // A group of letters, such as -pc.
                String others = requireNonNull(part.option()).replaceAll("[cr]", "");
                words.addAll(others.equals("-") ? List.of() : List.of(others));
                words.addAll(
                        part.is("-r")
                                ? List.of()
                                : part.typed().subList(1, part.typed().size()));
            } else {
                words.addAll(part.typed());
            }
        }
        return AgentArguments.parse(arguments.grammar(), words);
    }

    /** The text that the user typed, if the line has any. A slash command is stored in tags. */
    private static Optional<String> prompt(JsonNode line) {
        JsonNode content = line.path("message").path("content");
        if (!line.path("type").asText().equals("user")
                || line.path("isMeta").asBoolean()
                || line.path("isSidechain").asBoolean()) {
            return Optional.empty();
        }
        return (content.isTextual() ? Stream.of(content.asText()) : content.findValuesAsText("text").stream())
                .map(text -> text.replaceFirst("(?s)^(?:<command-message>.*?)?<command-name>(.*?)<.*", "$1"))
                .filter(text -> !text.isBlank() && !text.startsWith("<") && !text.equals("/clear"))
                .findFirst();
    }

    private static Stream<Path> projects(Caller caller) {
        return home(caller)
                .map(home -> home.resolve("projects"))
                .filter(Files::isDirectory)
                .filter(Files::isReadable)
                .stream()
                .flatMap(projects -> Disk.list(projects).stream());
    }

    private static boolean isFor(Path project, Path directory) {
        StringBuilder name = new StringBuilder();
        directory
                .toString()
                .chars()
                .forEach(c -> name.append(c < 128 && Character.isLetterOrDigit(c) ? (char) c : '-'));
        String found = String.valueOf(project.getFileName());
        return name.length() <= MAX_DIRECTORY_NAME
                ? found.contentEquals(name)
                : found.startsWith(name.substring(0, MAX_DIRECTORY_NAME));
    }
}
