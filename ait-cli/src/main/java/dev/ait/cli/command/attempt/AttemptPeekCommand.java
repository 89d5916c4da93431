package dev.ait.cli.command.attempt;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.FileTree;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.Services;
import dev.ait.daemon.report.overview.AttemptPeeker;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.Peek;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Look at an attempt's files or commits without going there.",
            "Uncommitted work is included. With no option, it shows the files that changed."
        })
public final class AttemptPeekCommand extends OneAttemptCommand {
    @Option(names = "--tree", order = 1, description = "All files, with the changed ones marked.")
    private boolean tree;

    @Option(
            names = "--file",
            paramLabel = "PATH",
            order = 2,
            description = "One file's content. PATH counts from the top of the repository.")
    private @Nullable String file;

    @Option(names = "--log", order = 3, description = "Its commits, newest first.")
    private boolean log;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (Collections.frequency(List.of(tree, file != null, log), true) > 1) {
            throw new AitException(ErrorCode.USAGE, "give only one of --tree, --file and --log");
        }
        Console console = call.console();
        if (file != null) {
            AttemptPeeker.Content content = services.peeker.file(call.caller(), attempt, file);
            call.print(content.peek(), () -> show(console, content));
        } else if (log) {
            List<AttemptCommit> commits = services.peeker.commits(call.caller(), attempt);
            call.print(commits, () -> show(console, commits));
        } else {
            Peek peek = services.peeker.files(call.caller(), attempt, !tree);
            call.print(peek, () -> {
                if (peek.files().isEmpty()) {
                    console.note(tree ? "no files" : "no changes");
                }
                FileTree.print(console, peek.files());
            });
        }
    }

    /** Writes the exact bytes to a pipe. On a terminal, control characters are replaced by visible ones. */
    private static void show(Console console, AttemptPeeker.Content content) {
        if (!console.terminal().stdout()) {
            console.write(content.bytes());
        } else if (content.binary()) {
            throw new AitException(ErrorCode.INVALID_INPUT, "the file is binary")
                    .hint("redirect the output to save it");
        } else {
            content.bytes().lines().forEach(console::line);
        }
    }

    private static void show(Console console, List<AttemptCommit> commits) {
        if (commits.isEmpty()) {
            console.note("no commits");
        }
        Table table = new Table();
        commits.forEach(commit -> table.row(
                StyledText.yellow(ValueText.shortOid(commit.commitOid())),
                StyledText.dim("+" + commit.insertions() + " -" + commit.deletions()),
                commit.subject()));
        table.print(console);
    }
}
