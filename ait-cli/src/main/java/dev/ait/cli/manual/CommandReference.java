package dev.ait.cli.manual;

import dev.ait.cli.core.CommandHelp;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Renders the help of all commands as one Markdown page. */
public final class CommandReference {
    static final String EXIT_STATUS =
            "The exit status is 0 when done, 1 when refused or failed, and 2 for a mistake in the command line. A run has its program's.";

    private CommandReference() {}

    public static String of(CommandHelp root) {
        List<String> blocks = new ArrayList<>();
        blocks.add("# Commands");
        blocks.add("<!-- Generated from the help. To refresh it: ./packaging/update-reference.sh -->");
        blocks.add(table(
                "Command",
                root.commands().stream()
                        .map(command -> row(
                                "[%s](#%s)"
                                        .formatted(
                                                code(command.path()),
                                                command.fullPath().replace(' ', '-')),
                                command.summary()))));
        blocks.add(EXIT_STATUS + " Every command takes these options:");
        blocks.add(arguments(CommandHelp.shared()));
        root.all().skip(1).filter(command -> !command.isShortForm()).forEach(command -> {
            boolean top = root.commands().contains(command);
            blocks.add((top ? "## " : "### ") + command.path());
            if (command.commands().isEmpty()) {
                blocks.add("```\n" + String.join("\n", command.synopsis()) + "\n```");
            }
            blocks.add(escape(String.join(" ", command.description())));
            if (!command.arguments().isEmpty()) {
                blocks.add(arguments(command.arguments()));
            }
        });
        return String.join("\n\n", blocks) + "\n";
    }

    private static String arguments(List<CommandHelp.Entry> entries) {
        return table("Argument", entries.stream().map(entry -> row(code(entry.term()), entry.text())));
    }

    private static String table(String subject, Stream<String> rows) {
        return "| " + subject + " | Meaning |\n|---|---|\n" + rows.collect(Collectors.joining("\n"));
    }

    private static String row(String term, String text) {
        return "| " + term + " | " + escape(text) + " |";
    }

    private static String code(String text) {
        return "`" + text.replace("|", "\\|") + "`";
    }

    private static String escape(String text) {
        return text.replaceAll("[\\\\*<|~$]", "\\\\$0");
    }
}
