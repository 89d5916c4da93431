package dev.ait.daemon.attempt.gate;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.ShellSyntax;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the words of a script stand for, without running it. A path from the top of the repository begins with
 * {@link #TOP}, and a part that only a run could tell becomes a star.
 */
final class ShellExpansion {
    static final String TOP = "@/";

    private static final int MAX_ALTERNATIVES = 32;
    private static final int MAX_LENGTH = 4096;
    private static final Pattern ASSIGNMENT = Pattern.compile("(\\w+)=(.*)", Pattern.DOTALL);
    private static final Pattern VARIABLE = Pattern.compile("\\$(?:(\\w+|@)|\\{(\\w+)([^{}]*)})");
    private static final Pattern INNERMOST = Pattern.compile("\\$\\(([^()]*)\\)|`([^`]*)`");

    /** Variables that the caller sets to choose a program, and which usually have its name. */
    private static final Pattern PROGRAM = Pattern.compile("PYTHON3?|PYTEST|NODE|NPM|PNPM|YARN|MAKE|BASH|CARGO|MVN");

    private final Map<String, List<String>> variables = new HashMap<>();

    /** Remembers the variables that a command sets. {@code script} is the file that it is in, if any. */
    void learn(List<String> words, @Nullable String script) {
        int loop = words.indexOf("for");
        if (loop >= 0 && words.size() > loop + 3 && words.get(loop + 2).equals("in")) {
            variables.put(
                    words.get(loop + 1),
                    words.stream()
                            .skip(loop + 3L)
                            .flatMap(word -> values(word, script).stream())
                            .limit(MAX_ALTERNATIVES)
                            .toList());
            return;
        }
        words.stream()
                .dropWhile(word -> word.matches("export|local|readonly|declare|then|else|do|-\\w"))
                .map(ASSIGNMENT::matcher)
                .takeWhile(Matcher::matches)
                .forEach(found -> variables.put(found.group(1), values(found.group(2), script)));
    }

    /** The command with its words expanded, once for each value of a loop's variable. */
    List<List<String>> commands(List<String> words, @Nullable String script) {
        List<List<String>> commands = List.of(List.of());
        for (String word : words) {
            // The text of "sh -c" is expanded when it is read as a script.
            List<String> values = word.contains(" ") && !word.contains("$(") && !word.contains("`")
                    ? List.of(word)
                    : values(word, script);
            boolean splits = VARIABLE.matcher(word).matches();
            commands = commands.stream()
                    .flatMap(before -> values.stream()
                            .map(value -> Stream.concat(
                                            before.stream(), splits ? Stream.of(value.split("\\s+")) : Stream.of(value))
                                    .toList()))
                    .limit(MAX_ALTERNATIVES)
                    .toList();
        }
        return commands;
    }

    private List<String> values(String word, @Nullable String script) {
        List<String> values = List.of("");
        Matcher variable = VARIABLE.matcher(word);
        int end = 0;
        while (variable.find()) {
            String between = word.substring(end, variable.start());
            List<String> choices = lookUp(
                    requireNonNullElse(variable.group(1), "") + requireNonNullElse(variable.group(2), ""),
                    requireNonNullElse(variable.group(3), ""),
                    script);
            values = values.stream()
                    .flatMap(before -> choices.stream().map(choice -> before + between + choice))
                    .map(value -> value.length() > MAX_LENGTH ? "*" : value)
                    .limit(MAX_ALTERNATIVES)
                    .toList();
            end = variable.end();
        }
        String rest = word.substring(end);
        return values.stream().map(value -> substitute(value + rest)).toList();
    }

    private List<String> lookUp(String name, String operator, @Nullable String script) {
        if (script != null && name.matches("0|BASH_SOURCE")) {
            return List.of(TOP + script + (operator.equals("%/*") ? "/.." : ""));
        }
        if (variables.containsKey(name)) {
            return variables.get(name);
        }
        if (operator.matches(":?[-=].*")) {
            return values(operator.replaceFirst(":?.", ""), script);
        }
        return List.of(
                name.equals("PWD") ? "." : PROGRAM.matcher(name).matches() ? name.toLowerCase(Locale.ROOT) : "*");
    }

    private static String substitute(String word) {
        String text = word;
        for (Matcher inner = INNERMOST.matcher(text); inner.find(); inner = INNERMOST.matcher(text)) {
            text = text.substring(0, inner.start())
                    + output(inner.group(inner.group(1) == null ? 2 : 1))
                    + text.substring(inner.end());
        }
        return text;
    }

    /** What the commands print that scripts use to find their own files. */
    private static String output(String command) {
        List<String> words = new ShellSyntax(command)
                .steps().stream()
                        .limit(1)
                        .flatMap(step -> step.words().stream())
                        .filter(word -> !word.matches("-(-|\\w)?|\\w+=|shell"))
                        .toList();
        String last = words.isEmpty() ? "" : words.get(words.size() - 1);
        return switch (words.isEmpty() ? "" : words.get(0)) {
            case "dirname" -> last + "/..";
            case "cd", "realpath", "readlink", "abspath" -> last;
            case "pwd" -> ".";
            case "git" -> last.equals("--show-toplevel") ? TOP : "*";
            default -> "*";
        };
    }
}
