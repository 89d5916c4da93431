package dev.ait.cli.support;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import dev.ait.schema.result.RunResult;
import java.nio.file.Path;
import java.util.List;

/** Runs a shell script that reports what it does as Claude Code's hooks would. */
public final class ScriptedAgent {
    /** {@code edit} and {@code shell} report whole tool calls; {@code begin} and {@code end} report one half each. */
    private static final String VERBS = """
            send() { printf '{"session_id":"s","model":"model-1","hook_event_name":"%s"%s}' "$1" "$2" | ait hook claude-code; }
            call() { send "$1" ",\\"tool_name\\":\\"$2\\",\\"tool_use_id\\":\\"$3\\",\\"tool_input\\":{\\"$4\\":\\"$(printf %s "$5" | tr -d '"\\\\')\\"}"; }
            begin() { call PreToolUse "$@"; }
            end() { call PostToolUse "$@"; }
            prompt() { send UserPromptSubmit ",\\"prompt\\":\\"$1\\""; }
            stop() { send Stop; }
            edit() { begin Edit e file_path "$1"; sh -c "$2"; end Edit e file_path "$1"; }
            shell() { begin Bash b command "$1"; sh -c "$1"; end Bash b command "$1"; }
            """;

    private ScriptedAgent() {}

    public static Attempt run(Shell repo, String name, String script) {
        Path file = repo.box().outside().script("agent-" + name, VERBS + script);
        return repo.ait(
                        "run",
                        "--adapter",
                        "claude-code",
                        "--name",
                        name,
                        "--intent",
                        "Try " + name,
                        "--",
                        file.toString())
                .as(RunResult.class)
                .attempt()
                .attempt();
    }

    /** Each line that has a known origin, as {@code text: origin evidence tool}. */
    public static List<String> blame(Shell repo, String path) {
        return repo.ait("blame", path, "--json").ok().as(Blame.class).lines().stream()
                .filter(line -> line.origin() != Blame.Origin.UNKNOWN)
                .map(line -> "%s: %s %s %s"
                        .formatted(
                                line.text().strip(),
                                line.origin().text(),
                                line.evidence().text(),
                                requireNonNullElse(line.tool(), ""))
                        .strip())
                .toList();
    }
}
