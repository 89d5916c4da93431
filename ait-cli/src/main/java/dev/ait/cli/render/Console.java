package dev.ait.cli.render;

import dev.ait.daemon.server.CommandExchange;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The caller's stdout and stderr. Results go to the first, and all else to the second. */
public final class Console {
    private static final int CHUNK = 64 * 1024;

    private final CommandExchange exchange;
    private final Request.Terminal terminal;
    private final boolean colour;
    private final StringBuilder pending = new StringBuilder();
    private final Set<String> hinted = new HashSet<>();
    private final Set<String> warned = new HashSet<>();
    private boolean hints = true;
    private boolean yes;

    public Console(CommandExchange exchange, Request.Terminal terminal, Map<String, String> env) {
        this.exchange = exchange;
        this.terminal = terminal;
        this.colour = env.getOrDefault("NO_COLOR", "").isEmpty() && !"dumb".equals(env.get("TERM"));
    }

    public Request.Terminal terminal() {
        return terminal;
    }

    public void hideHints() {
        hints = false;
    }

    public void assumeYes() {
        yes = true;
    }

    public boolean assumesYes() {
        return yes;
    }

    /** Shows a prompt on the terminal and waits for a line. */
    public Optional<String> ask(String prompt) {
        send(new Reply.Prompt(StyledText.harmless(prompt)));
        return exchange.receive().orElse(null) instanceof Request.Answer answer
                ? Optional.ofNullable(answer.text())
                : Optional.empty();
    }

    /** One line of the result. Each part is {@link StyledText} or plain. */
    public void line(@Nullable Object... parts) {
        append(join(parts, colour && terminal.stdout()));
    }

    /** Part of the result. A pipe gets it exactly as it is, and a terminal is shown its control characters. */
    public void write(String text) {
        append(terminal.stdout() ? StyledText.harmless(text.replace("\r\n", "\n")) : text);
    }

    /** A control sequence of ait's own. It must hold no text from elsewhere. */
    public void steer(String sequence) {
        append(sequence);
    }

    /** Whether a terminal could take some of the text for a command. A form feed only ends a line there. */
    public static boolean hasControls(String text) {
        String plain = text.replace("\r\n", "\n").replace('\f', '\n');
        return !StyledText.harmless(plain).equals(plain);
    }

    private void append(String text) {
        pending.append(text);
        if (pending.length() >= CHUNK) {
            exchange.send(drain());
        }
    }

    public void flush() {
        exchange.send(drain());
    }

    /** For bytes that are the result, such as a patch. */
    public OutputStream stream() {
        return new OutputStream() {
            @Override
            public void write(int b) {
                write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                Console.this.write(ByteStrings.decode(Arrays.copyOfRange(bytes, offset, offset + length)));
            }
        };
    }

    /** One line on stderr. */
    public void note(@Nullable Object... parts) {
        send(new Reply.Err(join(parts, colour && terminal.stderr())));
    }

    public void warn(String message) {
        if (warned.add(message)) {
            note(StyledText.yellow("warning: "), message);
        }
    }

    public void hint(String message) {
        if (hints && hinted.add(message)) {
            note(StyledText.dim("hint: "), message);
        }
    }

    public boolean showsHints() {
        return hints;
    }

    /** Sends a reply after all that has been written. */
    public void send(Reply reply) {
        List<Reply> replies = drain();
        replies.add(reply);
        exchange.send(replies);
    }

    private List<Reply> drain() {
        List<Reply> replies = new ArrayList<>();
        for (int start = 0; start < pending.length(); ) {
            int end = Math.min(pending.length(), start + CHUNK);
            end += end < pending.length() && Character.isHighSurrogate(pending.charAt(end - 1)) ? 1 : 0;
            replies.add(new Reply.Out(pending.substring(start, end)));
            start = end;
        }
        pending.setLength(0);
        return replies;
    }

    private static String join(@Nullable Object[] parts, boolean colour) {
        StringBuilder line = new StringBuilder();
        for (Object part : parts) {
            line.append(StyledText.of(part).render(colour));
        }
        return line.append('\n').toString();
    }
}
