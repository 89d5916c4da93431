package dev.ait.cli.core;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A command: its options and help as picocli annotations, and a short {@link #run} that calls a service and renders.
 * An instance serves one invocation at a time, and is used again: keep no state but options in its fields.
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

    /** Throws {@link AitException} to refuse. */
    protected abstract void run(Invocation call);

    /** Whether a pipe gets JSON unless {@code --format} says otherwise, as scripts for the Python ait expect. */
    protected boolean pipesJson() {
        return false;
    }

    /** Whether a program runs it as a rule, so that what is said only once would go unread. */
    protected boolean runsUnattended() {
        return false;
    }

    /** Whether it may run the project's hooks, and so takes {@code --no-verify}. */
    protected boolean runsHooks() {
        return false;
    }

    /** Whether it has the formats of other tools, and so asks for {@link #format}. */
    protected boolean exports() {
        return false;
    }

    protected final OutputFormat format() {
        return json ? OutputFormat.JSON : requireNonNullElse(format, OutputFormat.TEXT);
    }

    /** Whether all from the first plain word on belongs to another program. */
    protected boolean takesCommandLine() {
        return false;
    }
}
