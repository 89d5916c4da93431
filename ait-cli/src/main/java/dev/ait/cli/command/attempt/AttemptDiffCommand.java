package dev.ait.cli.command.attempt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDiff;
import dev.ait.schema.wire.Reply;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Show what an attempt changed, committed or not.")
public final class AttemptDiffCommand extends OneAttemptCommand {
    /**
     * Options that print the changed files in full. The check for control characters needs them, because the user's git
     * may be configured to show any amount of context.
     */
    private static final List<String> WHOLE_FILES = List.of("--patch", "--unified=9999999");

    @Option(names = "--stat", order = 1, description = "Only the number of changed lines in each file.")
    private boolean stat;

    @Option(names = "--name-only", order = 2, description = "Only the files' names.")
    private boolean nameOnly;

    @Override
    protected void run(Invocation call, Services services, Attempt attempt) {
        if (stat && nameOnly) {
            throw new AitException(ErrorCode.USAGE, "--stat and --name-only exclude each other");
        }
        AttemptReader.Span span = services.reader.span(call.caller(), attempt);
        List<String> options = nameOnly ? List.of("--name-only") : stat ? List.of("--stat") : List.of();
        if (call.wantsJson()) {

            call.print(
                    new AttemptDiff(attempt.id(), span.base(), span.tree(), span.stat(), patch(span, options)),
                    () -> {});
        } else if (!call.console().terminal().stdout()) {
            span.trees().writePatch(span.base(), span.tree(), options, call.console().stream());
        } else if (call.hasLauncher() && !Console.hasControls(patch(span, options.isEmpty() ? WHOLE_FILES : options))) {
            boolean plain = call.caller().variable("NO_COLOR").isPresent();
            List<String> shown = Stream.concat(options.stream(), plain ? Stream.of("--no-color") : Stream.empty())
                    .toList();
            call.endWith(new Reply.Exec(span.trees().diffViewer(span.base(), span.tree(), shown)));
        } else {
            // Print it through the console, because git and most pagers would pass control characters to the terminal.
            call.console().write(patch(span, options));
        }
    }

    private static String patch(AttemptReader.Span span, List<String> options) {
        ByteArrayOutputStream patch = new ByteArrayOutputStream();
        span.trees().writePatch(span.base(), span.tree(), options, patch);
        return patch.toString(UTF_8);
    }
}
