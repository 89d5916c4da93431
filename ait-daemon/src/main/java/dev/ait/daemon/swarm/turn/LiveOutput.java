package dev.ait.daemon.swarm.turn;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.redact.Redactor;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A bounded in-memory buffer of a running agent's latest output lines, with secrets redacted. */
final class LiveOutput {
    private static final int MAX_CHARS = 256 * 1024;
    private static final int MAX_LINE = 16 * 1024;

    private final Deque<String> lines = new ArrayDeque<>();
    private final Redactor redactor;
    private final String doneSignal;
    private long dropped;
    private int chars;
    private boolean inKey;
    private boolean signalled;
    private boolean ended;

    /** Some lines, and the position to pass to {@link #since} for the lines after them. */
    record Part(List<String> lines, long next) {}

    /** An empty {@code doneSignal} matches no line. */
    LiveOutput(Redactor redactor, String doneSignal) {
        this.redactor = redactor;
        this.doneSignal = doneSignal;
    }

    /** Reads the process's output, and blocks until it ends. */
    void read(Process process) {
        StringBuilder line = new StringBuilder();
        try (BufferedReader reader = process.inputReader(UTF_8)) {
            for (int c = reader.read(); c >= 0; c = reader.read()) {
                if (c == '\n') {
                    add(line.toString());
                    line.setLength(0);
                } else if (line.length() < MAX_LINE) {
                    line.append((char) c);
                }
            }
        } catch (IOException e) {
            Log.error("cannot read an agent's output", e);
        }
        end(line.toString());
    }

    synchronized Part since(long position) {
        return new Part(lines.stream().skip(Math.max(0, position - dropped)).toList(), dropped + lines.size());
    }

    synchronized boolean sawDoneSignal() {
        return signalled;
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    private synchronized void end(String rest) {
        if (!rest.isEmpty()) {
            add(rest);
        }
        ended = true;
    }

    private synchronized void add(String line) {
        signalled |= !doneSignal.isEmpty() && line.contains(doneSignal);
        // A private key spans several lines, which the redactor cannot recognise one at a time.
        boolean marksKey = line.contains("PRIVATE KEY");
        inKey |= marksKey && line.contains("-----BEGIN");
        lines.add(inKey ? Redactor.MARK : redactor.redact(line.stripTrailing()));
        inKey &= !(marksKey && line.contains("-----END"));
        chars += lines.getLast().length() + 1;
        while (chars > MAX_CHARS) {
            chars -= lines.remove().length() + 1;
            dropped++;
        }
    }
}
