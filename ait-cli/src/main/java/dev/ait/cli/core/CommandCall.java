package dev.ait.cli.core;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.admin.legacy.LegacyImport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.server.CommandExchange;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.Build;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * Handles one request, from parsing its arguments to sending its last reply. Every error is printed and mapped to an
 * exit status here.
 */
public final class CommandCall {
    /** What git and other worktree tools call ait's commands. */
    private static final Map<String, String> SYNONYMS = Map.of(
            "merge",
            "promote",
            "land",
            "promote",
            "remove",
            "discard",
            "rm",
            "discard",
            "delete",
            "discard",
            "ls",
            "list",
            "cd",
            "switch",
            "checkout",
            "switch",
            "prune",
            "clean");

    private static final Set<String> VERSION_WORDS = Set.of("--version", "-V", "-v", "version");
    private static final Set<String> SHARED_FLAGS = Set.of("--json", "--no-hints", "--yes", "-y");
    private static final Set<String> SHARED_WITH_VALUE = Set.of("-C", "--format");

    private final Request.Command request;
    private final CommandExchange exchange;
    private final @Nullable Daemon daemon;
    private final Console console;

    public CommandCall(Request.Command request, CommandExchange exchange, @Nullable Daemon daemon) {
        this.request = request;
        this.exchange = exchange;
        this.daemon = daemon;
        this.console =
                new Console(exchange, requireNonNullElse(request.terminal(), Request.Terminal.NONE), request.env());
    }

    public void run(CommandNode root) {
        try {
            console.send(route(root));
        } catch (Invocation.RetryInOtherDaemon e) {
            console.send(new Reply.Retry(e.getMessage()));
        } catch (AitException e) {
            fail(e);
        } catch (InvalidPathException e) {
            fail(new AitException(
                    ErrorCode.INVALID_INPUT,
                    "ait cannot use the path '%s', which is not valid UTF-8 text".formatted(e.getInput())));
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            Log.error("a command failed", e);
            AitException bug = new AitException(ErrorCode.INTERNAL, "ait has a bug: " + e);
            fail(
                    daemon == null
                            ? bug
                            : bug.hint("the details are in " + daemon.layout().log()));
        }
    }

    /**
     * Finds the command in the tree and runs it. Options that all commands share may come between the command's words.
     */
    private Reply route(CommandNode root) {
        Deque<String> rest = new ArrayDeque<>(request.argv());
        List<String> args = new ArrayList<>();
        CommandNode node = root;
        String path = root.name();
        boolean help = false;
        while (node.isGroup() && !rest.isEmpty()) {
            String word = rest.remove();
            if (VERSION_WORDS.contains(word)) {
                console.line("ait " + Build.current().version());
                return new Reply.Exit(0, null);
            } else if (word.equals("help") || word.equals("--help") || word.equals("-h")) {
                help = true;
            } else if (SHARED_WITH_VALUE.contains(word) && !rest.isEmpty()) {
                args.addAll(List.of(word, rest.remove()));
            } else if (SHARED_FLAGS.contains(word)
                    || word.startsWith("--format=")
                    || (word.startsWith("-C") && word.length() > 2)) {
                args.add(word);
            } else if (word.startsWith("-") && node.defaultChild().isPresent()) {
                rest.push(word);
                break;
            } else {
                node = child(node, path, word);
                path += " " + word;
            }
        }
        if (!help && node.defaultChild().isPresent()) {
            node = node.defaultChild().get();
            path += " " + node.name();
        }
        if (node.isGroup() && !help) {
            console.send(new Reply.Err(node.help(path)));
            return new Reply.Exit(
                    ErrorCode.USAGE.exitStatus(),
                    new Reply.Failure(ErrorCode.USAGE.wireName(), path + " needs a command", List.of()));
        }
        if (help) {
            console.write(node.help(path));
            return new Reply.Exit(0, null);
        }
        args.addAll(rest);
        // An agent's shell is no terminal, but the short forms are typed there to be read, as in '!ait promote'.
        boolean isRead = console.terminal().stdout()
                || (node.longFormGroup().isPresent() && request.env().containsKey(Caller.ATTEMPT_VARIABLE));
        return node.withParser(path, parser -> execute(root, parser, args, isRead));
    }

    private static CommandNode child(CommandNode group, String path, String word) {
        return group.child(word).orElseThrow(() -> {
            AitException unknown =
                    new AitException(ErrorCode.USAGE, "'%s' is not a command of '%s'".formatted(word, path));
            Optional.ofNullable(SYNONYMS.get(word))
                    .flatMap(group::child)
                    .ifPresent(meant -> unknown.hint("did you mean '%s %s'?".formatted(path, meant.name())));
            group.listed().stream()
                    .filter(child -> child.child(word).isPresent())
                    .forEach(child -> unknown.hint("did you mean '%s %s %s'?".formatted(path, child.name(), word)));
            if (unknown.hints().isEmpty() && !word.isEmpty()) {
                SpellingSuggestions.nearest(
                                word,
                                group.listed().stream().map(CommandNode::name).toList())
                        .ifPresent(near -> unknown.hint("did you mean '%s %s'?".formatted(path, near)));
            }
            return unknown.hint("'%s --help' lists the commands".formatted(path));
        });
    }

    private Reply execute(CommandNode root, CommandLine parser, List<String> args, boolean isRead) {
        try {
            parser.parseArgs(args.toArray(String[]::new));
        } catch (ParameterException e) {
            throw UsageErrors.of(parser, e);
        }
        AitCommand command = parser.getCommand();
        if (command.help) {
            console.write(parser.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return new Reply.Exit(0, null);
        }
        if (command.noHints) {
            console.hideHints();
        }
        if (command.yes) {
            console.assumeYes();
        }
        OutputFormat fallback = command.pipesJson() && !isRead ? OutputFormat.JSON : OutputFormat.TEXT;
        OutputFormat format = command.json ? OutputFormat.JSON : requireNonNullElse(command.format, fallback);
        if (format.isForExport() && !command.exports()) {
            throw new AitException(ErrorCode.USAGE, "only 'ait export' has the format " + format)
                    .hint("use text, json, jsonl or table");
        }
        Invocation call =
                new Invocation(root, request, exchange, console, daemon, directory(command.directories), format);
        if (daemon != null
                && call.hasLauncher()
                && !command.runsUnattended()
                && !parser.getCommandSpec().usageMessage().hidden()) {
            daemon.servicesIfOpen()
                    .flatMap(services -> services.legacy.takeReport())
                    .ifPresent(this::printImportReport);
            daemon.servicesIfOpen().ifPresent(services -> services.appliedCommits.notice(call.caller()));
        }
        if (parser.getParseResult().hasMatchedOption(AitCommand.NO_VERIFY)) {
            call.skipHooks();
        }
        command.run(call);
        return call.lastReply();
    }

    private void printImportReport(LegacyImport.Report report) {
        console.note(report.imported() ? StyledText.dim("ait: ") : StyledText.yellow("warning: "), report.summary());
        report.steps().forEach(step -> console.note("  - ", step));
    }

    private Path directory(List<String> changes) {
        Path directory = Path.of(request.cwd());
        if (!directory.isAbsolute()) {
            throw new AitException(ErrorCode.INVALID_INPUT, "cwd must be an absolute path");
        }
        for (String change : changes) {
            directory = directory.resolve(change);
        }
        if (!Files.isDirectory(directory)) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no directory " + directory);
        }
        try {
            return ByteStrings.realPath(directory);
        } catch (IOException e) {
            throw Disk.failure("enter", directory, e);
        }
    }

    private void fail(AitException e) {
        // git does not always report a full disk as the cause of a failure.
        if (daemon != null && daemon.recordFailure() && !e.hints().contains(Disk.FULL_HINT)) {
            e.hint(Disk.FULL_HINT);
        }

        console.note(StyledText.red("error: "), e.getMessage());
        e.hints().forEach(console::hint);
        console.send(new Reply.Exit(e.code().exitStatus(), Reply.Failure.of(e)));
    }
}
