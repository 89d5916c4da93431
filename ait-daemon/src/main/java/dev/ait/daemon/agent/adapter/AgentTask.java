package dev.ait.daemon.agent.adapter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What ait starts an agent on.
 *
 * @param prompt never null unless the run is interactive
 * @param sessionId the agent's own conversation to go on with
 * @param interactive false for a run without a terminal, which may edit files unasked and ends by itself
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

    /** A command line in the making. */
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

        /** Adds the words to a run without a terminal. */
        public Line unattended(String... more) {
            return task.interactive() ? this : add(more);
        }

        /** As {@link #unattended}, unless the user's flags have one of the options named, with spaces between. */
        public Line unattendedUnless(String options, String... more) {
            return AgentArguments.parse(AgentArguments.Grammar.NONE, task.flags())
                            .has(options.split(" "))
                    ? this
                    : unattended(more);
        }

        /** In one word, so that a value which starts with a dash stays a value. Nothing for null. */
        public Line option(String name, @Nullable String value) {
            return value == null ? this : add(name + "=" + value);
        }

        public Line modelAndFlags() {
            return option("--model", task.model()).add(task.flags().toArray(String[]::new));
        }

        /** Ends the line with those of the words that are not null. */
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
