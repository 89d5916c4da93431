package dev.ait.daemon.attempt.gate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Splits shell text into simple commands. It reads only as much of the grammar as finding a check's scripts needs. */
final class ShellCommands {
    private static final Pattern TOKEN =
            Pattern.compile("#[^\\n]*+|\\d?[<>]&[\\d-]|&&|\\|\\||[\\d&]?>>?|\\$\\((?![^()\\n]*+\\)/)|[;&|()`<\\n]"
                    + "|(?:\\$\\([^()\\n]*+\\)(?=/)|\"(?:\\$\\([^()\\n]*+\\)|\\\\.|[^\"\\\\])*+\"|'[^']*+'|\\\\."
                    + "|(?!\\$\\()[^\\s;&|()`<>])++");

    /** Commands that pass output on to a reader, and judge nothing. */
    private static final Set<String> PAGERS = Set.of("tee", "cat", "head", "tail");

    /**
     * One command, with its words unquoted.
     *
     * @param observed whether something else reads its output, which makes it the subject of a check and not the judge
     */
    record Command(List<String> words, boolean observed) {}

    private final List<Command> commands = new ArrayList<>();
    private final List<String> words = new ArrayList<>();

    /** One entry for each open bracket: whether it captures output. */
    private final Deque<Boolean> brackets = new ArrayDeque<>();

    private boolean inBackticks;
    private boolean observed;

    private ShellCommands() {}

    static List<Command> of(String text) {
        List<String> tokens = TOKEN.matcher(text.replace("\r\n", "\n").replace("\\\n", " "))
                .results()
                .map(MatchResult::group)
                .toList();
        ShellCommands parser = new ShellCommands();
        for (int i = 0; i < tokens.size(); ) {
            i += parser.read(tokens.get(i), i + 1 < tokens.size() ? tokens.get(i + 1) : "");
        }
        parser.endCommand();
        return parser.commands;
    }

    /** Returns the number of tokens that it used. */
    private int read(String token, String next) {
        if (token.matches("[\\d&]?>>?|<")) {
            observed |= token.matches("[1&]?>>?") && !next.matches("/dev/.*|.*\\.log");
            return 2;
        }
        if (token.matches("&&|\\|\\||\\$\\(|[;&|()`\\n]")) {
            observed |= token.equals("|") && !PAGERS.contains(next);
            endCommand();
            inBackticks ^= token.equals("`");
            if (token.endsWith("(")) {
                brackets.push(token.startsWith("$"));
            } else if (token.equals(")")) {
                brackets.poll();
            }
        } else if (!token.startsWith("#") && !token.matches("\\d?[<>]&.")) {
            words.add(unquote(token));
        }
        return 1;
    }

    private void endCommand() {
        if (!words.isEmpty()) {
            commands.add(new Command(List.copyOf(words), observed || inBackticks || brackets.contains(true)));
        }
        words.clear();
        observed = false;
    }

    private static String unquote(String word) {
        return word.replaceAll("'([^']*+)'|\"([^\"]*+)\"|\\\\(.)", "$1$2$3");
    }
}
