package dev.ait.cli.picker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.JavaProgram;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The fuzzy picker. The daemon has no terminal, so it asks the launcher to run this in a separate JVM. The daemon
 * writes the choices to a file, and the picker overwrites that file with the index of the chosen one.
 */
public final class PickerMain {
    private static final int MAX_PREVIEW_BYTES = 256 * 1024;
    private static final int RESIZE_POLL_MS = 500;
    private static final String CANCEL = "\033";
    private static final String REDRAW = "\014";
    private static final String END = "\0";

    private final BlockingQueue<String> keys = new LinkedBlockingQueue<>();
    private final Map<List<String>, List<String>> previews = new ConcurrentHashMap<>();
    private final AtomicBoolean loading = new AtomicBoolean();

    private PickerMain() {}

    /** Called in the daemon. Returns the index of the user's choice, or empty if they cancel. */
    public static Optional<Integer> choose(Caller caller, Path scratch, List<PickerChoice> choices) {
        Path file = scratch.resolve("picker-" + Ids.next());
        // The fields are NUL-terminated, not JSON: loading Jackson would double the time to the first screen.
        Disk.publish(
                file,
                choices.stream()
                        .flatMap(choice -> Stream.of(
                                        List.of(
                                                choice.name(),
                                                choice.description(),
                                                String.valueOf(choice.diff().size())),
                                        choice.diff(),
                                        choice.log())
                                .flatMap(List::stream))
                        .map(field -> field.replace(END, "") + END)
                        .collect(Collectors.joining()),
                "rw-------");
        try {
            return caller.user()
                    .runOnTerminal(JavaProgram.of(caller, PickerMain.class.getName(), List.of(file.toString())))
                    .filter(status -> status == 0)
                    .flatMap(status -> Disk.read(file))
                    .map(Integer::valueOf);
        } finally {
            Disk.delete(file);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Path file = Path.of(args[0]);
        List<PickerChoice> choices = parse(Disk.read(file).orElseThrow());
        Optional<PickerChoice> chosen;
        try (RawTerminal screen = new RawTerminal()) {
            chosen = new PickerMain().interact(screen, new Picker(choices));
        } catch (IOException e) {
            System.err.println("error: the picker cannot use this terminal: " + e.getMessage()
                    + "\nhint: name the place, as 'ait list' shows it");
            chosen = Optional.empty();
        }
        chosen.ifPresent(choice -> Disk.publish(file, String.valueOf(choices.indexOf(choice)), "rw-------"));
        // An orderly exit would wait for the thread that is reading the terminal.
        Runtime.getRuntime().halt(chosen.isPresent() ? 0 : 1);
    }

    private static List<PickerChoice> parse(String text) {
        List<String> fields = List.of(text.split(END, -1));
        List<PickerChoice> choices = new ArrayList<>();
        for (int at = 0; at < fields.size() - 1; ) {
            int words = Integer.parseInt(fields.get(at + 2));
            int diff = at + 3;
            choices.add(new PickerChoice(
                    fields.get(at),
                    fields.get(at + 1),
                    fields.subList(diff, diff + words),
                    fields.subList(diff + words, diff + 2 * words)));
            at = diff + 2 * words;
        }
        return choices;
    }

    private Optional<PickerChoice> interact(RawTerminal screen, Picker picker)
            throws IOException, InterruptedException {
        new Thread(this::readKeys).start();
        RawTerminal.Size size = screen.size();
        for (String key = REDRAW; ; key = keys.poll(RESIZE_POLL_MS, TimeUnit.MILLISECONDS)) {
            if (key == null) {
                RawTerminal.Size before = size;
                size = screen.size();
                if (size.equals(before)) {
                    continue;
                }
            } else if (List.of(CANCEL, "\003", "\004", "\007").contains(key)) {
                return Optional.empty();
            } else if (List.of("\r", "\n").contains(key) && picker.current().isPresent()) {
                return picker.current();
            } else {
                picker.press(key);
            }
            screen.draw(
                    picker.lines(
                            size.rows(),
                            size.columns(),
                            picker.previewCommand().map(this::preview).orElse(List.of())),
                    size);
        }
    }

    /** Loads one preview at a time, so that holding an arrow key does not start a process for every row. */
    private List<String> preview(List<String> command) {
        if (!previews.containsKey(command) && !loading.getAndSet(true)) {
            new Thread(() -> {
                        previews.put(command, load(command));
                        loading.set(false);
                        keys.add(REDRAW);
                    })
                    .start();
        }
        return previews.getOrDefault(command, List.of("…"));
    }

    private static List<String> load(List<String> command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            try (InputStream in = process.getInputStream()) {
                List<String> lines = new ArrayList<>(new String(in.readNBytes(MAX_PREVIEW_BYTES), UTF_8)
                        .lines()
                        .toList());
                if (in.read() >= 0) {
                    lines.add("… 'ait attempt diff' shows the rest");
                }
                return lines.isEmpty() ? List.of("no changes") : lines;
            }
        } catch (IOException e) {
            return List.of("no preview: " + e.getMessage());
        }
    }

    /** A terminal sends an escape sequence in one write, so an ESC at the end of a read is the Escape key. */
    private void readKeys() {
        char[] piece = new char[4096];
        try {
            InputStreamReader in = new InputStreamReader(System.in, UTF_8);
            for (int length = in.read(piece); length > 0; length = in.read(piece)) {
                keys.addAll(RawTerminal.keys(new String(piece, 0, length)));
            }
            keys.add(CANCEL);
        } catch (IOException terminalGone) {
            keys.add(CANCEL);
        }
    }
}
