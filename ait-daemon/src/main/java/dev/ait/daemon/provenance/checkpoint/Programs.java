package dev.ait.daemon.provenance.checkpoint;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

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
    private static final Set<String> CHECKERS = words(
            "sleep wait gh pytest py.test unittest tox nox jest vitest mocha rspec phpunit ctest bats mypy pyright flake8 pylint shellcheck");
    private static final Set<String> BUILD_TOOLS =
            words("make just task npm pnpm yarn bun deno cargo go mvn mvnw gradle gradlew dotnet swift mix rake bazel");
    private static final Set<String> INTERPRETERS = words("sh bash zsh python python3 node ruby perl");
    private static final Set<String> FILE_TOOLS = words("tee cp mv rm rmdir ln touch chmod truncate install");
    private static final Set<String> FORMATTERS = words("black isort rustfmt ruff");
    private static final Set<String> GIT_IMPORTS = words(
            "checkout switch restore stash merge pull rebase cherry-pick revert reset am apply clean checkout-index read-tree bisect");
    private static final Set<String> GIT_PRINTS = words("show cat-file archive");
    private static final Pattern CHECK_GOAL =
            Pattern.compile("(tests?|check|verify|lint|vet|clippy|typecheck)([:-].*)?");
    private static final Pattern TEST_SCRIPT = Pattern.compile("(run[-_]?)?tests?([._-].*)?");
    private static final Pattern UPDATES = Pattern.compile("-u|--(snapshot-)?update.*|.*\\b(fix|write|bless)");
    private static final Pattern EDITS_IN_PLACE = Pattern.compile("-[a-zA-Z0-9]{0,3}i.*|--in-place.*");
    private static final Pattern NAMES_OUTPUT = Pattern.compile("-[ceiow]|--(out|write|fix|in-place|eval).*");
    private static final Pattern BEFORE_PROGRAM = Pattern.compile("\\w+=.*|-.*|[0-9.]+[smh]?", Pattern.DOTALL);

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
        return isCheck(program, arguments) && !any(arguments, UPDATES) ? Effect.WAITS : Effect.WRITES_ANYWHERE;
    }

    /** Whether a program that may write anywhere is likely to write the files that its command line mentions. */
    static boolean writesWhatItMentions(List<String> command) {
        return FORMATTERS.contains(name(command.get(0))) || any(command, NAMES_OUTPUT);
    }

    /** Whether the command prints text from git's history, which a redirection may bring into a file. */
    static boolean printsHistory(List<String> command) {
        return command.size() > 1 && name(command.get(0)).equals("git") && GIT_PRINTS.contains(command.get(1));
    }

    private static boolean isCheck(String program, List<String> arguments) {
        List<String> operands = arguments.stream()
                .filter(word -> !word.startsWith("-") && !word.equals("run"))
                .toList();
        String first = operands.isEmpty() ? "" : name(operands.get(0));
        return CHECKERS.contains(program)
                || TEST_SCRIPT.matcher(program).matches()
                || (BUILD_TOOLS.contains(program) && CHECK_GOAL.matcher(first).matches())
                || (INTERPRETERS.contains(program)
                        && (arguments.contains("--test")
                                || TEST_SCRIPT.matcher(first).matches()));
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
