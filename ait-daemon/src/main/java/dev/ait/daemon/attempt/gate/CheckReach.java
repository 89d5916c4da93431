package dev.ait.daemon.attempt.gate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.ShellSyntax;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
    private static final Pattern STYLE_TOOL = Pattern.compile(
            "(\\S*/)?(python[\\d.]* -m )?(cd|ruff|flake8|pylint|black|isort|eslint|prettier|biome|rubocop|shellcheck|gofmt|golangci-lint"
                    + "|cargo (fmt|clippy)|(p?npm run|pnpm|yarn|make|just) (lint|fmt|format)(?:[:-]check)?$)( .*)?");

    private static final Pattern PRELOAD = Pattern.compile("-r|--(require|import|loader)");

    /** A shell script with such a name is a judge even if its output is read. */
    private static final Pattern CHECK_SCRIPT = Pattern.compile("(?i)(^|[/_-])(check|verify|test|ci)s?([._-][^/]*)?$");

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

    /** The makefiles that are read. They are among the files too. */
    final Set<String> makefiles = new HashSet<>();

    final Set<CheckTool> tools = new HashSet<>();

    /** Every word of the commands, as a path. */
    final Set<String> mentioned = new HashSet<>();

    private final ShellExpansion expansion = new ShellExpansion();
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
            ShellSyntax.Step step = steps.get(i);
            expansion.learn(step.words(), place.script());
            for (List<String> command : expansion.commands(step.words(), place.script())) {
                List<String> words = withoutPrefixes(command);
                if (words.size() == 2 && words.get(0).matches("cd|pushd") && !step.substituted()) {
                    place = new Place(
                            join(place.directory(), words.get(1).replaceFirst("^.*\\*/?", ShellExpansion.TOP)),
                            place.script());
                } else if (!words.isEmpty()) {
                    follow(words, isObserved(steps, i), place);
                }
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
            values(arguments, CONFIG_OPTION).forEach(value -> files.addAll(find(value, place)));
        });
        if (program.matches("g?make|just")) {
            followMake(program.equals("just") ? JUSTFILES : MAKEFILES, arguments, place);
        } else if (PACKAGE_MANAGERS.contains(program)) {
            followPackageScripts(arguments, place);
        } else if (INTERPRETER.matcher(program).matches()) {
            followInterpreter(program, arguments, observed, place);
        } else if (words.get(0).contains("/")) {
            find(words.get(0), place).forEach(path -> followScript(path, "", observed, place));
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
                String module = rest.get(0).replace('.', '/');
                Stream.of(module + ".py", module + "/__main__.py")
                        .filter(TOOLING.asPredicate())
                        .flatMap(name -> find(name, place).stream())
                        .forEach(script -> followScript(script, program, observed, place));
                follow(rest, observed, place);
                return;
            }
            List<String> scripts = find(word, place);
            scripts.forEach(script -> followScript(script, program, observed, place));
            if (!scripts.isEmpty()
                    && (i == 0 || !PRELOAD.matcher(arguments.get(i - 1)).matches())) {
                return;
            }
        }
    }

    /** A script may start or load the program under test, so there only shell scripts and tools count. */
    private void followScript(String path, String interpreter, boolean observed, Place place) {
        String text = reader.apply(path);
        boolean sourced = interpreter.equals(".") || interpreter.equals("source");
        boolean shell = sourced
                || interpreter.endsWith("sh")
                || path.endsWith(".sh")
                || SHELL_SCRIPT.matcher(text).lookingAt();
        boolean judges = TOOLING.matcher(path).find()
                || (!SOURCE_DIRECTORY.matcher(path).find()
                        && (place.script() == null || (shell && !sourced && !TestPaths.isTest(place.script()))));
        if (observed ? shell && CHECK_SCRIPT.matcher(path).find() : judges) {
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
                    Set<String> included = new HashSet<>(Set.of(path));
                    Makefile makefile = new Makefile(
                            reader.apply(path),
                            name -> find(name.replaceAll("\\$[({].*[)}]", "*"), new Place(directory, null)).stream()
                                    .filter(included::add)
                                    .map(reader)
                                    .toList());
                    files.addAll(included);
                    makefiles.addAll(included);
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
            scripts.propertyStream()
                    .filter(script -> names.stream()
                            .anyMatch(name -> name.equals(script.getKey()) || selects(name, script.getKey())))
                    .forEach(script -> {
                        packageScripts.add(script.getKey());
                        follow(script.getValue().asText(), new Place(join(path, ".."), null));
                    });
        }
    }

    /** Whether a pattern such as {@code test:*} takes in a script. */
    private static boolean selects(String pattern, String script) {
        return pattern.matches(".+:\\*+") && script.startsWith(pattern.replace("*", ""));
    }

    /** Whether a line only runs tools that judge how files are written. */
    static boolean isOnlyStyle(String line) {
        return new ShellSyntax(line)
                .steps().stream()
                        .map(step -> withoutPrefixes(step.words()))
                        .allMatch(words ->
                                STYLE_TOOL.matcher(String.join(" ", words)).matches());
    }

    /** The target's files that a word names. A star in front of the path stands for some directory. */
    private List<String> find(String word, Place place) {
        String path = word.replaceFirst("^[^/]*\\*/(\\*/|\\.\\./)*", "");
        String beside = place.script() == null ? "" : join(place.script(), "..");
        // Nothing but a star and an extension could as well be the program under test.
        return Stream.of(place.directory(), beside, "", path.equals(word) ? "" : "**")
                .map(directory -> join(directory, path))
                .filter(pattern -> !pattern.matches("(\\*\\*/)?\\**(\\.\\w+)?"))
                .map(this::matching)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<String> matching(String pattern) {
        if (!pattern.contains("*")) {
            return paths.contains(pattern) ? List.of(pattern) : List.of();
        }
        Pattern glob =
                Pattern.compile(Stream.of(pattern.replaceFirst("^\\*\\*/", "").split("\\*+", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining("[^/]*", pattern.startsWith("**/") ? "(.*/)?" : "", "")));
        return paths.stream().filter(glob.asMatchPredicate()).toList();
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
        String whole = path.startsWith(ShellExpansion.TOP)
                ? path.substring(ShellExpansion.TOP.length())
                : directory + "/" + path;
        for (String part : whole.split("/", -1)) {
            if (part.equals("..")) {
                parts.pollLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.add(part);
            }
        }
        return String.join("/", parts);
    }
}
