package dev.ait.cli.core;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.AitException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Base class of all commands. A subclass declares its options and help as picocli annotations, and has a short {@link
 * #run} that calls a service and prints the result.
 *
 * <p>An instance serves one invocation at a time and is then reused, so its fields must hold only options.
 */
public abstract class AitCommand {
    static final String NO_VERIFY = "--no-verify";
    static final int LAST = 1000;

    @Option(names = "-C", paramLabel = "DIR", order = LAST, description = "Run as if started in DIR.")
    List<String> directories = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            order = LAST + 1,
            description = "text or json; for lists also jsonl or table.")
    @Nullable
    OutputFormat format;

    @Option(names = "--json", order = LAST + 2, description = "The same as --format json.")
    boolean json;

    @Option(
            names = {"-y", "--yes"},
            order = LAST + 3,
            description = "Answer yes to every question.")
    boolean yes;

    @Option(names = "--no-hints", order = LAST + 3, description = "Leave out suggestions of what to do next.")
    boolean noHints;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = LAST + 4,
            description = "Show this help.")
    boolean help;

    /** Runs the command. Throws {@link AitException} to report an error to the user. */
    protected abstract void run(Invocation call);

    /** Whether the default format is JSON when stdout is not a terminal, as scripts for the Python ait expect. */
    protected boolean pipesJson() {
        return false;
    }

    /**
     * Whether a program usually runs this command. If so, one-time notices are kept for a command that a person reads.
     */
    protected boolean runsUnattended() {
        return false;
    }

    /** Whether the command may run project hooks, and so accepts {@code --no-verify}. */
    protected boolean runsHooks() {
        return false;
    }

    /** Whether the command accepts the export formats. It then reads {@link #format} itself. */
    protected boolean exports() {
        return false;
    }

    protected final OutputFormat format() {
        return json ? OutputFormat.JSON : requireNonNullElse(format, OutputFormat.TEXT);
    }

    /**
     * Whether option parsing stops at the first positional argument, because the rest is another program's command
     * line.
     */
    protected boolean takesCommandLine() {
        return false;
    }
}
