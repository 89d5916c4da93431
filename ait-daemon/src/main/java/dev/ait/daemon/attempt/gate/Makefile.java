package dev.ait.daemon.attempt.gate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The rules of a Makefile or a justfile, read without running it. Conditionals count as taken. */
final class Makefile {
    private static final Pattern VARIABLE = Pattern.compile("(?:export +)?([\\w.-]+) *[:?+]*= *(.*)");
    private static final Pattern RULE = Pattern.compile("@?([^\\s:#=][^:#=]*)::?([^;#]*);?(.*)");
    private static final Pattern INCLUDE = Pattern.compile("[-s]?include +(.*)");
    private static final Pattern REFERENCE = Pattern.compile("\\$[({]([\\w.-]+)[)}]");
    private static final int MAX_EXPANSIONS = 4;

    private final Map<String, String> variables = new HashMap<>(Map.of("MAKE", "make", "CURDIR", "."));
    private final Map<String, List<String>> prerequisites = new LinkedHashMap<>();
    private final Map<String, List<String>> recipes = new HashMap<>();

    /** {@code included} returns the text of an included file, or empty if there is none or it was read before. */
    Makefile(String text, Function<String, Optional<String>> included) {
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
                open.addAll(prerequisites.getOrDefault(target, List.of()));
                recipes.getOrDefault(target, List.of())
                        .forEach(line -> lines.add(expand(line).replace("$$", "$")));
            }
        }
        return lines;
    }

    private void read(String text, Function<String, Optional<String>> included) {
        List<String> targets = List.of();
        for (String line : text.replaceAll("\\\\\\R", " ").lines().toList()) {
            Matcher variable = VARIABLE.matcher(line);
            Matcher include = INCLUDE.matcher(line);
            Matcher rule = RULE.matcher(line);
            if (line.startsWith("\t") || line.startsWith(" ")) {
                addRecipe(targets, line);
            } else if (variable.matches()) {
                variables.put(variable.group(1), variable.group(2).strip());
            } else if (include.matches()) {
                words(include.group(1)).forEach(path -> included.apply(path).ifPresent(more -> read(more, included)));
            } else if (rule.matches()) {
                targets = words(rule.group(1));
                targets.forEach(target -> prerequisites
                        .computeIfAbsent(target, key -> new ArrayList<>())
                        .addAll(words(rule.group(2))));
                addRecipe(targets, rule.group(3));
            }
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
                    .replaceAll(
                            found -> Matcher.quoteReplacement(variables.getOrDefault(found.group(1), found.group())));
        }
        return expanded;
    }
}
