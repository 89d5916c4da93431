package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.memory.MemoryLinter;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.schema.result.MemoryLint;
import dev.ait.schema.wire.Reply;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {"Check notes for secrets, duplicates, size and staleness.", "Exits with 1 if an error remains."})
public final class MemoryLintCommand extends AitCommand {
    @Option(names = "--fix", order = 1, description = "Redact secrets, remove duplicates and split long notes.")
    private boolean fix;

    @Option(
            names = "--max-chars",
            paramLabel = "N",
            order = 2,
            description = "The longest that a note should be. Default: 6000.")
    private int maxChars = MemoryLinter.MAX_CHARS;

    @Override
    protected void run(Invocation call) {
        MemoryServices memory = call.services().memory;
        MemoryLint lint = memory.linter.lint(call.caller(), fix, maxChars);
        if (lint.fixCount() > 0) {
            memory.graphs.refresh(call.caller());
        }
        call.print(lint, () -> {
            Table table = new Table();
            lint.issues()
                    .forEach(issue -> table.row(
                            issue.severity().equals("error")
                                    ? StyledText.red("error")
                                    : StyledText.yellow(issue.severity()),
                            issue.code(),
                            issue.noteId(),
                            (issue.fixed() ? "fixed: " : "") + issue.detail()));
            table.print(call.console());
            call.console()
                    .line(
                            Texts.count(lint.checked(), "note"),
                            " checked, ",
                            Texts.count(lint.issueCount(), "issue"),
                            fix ? ", " + lint.fixCount() + " mended" : "");
            if (lint.issues().stream().anyMatch(issue -> issue.fixable() && !issue.fixed())) {
                call.hint("to mend what can be mended: ait memory lint --fix");
            }
        });
        if (lint.issues().stream().anyMatch(issue -> issue.severity().equals("error") && !issue.fixed())) {
            call.endWith(new Reply.Exit(1, null));
        }
    }
}
