package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.memory.index.InstructionImporter;
import dev.ait.schema.result.MemoryImport;
import dev.ait.schema.result.MemoryNote;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Import agents' instruction files, such as CLAUDE.md and AGENTS.md.",
            "Imported files are followed as they change."
        })
public final class MemoryImportCommand extends AitCommand {
    @Option(
            names = "--source",
            paramLabel = "AGENT",
            order = 1,
            description = "Only this agent's files, such as claude, codex, gemini or cursor.")
    private String source = InstructionImporter.EVERY_SOURCE;

    @Option(
            names = "--path",
            paramLabel = "PATH",
            order = 2,
            description = "This file or directory instead. May be repeated.")
    private List<String> paths = new ArrayList<>();

    @Option(
            names = "--topic",
            paramLabel = "TOPIC",
            order = 3,
            description = "The notes' topic. Default: agent-memory.")
    private String topic = InstructionImporter.TOPIC;

    @Option(
            names = "--max-chars",
            paramLabel = "N",
            order = 4,
            description = "Split files into notes of at most N characters. Default: 1200.")
    private int maxChars = InstructionImporter.SECTION_CHARS;

    @Override
    protected void run(Invocation call) {
        MemoryImport result = call.services()
                .memory
                .imports
                .run(call.caller(), new InstructionImporter.Options(source, List.copyOf(paths), topic, maxChars));
        call.print(result, () -> {
            result.imported().stream()
                    .collect(Collectors.groupingBy(MemoryNote::source, LinkedHashMap::new, Collectors.counting()))
                    .forEach((from, count) -> call.console()
                            .line("Imported ", from.split(":", 3)[2], " as ", Texts.count(count, "note")));
            result.skipped()
                    .forEach(skipped -> call.console().line("Skipped ", skipped.path(), ": ", skipped.reason()));
            if (result.imported().isEmpty() && result.skipped().isEmpty()) {
                call.console().note("no instruction files");
            }
        });
    }
}
