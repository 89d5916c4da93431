package dev.ait.daemon.provenance.checkpoint;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Splits a shell script into its simple commands. It expands nothing, and accepts any text. */
final class ShellSyntax {
    private final String script;
    private final List<Step> steps = new ArrayList<>();
    private final Map<String, Step> hereDocuments = new LinkedHashMap<>();
    private Step step = Step.empty();
    private @Nullable StringBuilder word;
    private Role role = Role.ARGUMENT;
    private int at;

    /**
     * One simple command.
     *
     * @param outputs the files that it redirects to
     * @param input the lines of its here-document
     */
    record Step(List<String> words, List<String> outputs, List<String> input) {
        static Step empty() {
            return new Step(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    /** What the next word is for. */
    private enum Role {
        ARGUMENT,
        OUTPUT,
        DELIMITER,
        IGNORED
    }

    private boolean forks;

    ShellSyntax(String script) {
        this.script = script;
        while (at < script.length()) {
            read(script.charAt(at++));
        }
        endStep();
    }

    List<Step> steps() {
        return steps;
    }

    /** Whether it starts something with {@code &}. */
    boolean forks() {
        return forks;
    }

    private void read(char c) {
        switch (c) {
            case ' ', '\t', '\r' -> endWord();
            case '\n' -> {
                endStep();
                readHereDocuments();
            }
            case ';', '|', '(', ')' -> endStep();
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
                    word().append(c);
                }
            }
        }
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
        if (word != null && word.toString().matches("[0-9]")) {
            word = null;
        }
        endWord();
        if (direction == '>') {
            skip('>');
            skip('|');
            role = skip('&') ? Role.IGNORED : Role.OUTPUT;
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
            if (quote == '"' && (script.startsWith("\\\"", at) || script.startsWith("\\\\", at))) {
                at++;
            }
            text.append(script.charAt(at++));
        }
    }

    private void readHereDocuments() {
        hereDocuments.forEach((delimiter, reader) -> {
            while (at < script.length()) {
                String line = script.substring(at, endOfLine());
                at += line.length() + 1;
                if (line.strip().equals(delimiter)) {
                    break;
                }
                reader.input().add(line);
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
            step.words().add(text);
        } else if (role == Role.DELIMITER) {
            hereDocuments.put(text, step);
        } else if (role == Role.OUTPUT && !text.startsWith("/dev/")) {
            step.outputs().add(text);
        }
        word = null;
        role = Role.ARGUMENT;
    }

    private void endStep() {
        endWord();
        if (!step.words().isEmpty() || !step.outputs().isEmpty()) {
            steps.add(step);
        }
        step = Step.empty();
    }
}
