package dev.ait.cli.core;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The {@code --help} text of a command or a group, as data for generating the manual.
 *
 * @param fullPath the same as {@code path}, except for a short form
 */
public record CommandHelp(
        String path,
        String fullPath,
        List<String> synopsis,
        List<String> description,
        List<Entry> arguments,
        List<CommandHelp> commands) {
    /** A parameter or an option, as it is typed. */
    public record Entry(String term, String text) {}

    /** Collects the help of the whole tree, without the options that every command has. */
    public static CommandHelp of(CommandNode root) {
        return of(root, root.name());
    }

    /** The options that every command has. */
    public static List<Entry> shared() {
        return options(
                CommandSpec.forAnnotatedObject(new AitCommand() {
                    @Override
                    protected void run(Invocation call) {}
                }),
                true);
    }

    public boolean isShortForm() {
        return !path.equals(fullPath);
    }

    public String summary() {
        return description.get(0);
    }

    /** This command and all its descendants, in the order of the help. */
    public Stream<CommandHelp> all() {
        return Stream.concat(Stream.of(this), commands.stream().flatMap(CommandHelp::all));
    }

    private static CommandHelp of(CommandNode node, String path) {
        CommandSpec spec = node.isGroup()
                ? node.overview(path).getCommandSpec()
                : node.withParser(path, CommandLine::getCommandSpec);
        Stream<Entry> parameters = spec.positionalParameters().stream()
                .filter(parameter -> !parameter.hidden())
                .map(parameter -> entry(parameter.paramLabel(), parameter));
        return new CommandHelp(
                path,
                node.longFormGroup()
                        .map(group -> path.replaceFirst(" ", " " + group + " "))
                        .orElse(path),
                new Help(spec, Help.defaultColorScheme(Help.Ansi.OFF))
                        .synopsis(0)
                        .lines()
                        .map(String::strip)
                        .toList(),
                List.of(spec.usageMessage().description()),
                Stream.concat(parameters, options(spec, false).stream()).toList(),
                node.listed().stream()
                        .map(child -> of(child, path + " " + child.name()))
                        .toList());
    }

    private static List<Entry> options(CommandSpec spec, boolean shared) {
        return spec.options().stream()
                .filter(option -> !option.hidden() && (option.order() >= AitCommand.LAST) == shared)
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .map(option -> entry(term(option), option))
                .toList();
    }

    private static String term(OptionSpec option) {
        String names = String.join(", ", option.names());
        return (option.negatable() ? names.replace("--", "--[no-]") : names)
                + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }

    private static Entry entry(String term, ArgSpec argument) {
        return new Entry(term, String.join(" ", argument.description()));
    }
}
