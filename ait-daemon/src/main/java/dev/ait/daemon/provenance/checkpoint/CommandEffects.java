package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.base.ShellSyntax;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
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
    private static final int MAX_DEPTH = 4;

    private final Set<Programs.Effect> effects = EnumSet.noneOf(Programs.Effect.class);

    /** Files, directories and patterns that it writes, as they were typed. */
    private final Set<String> targets = new LinkedHashSet<>();

    /** The words of code that it runs, some of which may be paths. */
    private final Set<String> mentions = new LinkedHashSet<>();

    private final List<String> text = new ArrayList<>();
    private final Set<String> outputs = new LinkedHashSet<>();
    private boolean forks;
    private boolean moves;

    /** With no script, the effects of a program about which nothing is known. */
    CommandEffects(@Nullable String script) {
        if (script == null) {
            effects.add(Programs.Effect.WRITES_ANYWHERE);
        } else {
            add(script, 0);
        }
    }

    boolean writesAnywhere() {
        return effects.contains(Programs.Effect.WRITES_ANYWHERE);
    }

    boolean imports() {
        return effects.contains(Programs.Effect.IMPORTS);
    }

    boolean waits() {
        return effects.contains(Programs.Effect.WAITS);
    }

    boolean mayWrite() {
        return writesAnywhere() || imports() || !targets.isEmpty();
    }

    boolean forks() {
        return forks;
    }

    /** Whether it renames files, whose old and new paths must then be in one checkpoint. */
    boolean moves() {
        return moves;
    }

    boolean redirectsTo(String path, Path top) {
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
                || targets.stream().anyMatch(word -> covers(word, word.startsWith("/") ? file : "/" + path));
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
        for (ShellSyntax.Step step : script.steps()) {
            List<String> command = Programs.command(step.words());
            Optional<String> inner = Programs.shellScript(command).filter(nested -> depth < MAX_DEPTH);
            if (inner.isPresent()) {
                add(inner.get(), depth + 1);
            } else if (Programs.printsHistory(command) && !step.outputs().isEmpty()) {
                effects.add(Programs.Effect.IMPORTS);
                continue;
            } else {
                add(command, step);
            }
            step.outputs().forEach(this::addTarget);
            outputs.addAll(step.outputs());
        }
    }

    private void add(List<String> command, ShellSyntax.Step step) {
        Programs.Effect effect = Programs.effect(command);
        effects.add(effect);
        moves |= command.stream().limit(2).anyMatch("mv"::equals);
        List<String> arguments = command.stream().skip(1).toList();
        if (effect == Programs.Effect.WRITES_ARGUMENTS) {
            arguments.stream().filter(word -> !word.startsWith("-")).forEach(this::addTarget);
        } else if (effect == Programs.Effect.WRITES_ANYWHERE) {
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
    }

    private void addTarget(String word) {
        targets.add(word);
        // A variable or a substitution may stand for any path. A dollar sign in an expression of sed does not.
        if (word.matches("[\\w./-]*(\\$([{(]?\\w.*)?|`.*)")) {
            effects.add(Programs.Effect.WRITES_ANYWHERE);
        }
    }
}
