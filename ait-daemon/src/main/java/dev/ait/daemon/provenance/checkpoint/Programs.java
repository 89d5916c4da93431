package dev.ait.daemon.provenance.checkpoint;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What well-known programs do to the files of a repository. */
final class Programs {
    /** What a simple command does, apart from its redirections. */
    enum Effect {
        NONE,
        /** It writes nothing that is worth keeping, but lasts long enough for a person to save a file meanwhile. */
        WAITS,
        /** It brings in text that git already had. */
        IMPORTS,
        WRITES_ARGUMENTS,
        /** It compiles or installs, which changes no hand-written source. */
        BUILDS,
        /** It runs code that stands in the command, and that spells out the names of the files it writes. */
        WRITES_MENTIONED,
        WRITES_ANYWHERE
    }

    private static final Set<String> PREFIXES = words(
            "if then elif else do while until ! { time env sudo nice nohup setsid command exec timeout npx bunx uvx");
    private static final Set<String> RUNNERS =
            Set.of("uv run", "poetry run", "pipenv run", "bundle exec", "pnpm exec", "python -m", "python3 -m");
    private static final Set<String> HARMLESS = words("""
            for done fi esac } : [ [[ true false exit set export unset read cd pushd popd pwd echo printf seq date which \
            type ls tree stat file du df ps kill cat head tail nl wc grep egrep rg ag diff cmp sort uniq cut tr awk jq \
            test mkdir basename dirname realpath""");
    private static final Set<String> CHECKERS = words("""
            sleep wait gh pytest py.test unittest tox nox jest vitest mocha ava rspec phpunit ctest bats playwright \
            cypress coverage mypy pyright ty flake8 pylint bandit shellcheck eslint oxlint stylelint markdownlint \
            golangci-lint staticcheck rubocop phpstan hadolint yamllint curl ping lsof""");
    private static final Set<String> BUILDERS = words(
            "cc gcc g++ clang clang++ javac rustc tsc vue-tsc cmake ninja meson vite webpack esbuild rollup next pip pip3");
    private static final Set<String> BUILD_TOOLS = words("""
            make just task npm pnpm yarn bun deno cargo go mvn mvnw gradle gradlew dotnet swift mix rake bazel sbt \
            uv poetry bundle composer docker flutter turbo nx""");
    private static final Set<String> INTERPRETERS = words("sh bash zsh python python3 node ruby perl");
    private static final Set<String> FILE_TOOLS = words("tee cp mv rm rmdir ln touch chmod truncate install");
    private static final Set<String> FILTERS = words("cp install cat head tail sed gsed awk grep sort uniq");
    private static final Set<String> GIT_IMPORTS = words(
            "checkout switch restore stash merge pull rebase cherry-pick revert reset am apply clean checkout-index read-tree bisect");
    private static final Set<String> GIT_PRINTS = words("show cat-file archive");
    private static final Pattern FORMATTER = Pattern.compile(
            ".*(fmt|format|fixer)|prettier|biome|black|isort|ruff|yapf|autopep8|goimports|eslint|rubocop|dprint");
    private static final Pattern CHECK_GOAL =
            Pattern.compile("(.*:)?(tests?|nextest|e2e|check|verify|lint|vet|clippy|type-?check|bench)([:-].*)?");
    private static final Pattern BUILD_GOAL = Pattern.compile(
            "(.*:)?(all|build|compile|assemble|package|install|i|ci|add|sync|lock|restore|dev|start|serve)([:-].*)?");
    private static final Pattern WRITING_GOAL =
            Pattern.compile("(.*[:-])?(fmt|format|\\w*[aA]pply|(re|code)?gen(erate)?|init|new|create)([:-].*)?");
    private static final Pattern ONLY_REPORTS = Pattern.compile("--(check|noEmit|dry-run|list-different|help)");
    private static final Pattern SAVES_OR_CORRECTS = Pattern.compile("-[a-zA-Z]*[oO]|--output|-[aA]|--auto-?correct.*");
    private static final Pattern SOURCE = Pattern.compile(
            ".*\\.(c|h|cc|cpp|hpp|cs|go|rs|java|kt|scala|swift|py|rb|php|ex|dart|[cm]?[jt]sx?|vue|svelte|s?css|sh|sql|md|rst|txt)");
    private static final Pattern GENERATED = Pattern.compile(
            "(?i)(.*[/._-])?(dist|build|out|output|target|vendor|gen|generated|pb2?|min|bundle|version)[/._-].*");
    private static final Pattern LOOKING_TOOL = Pattern.compile(
            "\\b(get|list|search|fetch|webfetch|websearch|read|query|find|view|describe|resolve|ask|question|todos?"
                    + "|todowrite|plan|wait|browser|screenshot|output)\\b");
    private static final Pattern WRITING_TOOL = Pattern.compile(
            "\\b(create|insert|replace|edit|file write|write file|apply|save|download|run|exec|execute)\\b");
    private static final Pattern TEST_SCRIPT = Pattern.compile(
            "(?!.*(fix\\b|gen|update))((run[-_]?)?(tests?|checks?|lint|verify)([._-].*)?|(unit|all|e2e|smoke|integration)[_-]tests?(\\.\\w+)?)");
    private static final Pattern UPDATES = Pattern.compile("-u|--(snapshot-)?update.*|.*\\b(fix|write|bless)");
    private static final Pattern EDITS_IN_PLACE = Pattern.compile("-[a-zA-Z0-9]{0,3}i.*|--in-place.*");
    private static final Pattern NAMES_OUTPUT = Pattern.compile("-[ceiow]|--(out|write|fix|in-place|eval).*");
    private static final Pattern OUTPUT_OPTION = Pattern.compile("-o|--out(put|-?[fF]ile)?");
    private static final Pattern WRITE_IN_CODE = Pattern.compile("\\.write(_text|lines|FileSync)?\\(");

    /** Code that lists directories, starts programs, copies trees, or puts a file's name together. */
    private static final Pattern FINDS_FILES = Pattern.compile(
            "(?i)glob|walk|(list|iter|scan|read)dir|Dir[.\\[]|subprocess|child_process|system\\(|popen|spawn|exec|shutil"
                    + "|argv|environ|stdin|with_(name|suffix)|(\\}|%[sd]|\\$\\w|\\+ *['\"])[\\w-]*\\.\\w+['\"`]");

    private static final Pattern BEFORE_PROGRAM = Pattern.compile("\\w+=.*|-.*|[0-9.]+[smh]?", Pattern.DOTALL);

    /** What the shell or printf would replace. A line break is fine, as lines are looked for in all of the text. */
    private static final Pattern EXPANSION = Pattern.compile("[$`]|\\\\(?!n)");

    private Programs() {}

    /** The words from the program on, without variables and without programs that only start it. */
    static List<String> command(List<String> words) {
        int first = 0;
        while (first < words.size()) {
            String word = words.get(first);
            if (first + 1 < words.size() && RUNNERS.contains(word + " " + words.get(first + 1))) {
                first += 2;
            } else if (PREFIXES.contains(word) || BEFORE_PROGRAM.matcher(word).matches()) {
                first++;
            } else {
                break;
            }
        }
        return words.subList(first, words.size());
    }

    /** The script of {@code sh -c SCRIPT}. */
    static Optional<String> shellScript(List<String> command) {
        return command.size() > 2
                        && name(command.get(0)).matches("(ba|z|da)?sh")
                        && command.get(1).matches("-l?e?c")
                ? Optional.of(command.get(2))
                : Optional.empty();
    }

    static Effect effect(List<String> command) {
        String program = command.isEmpty() ? ":" : name(command.get(0));
        List<String> arguments = command.stream().skip(1).toList();
        if (program.equals("git")) {
            return ofGit(arguments);
        }
        if (program.equals("ait") || (program.equals("gh") && arguments.contains("checkout"))) {
            return Effect.IMPORTS;
        }
        if (FILE_TOOLS.contains(program) || (program.matches("g?sed|perl") && any(arguments, EDITS_IN_PLACE))) {
            return Effect.WRITES_ARGUMENTS;
        }
        if (HARMLESS.contains(program)
                || program.matches("g?sed")
                || (program.equals("find") && arguments.stream().noneMatch(word -> word.matches("-exec.*|-delete")))) {
            return Effect.NONE;
        }
        if (any(arguments, UPDATES)) {
            return Effect.WRITES_ANYWHERE;
        }
        List<String> operands = arguments.stream()
                .filter(word -> !word.startsWith("-") && !word.equals("run"))
                .toList();
        if (any(arguments, ONLY_REPORTS)
                || arguments.equals(List.of("--version"))
                || isCheck(program, arguments, operands)) {
            return Effect.WAITS;
        }
        if (BUILD_TOOLS.contains(program) && !any(operands, WRITING_GOAL)) {
            return ofGoals(operands);
        }
        return BUILDERS.contains(program) ? Effect.BUILDS : Effect.WRITES_ANYWHERE;
    }

    /** As {@link #effect(List)}, for a command with the lines of its here-document. */
    static Effect effect(List<String> command, List<String> input) {
        Effect effect = effect(command);
        if (effect != Effect.WRITES_ANYWHERE || !name(command.get(0)).matches("python3?|node|ruby")) {
            return effect;
        }
        String code = command.size() == 3 && command.get(1).matches("-[ce]")
                ? command.get(2)
                : command.stream().skip(1).allMatch("-"::equals) ? String.join("\n", input) : "";
        return WRITE_IN_CODE.matcher(code).find() && !FINDS_FILES.matcher(code).find()
                ? Effect.WRITES_MENTIONED
                : effect;
    }

    /** The values of options such as {@code -o} and {@code --output}. */
    static List<String> outputOptions(List<String> command) {
        List<String> words =
                command.stream().flatMap(word -> Stream.of(word.split("=", 2))).toList();
        return IntStream.range(1, words.size())
                .filter(at -> OUTPUT_OPTION.matcher(words.get(at - 1)).matches())
                .mapToObj(words::get)
                .toList();
    }

    /** Whether a build is likely to write this file, as opposed to one that people edit. */
    static boolean isBuildProduct(String path) {
        return !SOURCE.matcher(path).matches() || GENERATED.matcher(path).matches();
    }

    /** Whether the name of a tool that is neither an edit nor a command says that it only looks something up, or asks. */
    static boolean onlyLooks(String tool) {
        String words = tool.replaceFirst(".*__", "")
                .replaceAll("(?<=[a-z])(?=[A-Z])|[^a-zA-Z]+", " ")
                .toLowerCase(Locale.ROOT);
        return LOOKING_TOOL.matcher(words).find()
                && !WRITING_TOOL.matcher(words).find();
    }

    /** Whether the command's output is just text that stands in the script. */
    static boolean printsItsText(List<String> command, List<String> input) {
        String program = command.isEmpty() ? "" : name(command.get(0));
        boolean prints = switch (program) {
            case "echo" -> true;
            case "printf" -> command.size() > 1 && command.get(1).matches("%s(\\\\n)?|[^%]*");
            case "cat" -> command.size() == 1 && !input.isEmpty();
            case "tee" -> !input.isEmpty();
            default -> false;
        };
        return prints
                && Stream.concat(command.stream(), input.stream())
                        .noneMatch(text -> EXPANSION.matcher(text).find());
    }

    /** Whether the program puts out text from the files that it is given. */
    static boolean passesTextOn(List<String> command) {
        return !command.isEmpty() && FILTERS.contains(name(command.get(0)));
    }

    /** Whether a program that may write anywhere is likely to write the files that its command line mentions. */
    static boolean writesWhatItMentions(List<String> command) {
        return formats(command) || any(command, NAMES_OUTPUT);
    }

    static boolean formats(List<String> command) {
        return FORMATTER.matcher(name(command.get(0))).matches();
    }

    /** Whether the command prints text from git's history, which a redirection may bring into a file. */
    static boolean printsHistory(List<String> command) {
        return command.size() > 1 && name(command.get(0)).equals("git") && GIT_PRINTS.contains(command.get(1));
    }

    private static boolean isCheck(String program, List<String> arguments, List<String> operands) {
        String first = operands.isEmpty() ? "" : name(operands.get(0));
        return (CHECKERS.contains(program) && !(program.matches("curl|rubocop") && any(arguments, SAVES_OR_CORRECTS)))
                || TEST_SCRIPT.matcher(program).matches()
                || (program.matches("ruff|biome") && first.matches("check|lint"))
                || (INTERPRETERS.contains(program)
                        && (arguments.contains("--test")
                                || TEST_SCRIPT.matcher(first).matches()));
    }

    /** An operand that is no known goal is usually the value of an option, or the name of a test. */
    private static Effect ofGoals(List<String> operands) {
        if (operands.isEmpty() || any(operands, BUILD_GOAL)) {
            return Effect.BUILDS;
        }
        return any(operands, CHECK_GOAL) ? Effect.WAITS : Effect.WRITES_ANYWHERE;
    }

    private static Effect ofGit(List<String> arguments) {
        int at = 0;
        while (at < arguments.size() && arguments.get(at).startsWith("-")) {
            at += arguments.get(at).matches("-[cC]") ? 2 : 1;
        }
        String verb = at < arguments.size() ? arguments.get(at) : "";
        String rest = arguments.stream().skip(at + 1L).collect(Collectors.joining(" "));
        boolean leavesFiles = switch (verb) {
            case "checkout", "switch" -> rest.matches("(-q )?-q?[bBcC] \\S+");
            case "reset" -> !rest.matches(".*--(hard|keep|merge).*");
            case "stash" -> rest.matches("(list|show|drop).*");
            default -> !GIT_IMPORTS.contains(verb);
        };
        if (verb.equals("mv") || verb.equals("rm")) {
            return Effect.WRITES_ARGUMENTS;
        }
        return leavesFiles ? Effect.NONE : Effect.IMPORTS;
    }

    private static boolean any(List<String> words, Pattern pattern) {
        return words.stream().anyMatch(word -> pattern.matcher(word).matches());
    }

    private static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" +"));
    }
}
