package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import java.util.List;
import java.util.stream.Stream;

/** The untracked files from which agents take their instructions, commands and skills, and direnv's. */
final class AgentInstructions implements Ecosystem {
    static final String NAME = "instructions";

    /** Agents read these in every directory. */
    private static final String[] ANYWHERE = {
        "CLAUDE.md", "CLAUDE.local.md", "AGENTS.md", "AGENTS.override.md", "GEMINI.md"
    };

    private static final List<String> AT_THE_TOP = List.of(
            ".claude/CLAUDE.md",
            ".claude/rules",
            ".claude/commands",
            ".claude/agents",
            ".claude/skills",
            ".agents/skills",
            ".codex/AGENTS.md",
            ".gemini/GEMINI.md",
            ".gemini/commands",
            ".opencode/agent",
            ".opencode/command",
            ".cursor/rules",
            ".cursor/commands",
            ".cursorrules",
            "CONVENTIONS.md",
            ".github/copilot-instructions.md",
            ".github/instructions",
            ".windsurfrules",
            ".clinerules");

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        return checkout.files(
                        this,
                        Stream.of(
                                        checkout.untrackedNamed(ANYWHERE),
                                        checkout.untrackedAt(AT_THE_TOP.stream()),
                                        DirenvFiles.find(checkout, caller))
                                .flatMap(paths -> paths))
                .toList();
    }
}
