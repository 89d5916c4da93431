package dev.ait.cli.core;

import static java.util.Objects.requireNonNull;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Rewords picocli's parse errors in the style of ait's other errors. */
final class UsageErrors {
    private UsageErrors() {}

    static AitException of(CommandLine parser, ParameterException e) {
        return explain(e).hint("see '%s --help'".formatted(parser.getCommandName()));
    }

    private static AitException explain(ParameterException e) {
        if (e instanceof UnmatchedArgumentException unmatched) {
            return unmatchedArgument(unmatched);
        }
        ArgSpec argument = e.getArgSpec();
        Optional<String> expected = argument == null || e.getValue() == null ? Optional.empty() : expected(argument);
        if (expected.isPresent()) {
            return usage(
                    "%s must be %s, not '%s'".formatted(name(requireNonNull(argument)), expected.get(), e.getValue()));
        }
        String message = String.valueOf(e.getMessage());
        return usage(Character.toLowerCase(message.charAt(0)) + message.substring(1));
    }

    private static AitException unmatchedArgument(UnmatchedArgumentException e) {
        String word = e.getUnmatched().get(0);
        if (!e.isUnknownOption()) {
            return usage("'%s' is one argument too many".formatted(word))
                    .hint("if it belongs to a text with spaces, put that in quotes");
        }
        AitException error = usage("unknown option: '%s'".formatted(word));
        e.getSuggestions().stream().limit(1).forEach(near -> error.hint("did you mean " + near + "?"));
        return error;
    }

    private static Optional<String> expected(ArgSpec argument) {
        Class<?> type = argument.auxiliaryTypes()[0];
        if (type.isEnum()) {
            return Optional.of("one of " + String.join(", ", Completions.choices(argument)));
        }
        return Set.of(int.class, Integer.class, long.class, Long.class).contains(type)
                ? Optional.of("a whole number that is not too large")
                : Optional.empty();
    }

    private static String name(ArgSpec argument) {
        return argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
    }

    private static AitException usage(String message) {
        return new AitException(ErrorCode.USAGE, message);
    }
}
