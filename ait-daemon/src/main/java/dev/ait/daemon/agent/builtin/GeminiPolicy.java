package dev.ait.daemon.agent.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.agent.adapter.AllowedCommands;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.ShellSyntax;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lets Gemini CLI run the allowed commands, by a rule that ranks below all of the user's own. */
final class GeminiPolicy {
    /** Just above the built-in rule that denies the shell to a run without a terminal. */
    private static final int PRIORITY = 11;

    private GeminiPolicy() {}

    static void allow(AgentLaunch launch) {
        List<String> lines = AllowedCommands.of(launch).lines();
        Optional<Path> home = GeminiExtension.home(launch.caller());
        if (lines.isEmpty() || home.isEmpty() || namesPolicies(launch, home.get())) {
            return;
        }
        String rules = lines.stream()
                .flatMap(GeminiPolicy::withParts)
                .distinct()
                .map(GeminiPolicy::rule)
                .collect(Collectors.joining("\n"));
        Path file = launch.files().resolve("policy-" + UUID.nameUUIDFromBytes(rules.getBytes(UTF_8)) + ".toml");
        Disk.publish(file, rules, "rw-------");
        // The option takes the place of the user's directory of policies.
        List<Path> policies = launch.arguments().has("--policy")
                ? List.of(file)
                : List.of(file, home.get().resolve("policies"));
        launch.setArguments(launch.arguments()
                .insert(0, policies.stream().map(path -> "--policy=" + path).toList()));
    }

    /** Whether some settings list policies of their own, which the option would switch off. */
    private static boolean namesPolicies(AgentLaunch launch, Path home) {
        Stream<Path> system = Stream.of("/etc/gemini-cli", "/Library/Application Support/GeminiCli")
                .flatMap(directory ->
                        Stream.of(Path.of(directory, "settings.json"), Path.of(directory, "system-defaults.json")));
        Stream<Path> moved = Stream.of("GEMINI_CLI_SYSTEM_SETTINGS_PATH", "GEMINI_CLI_SYSTEM_DEFAULTS_PATH")
                .flatMap(name -> launch.variable(name).stream())
                .map(launch.site().cwd()::resolve);
        return Stream.of(
                        system,
                        moved,
                        Stream.of(
                                home.resolve("settings.json"),
                                launch.site().cwd().resolve(".gemini/settings.json")))
                .flatMap(files -> files)
                .filter(Files::isReadable)
                .flatMap(file -> Disk.read(file).stream())
                .anyMatch(text -> text.contains("\"policyPaths\""));
    }

    /** Gemini wants a rule for each command of a line too. Only those joined by {@code &&} are checks by themselves. */
    private static Stream<String> withParts(String line) {
        List<String> parts = Stream.of(line.split("&&", -1)).map(String::strip).toList();
        boolean faithful = parts.stream()
                .flatMap(part -> new ShellSyntax(part).steps().stream())
                .toList()
                .equals(new ShellSyntax(line).steps());
        return Stream.concat(Stream.of(line), faithful ? parts.stream() : Stream.empty());
    }

    /** The pattern is matched against the call's arguments as JSON, each of which begins with a zero byte. */
    private static String rule(String line) {
        String pattern = "\\x00\"command\":" + Json.compact(line).replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0");
        return """
                [[rule]]
                toolName = "run_shell_command"
                argsPattern = %s
                decision = "allow"
                priority = %d
                allowRedirection = true
                """.formatted(Json.compact(pattern), PRIORITY);
    }
}
