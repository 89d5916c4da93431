package dev.ait.daemon.agent.adapter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The task that ait starts an agent with.
 *
 * @param prompt never null unless the run is interactive
 * @param sessionId the session to resume
 * @param interactive false for a run without a terminal, which may edit files without asking and ends by itself
 * @param flags the user's own additions to the command line
 */
public record AgentTask(
        @Nullable String prompt,
        @Nullable String sessionId,
        boolean interactive,
        @Nullable String model,
        List<String> flags) {
    /** A command line that starts with these words. */
    public Line line(String... words) {
        return new Line(this).add(words);
    }

    /** Builds a command line. */
    public static final class Line {
        private final AgentTask task;
        private final List<String> words = new ArrayList<>();

        private Line(AgentTask task) {
            this.task = task;
        }

        public Line add(String... more) {
            words.addAll(List.of(more));
            return this;
        }

        /** Adds the words only if the run has no terminal. */
        public Line unattended(String... more) {
            return task.interactive() ? this : add(more);
        }

        /** As {@link #unattended}, unless the user's flags include one of the space-separated options. */
        public Line unattendedUnless(String options, String... more) {
            return AgentArguments.parse(AgentArguments.Grammar.NONE, task.flags())
                            .has(options.split(" "))
                    ? this
                    : unattended(more);
        }

        /** Adds {@code name=value} unless the value is null. In one word, a value may start with a dash. */
        public Line option(String name, @Nullable String value) {
            return value == null ? this : add(name + "=" + value);
        }

        public Line modelAndFlags() {
            return option("--model", task.model()).add(task.flags().toArray(String[]::new));
        }

        /** Finishes the command line with {@code --} and the operands that are not null, if there are any. */
        public Optional<List<String>> end(@Nullable String... operands) {
            List<String> given =
                    Arrays.stream(operands).filter(Objects::nonNull).toList();
            if (!given.isEmpty()) {
                words.add("--");
                words.addAll(given);
            }
            return Optional.of(List.copyOf(words));
        }
    }
}
