package dev.ait.cli.picker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jline.terminal.Attributes;
import org.jline.terminal.Attributes.ControlChar;
import org.jline.terminal.Attributes.InputFlag;
import org.jline.terminal.Attributes.LocalFlag;
import org.jline.terminal.impl.exec.ExecPty;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.Pty;
import org.jline.terminal.spi.SystemStream;

/** The terminal in raw mode, on its alternate screen. It draws on stderr, as a shell function may be reading stdout. */
final class RawTerminal implements AutoCloseable {
    private static final Pattern KEY = Pattern.compile("\033\\[[0-9;]*[@-~]|\033O.|\033?.", Pattern.DOTALL);

    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.err), false, UTF_8);
    private final boolean colour = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    private final AtomicBoolean open = new AtomicBoolean();
    // The only JLine provider that needs no native library.
    private final Pty pty = ExecPty.current(new ExecTerminalProvider(), SystemStream.Error);
    private final Attributes original = pty.getAttr();

    record Size(int rows, int columns) {}

    RawTerminal() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        open();
    }

    /** Splits what was read from the terminal into characters and escape sequences. */
    static List<String> keys(String input) {
        return KEY.matcher(input).results().map(MatchResult::group).toList();
    }

    /** Takes the terminal again after {@link #close}. */
    void open() throws IOException {
        open.set(true);
        Attributes raw = new Attributes(original);
        raw.setLocalFlags(EnumSet.of(LocalFlag.ICANON, LocalFlag.ECHO, LocalFlag.IEXTEN, LocalFlag.ISIG), false);
        raw.setInputFlags(EnumSet.of(InputFlag.IXON, InputFlag.ICRNL, InputFlag.INLCR), false);
        raw.setControlChar(ControlChar.VMIN, 1);
        raw.setControlChar(ControlChar.VTIME, 0);
        pty.setAttr(raw);
        out.print("\033[?1049h");
    }

    Size size() throws IOException {
        org.jline.terminal.Size size = pty.getSize();
        return size.getRows() < 1 || size.getColumns() < 3
                ? new Size(24, 80)
                : new Size(size.getRows(), size.getColumns());
    }

    /** Leaves the cursor at the end of the first line. */
    void draw(List<StyledText> lines, Size size) {
        drawRendered(
                lines.stream().map(line -> render(line, size)).toList(),
                "\033[1;%dH".formatted(Table.width(lines.get(0).text()) + 1));
    }

    String render(StyledText line, Size size) {
        return Table.fit(line, size.columns() - 1, colour);
    }

    /** Draws lines that are already safe for the terminal, and hides the cursor. */
    void drawRendered(List<String> lines) {
        drawRendered(lines, "\033[?25l");
    }

    private void drawRendered(List<String> lines, String cursor) {
        // Wrapping is off meanwhile, as terminals disagree on the width of some characters.
        out.print("\033[?7l\033[H" + String.join("\033[K\r\n", lines) + "\033[J\033[?7h" + cursor);
        out.flush();
    }

    @Override
    public void close() {
        if (open.getAndSet(false)) {
            out.print("\033[?25h\033[?1049l");
            out.flush();
            try {
                pty.setAttr(original);
            } catch (IOException terminalGone) {
                out.println("the terminal may need 'stty sane'");
            }
        }
    }
}
