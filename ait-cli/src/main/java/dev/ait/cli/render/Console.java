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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The caller's stdout and stderr. Results go to stdout, and everything else to stderr. */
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

    /** Returns what {@code work} prints on stdout, as it would go to such a terminal. */
    public static String capture(Request.Terminal terminal, Map<String, String> env, Consumer<Console> work) {
        StringBuilder text = new StringBuilder();
        Console console = new Console(
                new CommandExchange() {
                    @Override
                    public void send(List<Reply> replies) {
                        replies.forEach(reply -> text.append(reply instanceof Reply.Out out ? out.data() : ""));
                    }

                    @Override
                    public Optional<Request> receive() {
                        return Optional.empty();
                    }
                },
                terminal,
                env);
        work.accept(console);
        console.flush();
        return text.toString();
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
        send(new Reply.Prompt(StyledText.sanitise(prompt)));
        return exchange.receive().orElse(null) instanceof Request.Answer answer
                ? Optional.ofNullable(answer.text())
                : Optional.empty();
    }

    /** Prints one line on stdout. Each part is a {@link StyledText} or a plain value. */
    public void line(@Nullable Object... parts) {
        append(join(parts, colour && terminal.stdout()));
    }

    /** Writes to stdout. A pipe gets the exact text; on a terminal, control characters are replaced by visible ones. */
    public void write(String text) {
        append(terminal.stdout() ? StyledText.sanitise(text.replace("\r\n", "\n")) : text);
    }

    /** Writes a terminal control sequence unescaped. It must not contain any text from outside ait. */
    public void writeControl(String sequence) {
        append(sequence);
    }

    /**
     * Whether the text has characters that a terminal could interpret as commands. A form feed counts as a line break.
     */
    public static boolean hasControls(String text) {
        String plain = text.replace("\r\n", "\n").replace('\f', '\n');
        return !StyledText.sanitise(plain).equals(plain);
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

    /** Returns stdout as a byte stream, for output such as a patch. */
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

    /** Prints one line on stderr. */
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

    /** Sends the buffered output, then the reply. */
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
