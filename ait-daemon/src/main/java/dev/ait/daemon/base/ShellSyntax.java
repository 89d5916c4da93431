package dev.ait.daemon.base;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Splits a shell script into its simple commands. It expands nothing, and accepts any text. A command substitution stays in
 * its word as it was typed, and its commands come before the one that it is part of.
 */
public final class ShellSyntax {
    private static final int MAX_NESTING = 32;

    private final String script;
    private final List<Step> steps = new ArrayList<>();
    private final Map<String, List<String>> hereDocuments = new LinkedHashMap<>();
    private final int nesting;
    private List<String> words = new ArrayList<>();
    private List<String> outputs = new ArrayList<>();
    private List<String> input = new ArrayList<>();
    private Destination destination = Destination.INHERITED;
    private @Nullable StringBuilder word;
    private Role role = Role.ARGUMENT;
    private int openBrackets;
    private boolean forks;
    private int at;

    /**
     * One simple command, with its words unquoted.
     *
     * @param outputs the files that it redirects to, without devices
     * @param input the lines of its here-document
     * @param substituted whether it is inside a command substitution
     */
    public record Step(
            List<String> words,
            List<String> outputs,
            List<String> input,
            Destination destination,
            boolean substituted) {}

    /** Where a command's standard output goes. */
    public enum Destination {
        INHERITED,
        FILE,
        PIPE
    }

    /** What the next word is for. */
    private enum Role {
        ARGUMENT,
        OUTPUT,
        OTHER_OUTPUT,
        DELIMITER,
        IGNORED
    }

    public ShellSyntax(String script) {
        this(script.replace("\\\r\n", "\\\n"), 0, 0, -1);
    }

    /** Reads up to and including {@code closer}, the character that ends a substitution. */
    private ShellSyntax(String script, int start, int nesting, int closer) {
        this.script = script;
        this.nesting = nesting;
        at = start;
        while (at < script.length()) {
            char c = script.charAt(at++);
            if (c == closer && openBrackets == 0) {
                break;
            }
            read(c);
        }
        endStep();
    }

    public List<Step> steps() {
        return steps;
    }

    /** Whether it starts something with {@code &}. */
    public boolean forks() {
        return forks;
    }

    private void read(char c) {
        switch (c) {
            case ' ', '\t', '\r' -> endWord();
            case '\n' -> {
                endStep();
                readHereDocuments();
            }
            case ';' -> endStep();
            case '(', ')' -> {
                openBrackets = Math.max(0, openBrackets + (c == '(' ? 1 : -1));
                endStep();
            }
            case '|' -> bar();
            case '&' -> ampersand();
            case '>', '<' -> redirection(c);
            case '\'', '"' -> quoted(c);
            case '\\' -> {
                if (!skip('\n') && at < script.length()) {
                    word().append(script.charAt(at++));
                }
            }
            default -> {
                if (c == '#' && word == null) {
                    at = endOfLine();
                } else {
                    expandable(c);
                }
            }
        }
    }

    /** Adds a character that may begin a substitution, and then the rest of that. */
    private void expandable(char c) {
        int start = at - 1;
        if (nesting < MAX_NESTING && (c == '`' || (c == '$' && skip('(')))) {
            boolean arithmetic = c == '$' && script.startsWith("(", at);
            ShellSyntax inner = new ShellSyntax(script, at, nesting + 1, c == '`' ? '`' : ')');
            at = Math.min(inner.at, script.length());
            if (!arithmetic) {
                steps.addAll(inner.steps);
                forks |= inner.forks;
            }
        }
        word().append(script, start, at);
    }

    private void bar() {
        endWord();
        if (!skip('|')) {
            skip('&');
            destination = destination == Destination.FILE ? destination : Destination.PIPE;
        }
        endStep();
    }

    private void ampersand() {
        if (skip('>')) {
            redirection('>');
        } else {
            forks |= !skip('&');
            endStep();
        }
    }

    private void redirection(char direction) {
        Role file = Role.OUTPUT;
        if (word != null && word.toString().matches("[0-9]")) {
            file = word.charAt(0) == '1' ? file : Role.OTHER_OUTPUT;
            word = null;
        }
        endWord();
        if (direction == '>') {
            skip('>');
            skip('|');
            role = skip('&') ? Role.IGNORED : file;
        } else if (!skip('<')) {
            role = Role.IGNORED;
        } else if (!skip('<')) {
            skip('-');
            role = Role.DELIMITER;
        }
    }

    private void quoted(char quote) {
        StringBuilder text = word();
        while (at < script.length() && !skip(quote)) {
            char c = script.charAt(at++);
            if (quote == '\'') {
                text.append(c);
            } else if (c == '\\' && at < script.length() && "\"\\$`".indexOf(script.charAt(at)) >= 0) {
                text.append(script.charAt(at++));
            } else {
                expandable(c);
            }
        }
    }

    private void readHereDocuments() {
        hereDocuments.forEach((delimiter, lines) -> {
            while (at < script.length()) {
                String line = script.substring(at, endOfLine());
                at += line.length() + 1;
                if (line.strip().equals(delimiter)) {
                    break;
                }
                lines.add(line);
            }
        });
        hereDocuments.clear();
    }

    private int endOfLine() {
        int end = script.indexOf('\n', at);
        return end < 0 ? script.length() : end;
    }

    private boolean skip(char expected) {
        boolean found = at < script.length() && script.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    private StringBuilder word() {
        if (word == null) {
            word = new StringBuilder();
        }
        return word;
    }

    private void endWord() {
        if (word == null) {
            return;
        }
        String text = word.toString();
        if (role == Role.ARGUMENT) {
            words.add(text);
        } else if (role == Role.DELIMITER) {
            hereDocuments.put(text, input);
        } else if (role != Role.IGNORED && !text.startsWith("/dev/")) {
            outputs.add(text);
            destination = role == Role.OUTPUT ? Destination.FILE : destination;
        }
        word = null;
        role = Role.ARGUMENT;
    }

    private void endStep() {
        endWord();
        if (!words.isEmpty() || !outputs.isEmpty()) {
            steps.add(new Step(words, outputs, input, destination, nesting > 0));
        }
        words = new ArrayList<>();
        outputs = new ArrayList<>();
        input = new ArrayList<>();
        destination = Destination.INHERITED;
    }
}
