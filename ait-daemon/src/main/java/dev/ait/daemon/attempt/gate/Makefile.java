package dev.ait.daemon.attempt.gate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules of a Makefile or a justfile, read without running it. Conditionals count as taken. */
final class Makefile {
    private static final Pattern VARIABLE =
            Pattern.compile(" *(?:(export|override|alias) +)?([\\w.-]+) *([:?+]*)= *(.*)");
    private static final Pattern RULE = Pattern.compile("@?([^\\s:#=][^:#=]*)::?([^;#]*);?(.*)");
    private static final Pattern INCLUDE = Pattern.compile("(?:[-s]?include|import\\??) +(.*)");
    private static final Pattern REFERENCE = Pattern.compile("\\$[({]([\\w.-]+)[)}]|\\{\\{ *(\\w+)(?:\\(\\))? *}}");

    /** In a justfile, a rule's name may be followed by parameters with defaults. */
    private static final Pattern DEFAULTS = Pattern.compile(" +[$+*]*\\w+=(\"[^\"]*\"|'[^']*')(?=.*:)");

    private static final int MAX_EXPANSIONS = 4;

    private final Map<String, String> variables =
            new HashMap<>(Map.of("MAKE", "make", "CURDIR", ".", "justfile_directory", "."));
    private final Map<String, List<String>> prerequisites = new LinkedHashMap<>();
    private final Map<String, List<String>> recipes = new HashMap<>();

    /** {@code included} returns the texts of the files that a name or pattern includes, without those that were read before. */
    Makefile(String text, Function<String, List<String>> included) {
        read(text, included);
    }

    /** The recipe lines that making these goals runs. With no goals, those of the first rule. */
    List<String> recipe(List<String> goals) {
        Deque<String> open = new ArrayDeque<>(goals);
        if (goals.isEmpty()) {
            Optional.ofNullable(variables.get(".DEFAULT_GOAL"))
                    .or(() -> prerequisites.keySet().stream()
                            .filter(name -> !name.startsWith("."))
                            .findFirst())
                    .ifPresent(open::add);
        }
        Set<String> seen = new HashSet<>();
        List<String> lines = new ArrayList<>();
        while (!open.isEmpty()) {
            String target = open.remove();
            if (seen.add(target)) {
                String rule = ruleFor(target);
                String stem = rule.equals(target)
                        ? ""
                        : target.substring(rule.indexOf('%'), target.length() - rule.length() + rule.indexOf('%') + 1);
                List<String> needed = prerequisites.getOrDefault(rule, List.of());
                open.addAll(needed);
                recipes.getOrDefault(rule, List.of())
                        .forEach(line -> lines.add(expand(line)
                                .replace(
                                        "$<",
                                        needed.isEmpty() ? "" : needed.get(0).replace("%", stem))
                                .replace("$*", stem)
                                .replace("$$", "$")));
            }
        }
        return lines;
    }

    /** The target itself, or a pattern such as {@code test-%} that matches it. */
    private String ruleFor(String target) {
        return prerequisites.containsKey(target)
                ? target
                : prerequisites.keySet().stream()
                        .filter(rule -> rule.contains("%")
                                && target.matches(Pattern.quote(rule).replaceFirst("%", "\\\\E.+\\\\Q")))
                        .findFirst()
                        .orElse(target);
    }

    private void read(String text, Function<String, List<String>> included) {
        List<String> targets = List.of();
        for (String line : text.replaceAll("\\\\\\R", " ").lines().toList()) {
            Matcher variable = VARIABLE.matcher(line);
            Matcher include = INCLUDE.matcher(line);
            Matcher rule = RULE.matcher(DEFAULTS.matcher(line).replaceAll(""));
            if (line.startsWith("\t") || line.startsWith(" ")) {
                addRecipe(targets, line);
                if (variable.matches()) {
                    variables.putIfAbsent(variable.group(2), variable.group(4).strip());
                }
            } else if (variable.matches()) {
                assign(variable);
            } else if (include.matches()) {
                words(include.group(1).replaceAll("['\"]", ""))
                        .forEach(path -> included.apply(path).forEach(more -> read(more, included)));
            } else if (rule.matches()) {
                targets = words(rule.group(1));
                targets.forEach(target -> prerequisites
                        .computeIfAbsent(target, key -> new ArrayList<>())
                        .addAll(words(rule.group(2).replaceAll("(?<!\\$)\\(", " "))));
                addRecipe(targets, rule.group(3));
            }
        }
    }

    private void assign(Matcher variable) {
        String name = variable.group(2);
        String value = variable.group(4).strip().replaceFirst("^([\"'])([^\"']*)\\1$", "$2");
        if (Objects.equals(variable.group(1), "alias")) {
            prerequisites.put(name, new ArrayList<>(List.of(value)));
        } else if (variable.group(3).equals("+")) {
            variables.merge(name, value, (before, more) -> before + " " + more);
        } else {
            variables.put(name, value);
        }
    }

    private void addRecipe(List<String> targets, String line) {
        targets.forEach(target ->
                recipes.computeIfAbsent(target, key -> new ArrayList<>()).add(line.replaceFirst("^[\\s@+-]*", "")));
    }

    private List<String> words(String text) {
        return Stream.of(expand(text).split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private String expand(String text) {
        String expanded = text;
        for (int i = 0; i < MAX_EXPANSIONS; i++) {
            expanded = REFERENCE
                    .matcher(expanded)
                    .replaceAll(found -> Matcher.quoteReplacement(
                            variables.getOrDefault(found.group(found.group(1) == null ? 2 : 1), unknown(found))));
        }
        return expanded;
    }

    /** Make takes a variable that it does not know from the environment, as the shell does. */
    private static String unknown(MatchResult reference) {
        return reference.group(1) == null ? "*" : "${" + reference.group(1) + "}";
    }
}
