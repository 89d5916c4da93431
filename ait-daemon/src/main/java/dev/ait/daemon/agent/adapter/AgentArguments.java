package dev.ait.daemon.agent.adapter;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An agent's command line, parsed into options and other words. Parts that are not changed keep their exact spelling.
 */
public record AgentArguments(Grammar grammar, List<Part> parts) {
    private static final String END_OF_OPTIONS = "--";

    /**
     * As much of an agent's command-line syntax as ait needs.
     *
     * @param passCommands subcommands that start no coding session, and so pass straight through
     * @param passOptions options that have the same effect
     * @param valueOptions options that take the next argument
     * @param listOptions options that take all arguments up to the next option
     */
    public record Grammar(
            Set<String> passCommands, Set<String> passOptions, Set<String> valueOptions, Set<String> listOptions) {
        public static final Grammar NONE = of("", "", "", "");

        /** Each argument is a space-separated list. */
        public static Grammar of(String passCommands, String passOptions, String valueOptions, String listOptions) {
            return new Grammar(words(passCommands), words(passOptions), words(valueOptions), words(listOptions));
        }

        private static Set<String> words(String text) {
            return text.isBlank() ? Set.of() : Set.of(text.strip().split("\\s+"));
        }
    }

    /** An option with its first value, or a word, which has only a value. */
    public record Part(@Nullable String option, @Nullable String value, List<String> typed) {
        public boolean isWord() {
            return option == null;
        }

        /** Whether this is one of the options, including as one letter of a group such as {@code -cp}. */
        public boolean is(String... options) {
            String name = option;
            return name != null
                    && Arrays.stream(options)
                            .anyMatch(wanted -> wanted.equals(name)
                                    || (wanted.matches("-[a-zA-Z]")
                                            && name.matches("-[a-zA-Z]{2,4}")
                                            && name.contains(wanted.substring(1))));
        }

        Part withValue(String other) {
            return other.equals(value)
                    ? this
                    : new Part(option, other, option == null ? List.of(other) : List.of(option, other));
        }
    }

    public static AgentArguments parse(Grammar grammar, List<String> args) {
        List<Part> parts = new ArrayList<>();
        Deque<String> rest = new ArrayDeque<>(args);
        boolean options = true;
        while (!rest.isEmpty()) {
            String arg = rest.remove();
            if (options && arg.startsWith("-") && arg.length() > 1) {
                parts.add(option(grammar, arg, rest));
                options = !arg.equals(END_OF_OPTIONS);
            } else {
                parts.add(new Part(null, arg, List.of(arg)));
            }
        }
        return new AgentArguments(grammar, List.copyOf(parts));
    }

    public List<String> toList() {
        return parts.stream().flatMap(part -> part.typed().stream()).toList();
    }

    /** Whether this command line starts no coding session, and so needs no attempt. */
    public boolean passesThrough() {
        return parts.stream()
                        .anyMatch(
                                part -> !part.isWord() && grammar.passOptions().contains(part.option()))
                || parts.stream()
                        .takeWhile(part -> !part.is(END_OF_OPTIONS))
                        .filter(Part::isWord)
                        .limit(1)
                        .anyMatch(part -> grammar.passCommands().contains(part.value()));
    }

    public boolean has(String... options) {
        return parts.stream().anyMatch(part -> part.is(options));
    }

    /** The last value given to any of the options. */
    public Optional<String> value(String... options) {
        return parts.stream()
                .filter(part -> part.is(options))
                .map(Part::value)
                .filter(Objects::nonNull)
                .reduce((first, second) -> second);
    }

    public List<String> words() {
        return parts.stream().filter(Part::isWord).map(Part::value).toList();
    }

    public Optional<String> word(int index) {
        return words().stream().skip(index).findFirst();
    }

    public boolean wordIs(int index, String... choices) {
        return word(index).filter(List.of(choices)::contains).isPresent();
    }

    public AgentArguments without(String... options) {
        List<String> names = List.of(options);
        return new AgentArguments(
                grammar,
                parts.stream()
                        .filter(part -> part.isWord() || !names.contains(part.option()))
                        .toList());
    }

    /** Changes the value of each matching part. */
    public AgentArguments replace(Predicate<Part> chosen, UnaryOperator<String> change) {
        return new AgentArguments(
                grammar,
                parts.stream()
                        .map(part -> part.value() != null && chosen.test(part)
                                ? part.withValue(change.apply(part.value()))
                                : part)
                        .toList());
    }

    /** Adds arguments before the part with this index. */
    public AgentArguments insert(int index, List<String> args) {
        List<Part> all = new ArrayList<>(parts);
        all.addAll(index, parse(grammar, args).parts());
        return new AgentArguments(grammar, List.copyOf(all));
    }

    /** The indexes of the matching parts. */
    public IntStream find(Predicate<Part> chosen) {
        return IntStream.range(0, parts.size()).filter(index -> chosen.test(parts.get(index)));
    }

    private static Part option(Grammar grammar, String arg, Deque<String> rest) {
        List<String> typed = new ArrayList<>(List.of(arg));
        int equals = arg.indexOf('=');
        if (arg.length() > 2 && grammar.valueOptions().contains(arg.substring(0, 2))) {
            return new Part(arg.substring(0, 2), arg.substring(equals == 2 ? 3 : 2), typed);
        }
        if (equals > 0) {
            return new Part(arg.substring(0, equals), arg.substring(equals + 1), typed);
        }
        boolean list = grammar.listOptions().contains(arg);
        // In a group of single-letter options, the last may take a value.
        boolean takesMore = list
                || grammar.valueOptions().contains(arg)
                || (arg.matches("-[a-zA-Z]{2,4}")
                        && grammar.valueOptions().contains("-" + arg.charAt(arg.length() - 1)));
        while (takesMore && !rest.isEmpty() && !rest.element().startsWith("-")) {
            typed.add(rest.remove());
            takesMore = list;
        }
        return new Part(arg, typed.size() > 1 ? typed.get(1) : null, typed);
    }
}
