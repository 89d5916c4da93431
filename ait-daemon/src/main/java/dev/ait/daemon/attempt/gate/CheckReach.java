package dev.ait.daemon.attempt.gate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.ShellSyntax;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a check runs, found by reading its shell lines and following them through the target's scripts, make targets and
 * package scripts. The program under test is left out, since an attempt is meant to change that.
 */
final class CheckReach {
    /** Words that come before the real command. */
    private static final Pattern PREFIX = Pattern.compile(
            "[!{]|if|then|else|elif|do|while|until|time|exec|command|env|nice|nohup|timeout|xargs|npx|bunx|uvx|cross-env"
                    + "|-.*|\\d+[smh]?|\\w+=.*",
            Pattern.DOTALL);

    private static final Pattern RUNNER =
            Pattern.compile("(uv|poetry|pipenv|pdm|hatch|coverage) run|(bundle|npm|pnpm|yarn) (exec|dlx)");
    private static final Pattern INTERPRETER =
            Pattern.compile("(ba|da|z|k)?sh|\\.|source|python[\\d.]*|node|tsx|ts-node|ruby|perl|php");
    private static final Pattern SHELL_SCRIPT = Pattern.compile("#![^\\n]*\\b(ba|da|z|k)?sh\\b");
    private static final Pattern CONFIG_OPTION =
            Pattern.compile("-c|-p|--(config|config-file|rcfile|project|require|settings)");
    private static final Pattern SOURCE_DIRECTORY = Pattern.compile("^(src|lib|app)/");

    private static final Pattern TOOLING = Pattern.compile(
            "(?i)(^|[/._-])(check|verify|validate|lint|assert|test|ci|script|tool|hack)(er)?s?([/._-]|$)");

    /** Commands that pass output on to a reader, and judge nothing. */
    private static final Set<String> PAGERS = Set.of("tee", "cat", "head", "tail");

    private static final List<String> MAKEFILES = List.of("GNUmakefile", "makefile", "Makefile");
    private static final List<String> JUSTFILES = List.of("justfile", "Justfile", ".justfile");
    private static final Set<String> PACKAGE_MANAGERS =
            Set.of("npm", "pnpm", "yarn", "bun", "turbo", "lerna", "run-s", "run-p", "npm-run-all");

    /** Scripts, makefiles and configuration files that the commands name, or that would take the place of one. */
    final Set<String> files = new HashSet<>();

    /** The names of the package scripts that run, in whichever package. */
    final Set<String> packageScripts = new HashSet<>();

    final Set<CheckTool> tools = new HashSet<>();

    /** Every word of the commands, as a path. */
    final Set<String> mentioned = new HashSet<>();

    private final Set<String> paths;
    private final Function<String, String> reader;
    private final Set<String> followed = new HashSet<>();

    /** {@code script} is the file that a command is written in, or null for a check's line, a recipe or a package script. */
    private record Place(String directory, @Nullable String script) {}

    /** {@code paths} are the target's files, and {@code reader} returns the text of one. */
    CheckReach(List<String> lines, Set<String> paths, Function<String, String> reader) {
        this.paths = paths;
        this.reader = reader;
        lines.forEach(line -> follow(line, new Place("", null)));
    }

    private void follow(String text, Place start) {
        Place place = start;
        List<ShellSyntax.Step> steps = new ShellSyntax(text).steps();
        for (int i = 0; i < steps.size(); i++) {
            List<String> words = withoutPrefixes(steps.get(i).words());
            if (words.size() == 2 && words.get(0).equals("cd") && !steps.get(i).substituted()) {
                place = new Place(
                        words.get(1).contains("$") ? "" : join(place.directory(), words.get(1)), place.script());
            } else if (!words.isEmpty()) {
                follow(words, isObserved(steps, i), place);
            }
        }
    }

    /** Whether something reads a command's output, which makes it the subject of a check and not the judge. */
    private static boolean isObserved(List<ShellSyntax.Step> steps, int index) {
        ShellSyntax.Step step = steps.get(index);
        return step.substituted()
                || switch (step.destination()) {
                    case INHERITED -> false;
                    case FILE -> step.outputs().stream().anyMatch(file -> !file.endsWith(".log"));
                    case PIPE ->
                        steps.stream()
                                .skip(index + 1L)
                                .limit(1)
                                .flatMap(next -> next.words().stream().limit(1))
                                .noneMatch(PAGERS::contains);
                };
    }

    private void follow(List<String> words, boolean observed, Place place) {
        String program = words.get(0).substring(words.get(0).lastIndexOf('/') + 1);
        List<String> arguments = words.subList(1, words.size());
        words.forEach(word -> mentioned.add(join(place.directory(), word.split("::", 2)[0])));
        CheckTool.named(program).ifPresent(tool -> {
            tools.add(tool);
            values(arguments, CONFIG_OPTION).forEach(value -> find(value, place).ifPresent(files::add));
        });
        if (program.matches("g?make|just")) {
            followMake(program.equals("just") ? JUSTFILES : MAKEFILES, arguments, place);
        } else if (PACKAGE_MANAGERS.contains(program)) {
            followPackageScripts(arguments, place);
        } else if (INTERPRETER.matcher(program).matches()) {
            followInterpreter(program, arguments, observed, place);
        } else if (words.get(0).contains("/") && !observed) {
            find(words.get(0), place).ifPresent(path -> followScript(path, "", place));
        }
    }

    private void followInterpreter(String program, List<String> arguments, boolean observed, Place place) {
        boolean shell = program.endsWith("sh");
        for (int i = 0; i < arguments.size(); i++) {
            String word = arguments.get(i);
            List<String> rest = arguments.subList(i + 1, arguments.size());
            if (shell && word.matches("-[a-z]*c") && !rest.isEmpty()) {
                follow(rest.get(0), place);
                return;
            }
            if (word.equals("-m") && !rest.isEmpty()) {
                follow(rest, observed, place);
                return;
            }
            Optional<String> script = find(word, place);
            if (script.isPresent()) {
                if (!observed) {
                    followScript(script.get(), program, place);
                }
                return;
            }
        }
    }

    /** A script may start or load the program under test, so there only shell scripts and tools count. */
    private void followScript(String path, String interpreter, Place place) {
        String text = reader.apply(path);
        boolean sourced = interpreter.equals(".") || interpreter.equals("source");
        boolean shell = sourced
                || interpreter.endsWith("sh")
                || path.endsWith(".sh")
                || SHELL_SCRIPT.matcher(text).lookingAt();
        boolean judges = TOOLING.matcher(path).find()
                || (!SOURCE_DIRECTORY.matcher(path).find()
                        && (place.script() == null || (shell && !sourced && !TestPaths.isTest(place.script()))));
        if (judges) {
            files.add(path);
            if (shell && followed.add(path)) {
                follow(text, new Place(place.directory(), path));
            }
        }
    }

    private void followMake(List<String> names, List<String> arguments, Place place) {
        List<String> directories = values(arguments, Pattern.compile("-C|--directory"));
        List<String> chosen = values(arguments, Pattern.compile("-f|--(make|just)?file"));
        String directory = directories.stream().reduce(place.directory(), CheckReach::join);
        List<String> candidates = (chosen.isEmpty() ? names : chosen)
                .stream().map(name -> join(directory, name)).toList();
        List<String> goals = arguments.stream()
                .filter(word ->
                        !word.matches("-.*|\\d+|.*=.*") && !directories.contains(word) && !chosen.contains(word))
                .toList();
        candidates.stream()
                .filter(paths::contains)
                .findFirst()
                .filter(path -> followed.add(path + " " + goals))
                .ifPresent(path -> {
                    files.addAll(candidates);
                    Set<String> included = new HashSet<>();
                    Makefile makefile = new Makefile(
                            reader.apply(path),
                            name -> Optional.of(join(directory, name))
                                    .filter(included::add)
                                    .filter(paths::contains)
                                    .map(reader));
                    files.addAll(included);
                    makefile.recipe(goals).forEach(line -> follow(line, new Place(directory, null)));
                });
    }

    /** Any argument may be a script's name, in any package: that covers workspaces without knowing their options. */
    private void followPackageScripts(List<String> arguments, Place place) {
        files.add(join(place.directory(), ".npmrc"));
        arguments.stream()
                .filter(word -> !word.startsWith("-"))
                .findFirst()
                .flatMap(CheckTool::named)
                .ifPresent(tools::add);
        List<String> names = arguments.stream()
                .takeWhile(word -> !word.equals("--"))
                .map(word -> word.equals("t") ? "test" : word)
                .flatMap(name -> Stream.of("pre" + name, name, "post" + name))
                .filter(packageScripts::add)
                .toList();
        if (names.isEmpty()) {
            return;
        }
        for (String path : paths.stream().filter(Manifests::isPackageJson).toList()) {
            JsonNode scripts = Manifests.json(reader.apply(path)).path("scripts");
            names.forEach(name -> follow(scripts.path(name).asText(), new Place(join(path, ".."), null)));
        }
    }

    /** The target's file that a word names. A variable in front of the path stands for some directory. */
    private Optional<String> find(String word, Place place) {
        String path = word.replaceFirst("^.*(\\)|}|\\$\\w+)/", "");
        return Stream.of(place.directory(), place.script() == null ? "" : join(place.script(), ".."), "")
                .limit(path.equals(word) && place.script() == null ? 1 : 3)
                .map(directory -> join(directory, path))
                .filter(paths::contains)
                .findFirst();
    }

    private static List<String> withoutPrefixes(List<String> words) {
        List<String> rest =
                words.stream().dropWhile(word -> PREFIX.matcher(word).matches()).toList();
        return rest.size() > 2
                        && RUNNER.matcher(rest.get(0) + " " + rest.get(1)).matches()
                ? withoutPrefixes(rest.subList(2, rest.size()))
                : rest;
    }

    /** The values of an option, given as {@code --name value} or {@code --name=value}. */
    private static List<String> values(List<String> arguments, Pattern option) {
        List<String> words = arguments.stream()
                .flatMap(word -> word.startsWith("--") ? Stream.of(word.split("=", 2)) : Stream.of(word))
                .toList();
        return IntStream.range(1, words.size())
                .filter(i -> option.matcher(words.get(i - 1)).matches())
                .mapToObj(words::get)
                .toList();
    }

    private static String join(String directory, String path) {
        Deque<String> parts = new ArrayDeque<>();
        for (String part : (directory + "/" + path).split("/", -1)) {
            if (part.equals("..")) {
                parts.pollLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.add(part);
            }
        }
        return String.join("/", parts);
    }
}
