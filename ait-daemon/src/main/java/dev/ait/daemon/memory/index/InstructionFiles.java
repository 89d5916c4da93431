package dev.ait.daemon.memory.index;

import java.util.List;
import java.util.Set;

/** The files and directories in which agents keep their instructions for a repository. */
public final class InstructionFiles {
    /** A file or directory of instructions. {@code readers} names the adapters whose agents load it by themselves. */
    public record Place(String path, String source, Set<String> readers) {}

    public static final List<Place> ALL = List.of(
            new Place("CLAUDE.md", "claude", Set.of("claude-code", "cursor", "copilot")),
            new Place("CLAUDE.local.md", "claude", Set.of("claude-code")),
            new Place(".claude/CLAUDE.md", "claude", Set.of("claude-code")),
            new Place(".claude/rules", "claude", Set.of("claude-code")),
            new Place(".claude/memory.md", "claude", Set.of()),
            new Place("AGENTS.md", "codex", Set.of("codex", "opencode", "cursor", "copilot")),
            new Place(".codex/AGENTS.md", "codex", Set.of()),
            new Place(".codex/memory.md", "codex", Set.of()),
            new Place("GEMINI.md", "gemini", Set.of("gemini", "copilot")),
            new Place(".cursor/rules", "cursor", Set.of("cursor")),
            new Place(".cursor/rules.md", "cursor", Set.of()),
            new Place(".cursorrules", "cursor", Set.of("cursor")),
            new Place("CONVENTIONS.md", "aider", Set.of()),
            new Place(".github/copilot-instructions.md", "copilot", Set.of("copilot")),
            new Place(".windsurfrules", "windsurf", Set.of()),
            new Place(".clinerules", "cline", Set.of()));

    private InstructionFiles() {}
}
