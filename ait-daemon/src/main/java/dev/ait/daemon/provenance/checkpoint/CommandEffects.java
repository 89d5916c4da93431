package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.ShellSyntax;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the text of a shell command shows about the files that it writes. No agent reports those, and a person may save a
 * file while the command runs.
 */
final class CommandEffects {
    private static final Pattern PATH_IN_CODE = Pattern.compile("[\\p{L}\\p{N}_./-]+");
    private static final Pattern PLAIN_PATH = Pattern.compile("[\\w./][\\w ./@+-]*");
    private static final int MAX_DEPTH = 4;
    private static final int MAX_SOURCES = 200;

    private final Set<Programs.Effect> effects = EnumSet.noneOf(Programs.Effect.class);

    /** Files, directories and patterns that it writes, as they were typed. */
    private final Set<String> targets = new LinkedHashSet<>();

    /** The words of code that it runs, some of which may be paths. */
    private final Set<String> mentions = new LinkedHashSet<>();

    /** The targets that may get other text than that which stands in the command. */
    private final Set<String> computed = new HashSet<>();
    /** For each target, the words that may name files whose text it gets. */
    private final Map<String, List<String>> inputs = new HashMap<>();

    private final List<String> text = new ArrayList<>();
    private final Set<String> outputs = new LinkedHashSet<>();
    private boolean forks;
    private boolean moves;
    private boolean formats;
    private boolean changesDirectory;

    /** With no script, the effects of a program about which nothing is known. */
    CommandEffects(@Nullable String script) {
        if (script == null) {
            effects.add(Programs.Effect.WRITES_ANYWHERE);
        } else {
            add(script, 0);
        }
    }

    boolean writesAnywhere() {
        return effects.contains(Programs.Effect.WRITES_ANYWHERE)
                || effects.contains(Programs.Effect.WRITES_MENTIONED)
                || effects.contains(Programs.Effect.BUILDS);
    }

    /** Whether one of its programs may write this file without naming it. */
    boolean mayReach(String path) {
        return effects.contains(Programs.Effect.WRITES_ANYWHERE)
                || (effects.contains(Programs.Effect.BUILDS) && Programs.isBuildProduct(path))
                || (effects.contains(Programs.Effect.WRITES_MENTIONED) && mentionsNameOf(path));
    }

    /** Code may add the directory and the extension to a name. */
    private boolean mentionsNameOf(String path) {
        String stem = path.substring(path.lastIndexOf('/') + 1).replaceFirst("(?<=.)\\..*", "");
        Pattern word = Pattern.compile("(?<![\\p{L}\\p{N}])" + Pattern.quote(stem) + "(?![\\p{L}\\p{N}])");
        return text.stream().anyMatch(code -> word.matcher(code).find());
    }

    boolean imports() {
        return effects.contains(Programs.Effect.IMPORTS);
    }

    boolean waits() {
        return effects.contains(Programs.Effect.WAITS) || effects.contains(Programs.Effect.BUILDS);
    }

    boolean mayWrite() {
        return writesAnywhere() || imports() || !targets.isEmpty();
    }

    /** Whether it may change other existing files than those that {@link #paths} name from this directory. */
    boolean writesUnlisted(Path directory) {
        return writesAnywhere()
                || imports()
                || targets.stream()
                        .anyMatch(word -> changesDirectory
                                || word.contains("*")
                                || (PLAIN_PATH.matcher(word).matches() && Files.isDirectory(directory.resolve(word))));
    }

    boolean forks() {
        return forks;
    }

    /** Whether it renames files, whose old and new paths must then be in one checkpoint. */
    boolean moves() {
        return moves;
    }

    /** Whether it runs a formatter, which changes lines that others wrote. */
    boolean formats() {
        return formats;
    }

    /** Whether a redirection or an option such as {@code -o} names this file. */
    boolean outputsTo(String path, Path top) {
        return outputs.stream().anyMatch(word -> (top + "/" + path).endsWith(tail(word)));
    }

    /** The text that it may put into files. */
    CallText text() {
        return CallText.ofCommand(text);
    }

    /** The words that may be paths of files that it writes. */
    Stream<String> paths() {
        return Stream.concat(targets.stream(), mentions.stream());
    }

    /** Whether it says that it writes this path. It may change directory first, so the end of a path is enough. */
    boolean names(String path, Path top) {
        String file = top + "/" + path;
        return mentions.stream().anyMatch(word -> file.endsWith(tail(word)))
                || covering(targets, path, top).findAny().isPresent();
    }

    /** Whether all that it writes to a file that it names stands in its text. */
    boolean spellsOut(String path, Path top) {
        return !mayReach(path) && covering(computed, path, top).findAny().isEmpty();
    }

    /**
     * The paths of other files from which it may have copied text into this one. Where it started is not known, so there is
     * one for each directory above the file.
     */
    List<String> sourcesOf(String path, Path top) {
        List<String> names = List.of(path.split("/"));
        Set<String> sources = new LinkedHashSet<>();
        for (String word : covering(inputs.keySet(), path, top)
                .flatMap(target -> requireNonNull(inputs.get(target)).stream())
                .toList()) {
            for (int above = 0; above < names.size(); above++) {
                Path source = top.resolve(String.join("/", names.subList(0, above)))
                        .resolve(word)
                        .normalize();
                // If the word names a directory, the end of the path is below it.
                for (int below = above + 1; below <= names.size() && source.startsWith(top); below++) {
                    sources.add(top.relativize(source.resolve(String.join("/", names.subList(below, names.size()))))
                            .toString());
                }
            }
        }
        return sources.stream()
                .filter(source -> !source.isEmpty() && !names(source, top))
                .limit(MAX_SOURCES)
                .toList();
    }

    private static Stream<String> covering(Set<String> words, String path, Path top) {
        return words.stream().filter(word -> covers(word, (word.startsWith("/") ? top : "") + "/" + path));
    }

    private static boolean covers(String word, String file) {
        String pattern = Arrays.stream(tail(word).replaceFirst("/$", "").split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("[^/]*"));
        return !tail(word).equals("/")
                && Pattern.compile(pattern + "(/|$)").matcher(file).find();
    }

    private static String tail(String word) {
        return "/" + word.replaceFirst("^(\\.{0,2}/)+", "");
    }

    private void add(String source, int depth) {
        ShellSyntax script = new ShellSyntax(source);
        forks |= script.forks();
        List<String> piped = List.of();
        String directory = ".";
        for (ShellSyntax.Step step : script.steps()) {
            List<String> command = Programs.command(step.words());
            if (command.size() == 2 && command.get(0).matches("cd|pushd")) {
                directory = command.get(1);
                changesDirectory = true;
            }
            List<String> read =
                    Stream.concat(piped.stream(), filesRead(command, directory)).toList();
            piped = step.destination() == ShellSyntax.Destination.PIPE ? read : List.of();
            List<String> written = new ArrayList<>(step.outputs());
            Optional<String> inner = Programs.shellScript(command).filter(nested -> depth < MAX_DEPTH);
            if (inner.isPresent()) {
                add(inner.get(), depth + 1);
            } else if (Programs.printsHistory(command) && !step.outputs().isEmpty()) {
                effects.add(Programs.Effect.IMPORTS);
                continue;
            } else {
                written.addAll(add(command, step));
            }
            for (String target : written) {
                addTarget(target);
                if (!Programs.printsItsText(command, step.input())) {
                    computed.add(target);
                    inputs.computeIfAbsent(target, key -> new ArrayList<>()).addAll(read);
                }
            }
            outputs.addAll(step.outputs());
        }
    }

    /** Returns the arguments that the command writes to. */
    private List<String> add(List<String> command, ShellSyntax.Step step) {
        Programs.Effect effect = Programs.effect(command, step.input());
        effects.add(effect);
        moves |= command.stream().limit(2).anyMatch("mv"::equals);
        List<String> arguments = command.stream().skip(1).toList();
        if (effect == Programs.Effect.WRITES_ANYWHERE || effect == Programs.Effect.BUILDS) {
            outputs.addAll(Programs.outputOptions(command));
        }
        if (effect == Programs.Effect.WRITES_ANYWHERE || effect == Programs.Effect.WRITES_MENTIONED) {
            formats |= Programs.formats(command);
            Stream.concat(
                            Programs.writesWhatItMentions(command) ? arguments.stream() : Stream.empty(),
                            step.input().stream())
                    .flatMap(code -> PATH_IN_CODE.matcher(code).results())
                    .forEach(found -> mentions.add(found.group()));
        }
        text.addAll(step.input());
        if (!command.isEmpty() && !command.get(0).matches("git|e?grep|rg") && effect != Programs.Effect.WAITS) {
            text.add(String.join(" ", arguments));
        }
        List<String> operands = effect == Programs.Effect.WRITES_ARGUMENTS
                ? arguments.stream().filter(word -> !word.startsWith("-")).toList()
                : List.of();
        boolean writesOnlyTheLast = operands.size() > 1
                && command.get(0).equals("cp")
                && arguments.stream().noneMatch(word -> word.matches("-\\w*t|--target.*"))
                && !operands.get(operands.size() - 1).matches("\\.+/?");
        return writesOnlyTheLast ? operands.subList(operands.size() - 1, operands.size()) : operands;
    }

    private static Stream<String> filesRead(List<String> command, String directory) {
        return command.stream()
                .skip(1)
                .filter(word -> Programs.passesTextOn(command) && !word.startsWith("-"))
                .map(word -> word.startsWith("/") ? word : directory + "/" + word)
                .filter(word -> PLAIN_PATH.matcher(word).matches());
    }

    private void addTarget(String word) {
        targets.add(word);
        // A variable or a substitution may stand for any path. A dollar sign in an expression of sed does not.
        if (word.matches("[\\w./-]*(\\$([{(]?\\w.*)?|`.*)")) {
            effects.add(Programs.Effect.WRITES_ANYWHERE);
        }
    }
}
