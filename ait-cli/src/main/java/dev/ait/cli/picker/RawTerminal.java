package dev.ait.cli.picker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.Table;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The terminal in raw mode, on its alternate screen. It goes through {@code stty}, as Java has no call for that. */
final class RawTerminal implements AutoCloseable {
    private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.err), false, UTF_8);
    private final boolean colour = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    private final AtomicBoolean open = new AtomicBoolean(true);
    private final String settings;

    record Size(int rows, int columns) {}

    RawTerminal() throws IOException {
        settings = stty("-g");
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        stty("raw", "-echo");
        out.print("\033[?1049h");
    }

    Size size() throws IOException {
        String[] size = stty("size").split(" ", 2);
        int rows = Integer.parseInt(size[0]);
        int columns = Integer.parseInt(size[1]);
        return rows < 1 || columns < 3 ? new Size(24, 80) : new Size(rows, columns);
    }

    /** Leaves the cursor at the end of the first line. */
    void draw(List<StyledText> lines, Size size) {
        String text = lines.stream()
                .map(line -> Table.fit(line, size.columns() - 1, colour) + "\033[K")
                .collect(Collectors.joining("\r\n"));
        out.print("\033[H%s\033[J\033[1;%dH"
                .formatted(text, Table.width(lines.get(0).text()) + 1));
        out.flush();
    }

    @Override
    public void close() {
        if (open.getAndSet(false)) {
            out.print("\033[?1049l");
            out.flush();
            try {
                stty(settings);
            } catch (IOException terminalGone) {
                out.println("the terminal may need 'stty sane'");
            }
        }
    }

    private static String stty(String... arguments) throws IOException {
        Process stty = new ProcessBuilder(
                        Stream.concat(Stream.of("stty"), Stream.of(arguments)).toList())
                .redirectInput(ProcessBuilder.Redirect.INHERIT)
                .redirectErrorStream(true)
                .start();
        String output = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
        if (stty.onExit().join().exitValue() != 0) {
            throw new IOException(output);
        }
        return output;
    }
}
