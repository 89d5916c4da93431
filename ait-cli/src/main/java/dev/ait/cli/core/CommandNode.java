package dev.ait.cli.core;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;

/** A command or a group of commands. A command's picocli parser is built on first use and then reused. */
public final class CommandNode {
    private static final int HELP_WIDTH = 100;
    private static final int MAX_IDLE_PARSERS = 4;

    private final String name;
    private final String summary;
    private final @Nullable Supplier<? extends AitCommand> factory;
    private final List<CommandNode> children;
    private @Nullable String defaultChild;
    private @Nullable String longFormGroup;
    private String footer = "";
    private final Queue<CommandLine> idleParsers = new ArrayBlockingQueue<>(MAX_IDLE_PARSERS);

    private CommandNode(
            String name, String summary, @Nullable Supplier<? extends AitCommand> factory, List<CommandNode> children) {
        this.name = name;
        this.summary = summary;
        this.factory = factory;
        this.children = children;
    }

    public static CommandNode group(String name, String summary, CommandNode... children) {
        return new CommandNode(name, summary, null, List.of(children));
    }

    public static CommandNode command(String name, Supplier<? extends AitCommand> factory) {
        return new CommandNode(name, "", factory, List.of());
    }

    /** A command of a sibling group that may also be typed without the group's name. */
    public static CommandNode shortForm(String group, String name, Supplier<? extends AitCommand> factory) {
        CommandNode node = command(name, factory);
        node.longFormGroup = group;
        return node;
    }

    /** Not a command, but the title under which the help lists the commands that follow. */
    public static CommandNode heading(String title) {
        return new CommandNode("", title, null, List.of());
    }

    /** Adds a line to the end of a group's help. */
    public CommandNode withFooter(String line) {
        footer = "%n" + line;
        return this;
    }

    /** For a short form, the group that has the command in full. */
    Optional<String> longFormGroup() {
        return Optional.ofNullable(longFormGroup);
    }

    private boolean isHeading() {
        return name.isEmpty();
    }

    /** Sets the command that runs when the group is given without one. */
    public CommandNode withDefault(String child) {
        defaultChild = child;
        return this;
    }

    Optional<CommandNode> defaultChild() {
        return Optional.ofNullable(defaultChild).flatMap(this::child);
    }

    public String name() {
        return name;
    }

    public boolean isGroup() {
        return factory == null;
    }

    /** The children that appear in the help. */
    public List<CommandNode> listed() {
        return children.stream().filter(CommandNode::isListed).toList();
    }

    private boolean isListed() {
        return isGroup() ? !isHeading() : !annotation().hidden();
    }

    Optional<CommandNode> child(String word) {
        return children.stream()
                .filter(child -> !child.isHeading() && child.name.equals(word))
                .findFirst();
    }

    /** Builds the parser of the command that the words name, ahead of its first use. */
    public void prepare(String... words) {
        CommandNode node = this;
        for (String word : words) {
            node = node.child(word).orElseThrow();
        }
        node.withParser(name + " " + String.join(" ", words), parser -> parser.parseArgs());
    }

    /**
     * Calls {@code work} with a parser from the pool. {@code path} is the command's full name, as shown in the help.
     */
    <T> T withParser(String path, Function<CommandLine, T> work) {
        CommandLine reused = idleParsers.poll();
        CommandLine parser = reused != null ? reused : newParser(path);
        try {
            return work.apply(parser);
        } finally {
            idleParsers.offer(parser);
        }
    }

    /** Builds a picocli model of a group, used only for its help. */
    CommandLine overview(String path) {
        CommandSpec spec = CommandSpec.create().name(path);
        spec.usageMessage()
                .description(summary)
                .customSynopsis(path + " COMMAND [OPTIONS]")
                .footer("%n'" + path + " COMMAND --help' describes a command." + footer);
        CommandLine parser = configure(new CommandLine(spec));
        parser.getHelpSectionMap().put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, this::commandList);
        return parser;
    }

    private String commandList(Help help) {
        int width =
                listed().stream().mapToInt(child -> child.name.length()).max().orElse(0) + 2;
        StringBuilder text = new StringBuilder(children.get(0).isHeading() ? "" : "\nCommands:\n");
        for (CommandNode child : children) {
            if (child.isHeading()) {
                text.append("\n").append(child.summary).append(":\n");
            } else if (child.isListed()) {
                text.append(row(help, width, child));
            }
        }
        return text.toString();
    }

    private static String row(Help help, int width, CommandNode command) {
        Help.TextTable table = Help.TextTable.forColumns(
                help.colorScheme(),
                new Help.Column(width, 2, Help.Column.Overflow.SPAN),
                new Help.Column(HELP_WIDTH - width, 2, Help.Column.Overflow.WRAP));
        table.addRowValues(
                command.name,
                command.isGroup() ? command.summary : command.annotation().description()[0]);
        return table.toString();
    }

    public String help(String path) {
        return isGroup()
                ? overview(path).getUsageMessage(Help.Ansi.OFF)
                : withParser(path, parser -> parser.getUsageMessage(Help.Ansi.OFF));
    }

    private Command annotation() {
        return requireNonNull(factory).get().getClass().getAnnotation(Command.class);
    }

    private CommandLine newParser(String path) {
        AitCommand command = requireNonNull(factory).get();
        CommandLine parser = configure(new CommandLine(command))
                .setCommandName(path)
                .setStopAtPositional(command.takesCommandLine());
        if (command.runsHooks()) {
            parser.getCommandSpec()
                    .addOption(CommandLine.Model.OptionSpec.builder(AitCommand.NO_VERIFY)
                            .order(AitCommand.LAST - 1)
                            .description("Skip the hooks of ait's configuration.")
                            .build());
        }
        parser.getCommandSpec()
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .optionListHeading("%n")
                .parameterListHeading("%n")
                .longOptionsMaxWidth(28);
        return parser;
    }

    /**
     * Makes arguments literal: no {@code @file} or {@code ${variable}} expansion, and a value may look like an option.
     */
    private static CommandLine configure(CommandLine parser) {
        return parser.setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setAllowOptionsAsOptionParameters(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH);
    }
}
