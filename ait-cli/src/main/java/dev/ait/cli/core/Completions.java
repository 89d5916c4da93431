package dev.ait.cli.core;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Builds the table of shell completions, which hooks/shell/complete.sh reads. */
public final class Completions {
    private Completions() {}

    /**
     * The keys are "COMMAND" for arguments, "COMMAND -" for option names and "COMMAND --option" for an option's values.
     * Each value is a list of words, or a placeholder such as {@code @attempts}.
     */
    public static Map<String, String> of(CommandNode root) {
        Map<String, String> table = new LinkedHashMap<>();
        add(table, root, root.name());
        return table;
    }

    private static void add(Map<String, String> table, CommandNode node, String path) {
        if (node.isGroup()) {
            table.put(path, node.listed().stream().map(CommandNode::name).collect(Collectors.joining(" ")));
            table.put(path + " -", "--help --version -C --format --json --no-hints --yes");
            table.put(path + " -C", "@dirs");
            table.put(path + " --format", "text json");
            node.listed().forEach(child -> add(table, child, path + " " + child.name()));
            return;
        }
        CommandSpec spec = node.withParser(path, CommandLine::getCommandSpec);
        List<OptionSpec> options =
                spec.options().stream().filter(option -> !option.hidden()).toList();
        table.put(
                path,
                spec.positionalParameters().stream()
                        .findFirst()
                        .map(Completions::values)
                        .orElse(""));
        table.put(path + " -", options.stream().map(OptionSpec::longestName).collect(Collectors.joining(" ")));
        for (OptionSpec option : options) {
            if (option.arity().min() > 0) {
                Arrays.stream(option.names()).forEach(name -> table.put(path + " " + name, values(option)));
            }
        }
    }

    /** The values that an enum argument accepts in its command, spelled as they are typed. */
    static List<String> choices(ArgSpec argument) {
        boolean exports = argument.command().userObject() instanceof AitCommand command && command.exports();
        return Arrays.stream(argument.auxiliaryTypes()[0].getEnumConstants())
                .filter(value -> exports || !(value instanceof OutputFormat format && format.isForExport()))
                .map(value -> value.toString().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** The completions for an argument: an enum's values, or else those implied by its label in the help. */
    private static String values(ArgSpec argument) {
        if (argument.auxiliaryTypes()[0].isEnum()) {
            return String.join(" ", choices(argument));
        }
        return switch (argument.paramLabel().replaceFirst("[^A-Z].*", "")) {
            case "ATTEMPT" -> "@attempts";
            case "REF", "BRANCH" -> "@branches";
            case "DIR" -> "@dirs";
            case "PATH", "FILE", "COMMAND" -> "@files";
            case "ADAPTER", "AGENT" ->
                new Adapters().all().stream().map(Adapter::name).collect(Collectors.joining(" "));
            case "KEY" ->
                ConfigKeys.all().stream()
                        .filter(key -> !key.perMember())
                        .map(ConfigKey::name)
                        .collect(Collectors.joining(" "));
            default -> "";
        };
    }
}
