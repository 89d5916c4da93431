package dev.ait.cli.manual;

import dev.ait.cli.core.CommandHelp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Renders the help as man pages: one for ait, and one for each top-level command or group. */
public final class ManPages {
    private final StringBuilder page = new StringBuilder();

    private ManPages(CommandHelp subject, String version) {
        request("TH", fileStem(subject).toUpperCase(Locale.ROOT), "1", "", "ait " + version, "ait manual");
        request("nh");
        request("ad", "l");
        request("SH", "NAME");
        text(fileStem(subject) + " - " + subject.summary());
        request("SH", "SYNOPSIS");
        synopsis(subject);
        request("SH", "DESCRIPTION");
        describe(subject);
    }

    /** Returns the roff source of each page, keyed by file name. */
    public static Map<String, String> of(CommandHelp root, String version) {
        Map<String, String> pages = new LinkedHashMap<>();
        pages.put(fileStem(root) + ".1", new ManPages(root, version).overview(root));
        root.commands()
                .forEach(command ->
                        pages.put(fileStem(command) + ".1", new ManPages(command, version).details(command)));
        return pages;
    }

    private String overview(CommandHelp root) {
        request("SH", "COMMANDS");
        entries(root.commands().stream()
                .map(command -> new CommandHelp.Entry(fileStem(command) + "(1)", command.summary()))
                .toList());
        request("SH", "OPTIONS");
        text("Every command takes these.");
        entries(CommandHelp.shared());
        request("SH", "EXIT STATUS");
        text(CommandReference.EXIT_STATUS);
        request("SH", "FILES");
        entries(List.of(
                new CommandHelp.Entry(".ait.toml", "The project's settings."),
                new CommandHelp.Entry("~/.config/ait/config.toml", "Your own settings."),
                new CommandHelp.Entry(".ait/", "Wrappers, and links to the socket and the worktrees."),
                new CommandHelp.Entry("../REPO.ait/", "Worktrees and trash."),
                new CommandHelp.Entry(".git/ait/", "The database, and the daemon's socket and log.")));
        request("SH", "SEE ALSO");
        text("git-worktree(1), and the manual in share/doc/ait under ait's prefix.");
        return page.toString();
    }

    private String details(CommandHelp subject) {
        if (!subject.commands().isEmpty()) {
            request("SH", "COMMANDS");
        }
        subject.all().skip(1).forEach(command -> {
            request("SS", command.path());
            synopsis(command);
            describe(command);
        });
        request("SH", "SEE ALSO");
        text("ait(1), which has the options of every command.");
        return page.toString();
    }

    private void synopsis(CommandHelp command) {
        command.synopsis().forEach(line -> {
            request("B", line);
            request("br");
        });
    }

    private void describe(CommandHelp command) {
        command.description().forEach(paragraph -> {
            request("PP");
            text(paragraph);
        });
        entries(command.arguments());
    }

    private void entries(List<CommandHelp.Entry> entries) {
        entries.forEach(entry -> {
            request("TP");
            request("B", entry.term());
            text(entry.text());
        });
    }

    private void request(String name, String... arguments) {
        page.append('.').append(name);
        for (String argument : arguments) {
            page.append(' ').append(argument.matches("\\w+") ? argument : '"' + escape(argument) + '"');
        }
        page.append('\n');
    }

    /** Escapes a leading dot, which roff would read as a request. */
    private void text(String line) {
        page.append(line.startsWith(".") ? "\\&" : "").append(escape(line)).append('\n');
    }

    private static String escape(String text) {
        return text.codePoints()
                .mapToObj(c -> switch (c) {
                    case '\\' -> "\\e";
                    case '-' -> "\\-";
                    case '"' -> "\\(dq";
                    case '\'' -> "\\(aq";
                    case '~' -> "\\(ti";
                    case '^' -> "\\(ha";
                    default -> c < 128 ? Character.toString(c) : "\\[u%04X]".formatted(c);
                })
                .collect(Collectors.joining());
    }

    private static String fileStem(CommandHelp command) {
        return command.path().replace(' ', '-');
    }
}
