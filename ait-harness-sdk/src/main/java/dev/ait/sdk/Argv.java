package dev.ait.sdk;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a command line in which no value can be mistaken for an option. */
final class Argv {
    private final List<String> words;

    Argv(String... command) {
        words = new ArrayList<>(List.of(command));
        words.add("--json");
    }

    /** Leaves the option out if there is no value. */
    Argv option(String name, @Nullable Object value) {
        if (value != null) {
            words.add("--" + name + "=" + value);
        }
        return this;
    }

    Argv flag(String name, boolean given) {
        if (given) {
            words.add("--" + name);
        }
        return this;
    }

    List<String> on(String operand) {
        return Stream.concat(words.stream(), Stream.of("--", operand)).toList();
    }
}
