package dev.ait.cli.picker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.cli.render.StyledText;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.TimeLimit;
import dev.ait.schema.Json;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.wire.Program;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code ait list --watch} on a terminal. It gets its rows from {@code ait list}, and acts through ait's other commands. */
public final class WatchMain {
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration KEY_POLL = Duration.ofMillis(30);
    private static final int MAX_OUTPUT_BYTES = 4 * 1024 * 1024;

    private final Path home;
    private final List<String> options;
    private final List<String> ait;
    private final Caller caller = Caller.background(Path.of("").toAbsolutePath());
    private final WatchScreen view = new WatchScreen(caller);
    private final AtomicReference<@Nullable Output> latest = new AtomicReference<>();
    private final Semaphore hurry = new Semaphore(0);
    private List<ListRow> rows = List.of();

    private record Output(boolean ok, String text, String errors) {}

    private WatchMain(List<String> arguments) {
        home = Path.of(arguments.get(0));
        options = arguments.subList(1, arguments.indexOf("--"));
        ait = arguments.subList(arguments.indexOf("--") + 1, arguments.size());
    }

    /** Called in the daemon. {@code home} is where to go on if the caller's directory is removed. */
    public static Program program(Caller caller, Path home, List<String> options) {
        return JavaProgram.of(
                caller,
                WatchMain.class.getName(),
                Stream.of(List.of(home.toString()), options, List.of("--"), JavaProgram.ait(caller))
                        .flatMap(List::stream)
                        .toList());
    }

    /** Keeps the cost of watching a large repository to a fifth of the time. */
    public static Duration pauseAfter(Duration listing) {
        return Collections.max(List.of(SHORTEST_PAUSE, listing.multipliedBy(4)));
    }

    public static void main(String[] args) throws InterruptedException {
        WatchMain watch = new WatchMain(List.of(args));
        new Thread(watch::keepListing).start();
        int status = 0;
        try (RawTerminal screen = new RawTerminal()) {
            watch.interact(screen);
        } catch (IOException | RuntimeException e) {
            System.err.println(
                    "error: the live view cannot go on: " + e + "\nhint: 'ait list --watch | cat' prints each change");
            status = 1;
        }
        // An orderly exit would wait for the thread that lists.
        Runtime.getRuntime().halt(status);
    }

    /** Keys are polled, because a thread that waited for them would take the input of a command that asks a question. */
    private void interact(RawTerminal screen) throws IOException, InterruptedException {
        RawTerminal.Size size = screen.size();
        for (boolean changed = true; ; changed = false) {
            Output listed = latest.getAndSet(null);
            if (listed != null) {
                rows = listed.ok() ? List.of(Json.read(listed.text(), ListRow[].class)) : rows;
                view.update(rows, Texts.firstLine(listed.errors()));
                size = screen.size();
                changed = true;
            }
            for (String key : RawTerminal.keys(typed())) {
                if (view.quitsOn(key)) {
                    return;
                }
                changed = true;
                Optional<WatchScreen.Action> action = view.press(key);
                if (action.isPresent()) {
                    perform(action.get(), screen);
                    break;
                }
            }
            if (changed) {
                RawTerminal.Size now = size;
                screen.drawRendered(view.lines(now, line -> screen.render(line, now)));
            }
            Pause.of(KEY_POLL);
        }
    }

    private void perform(WatchScreen.Action action, RawTerminal screen) throws IOException, InterruptedException {
        ListRow row = action.row();
        List<String> arguments =
                new ArrayList<>(row.repository() == null ? List.of() : List.of("-C", row.repository()));
        arguments.addAll(List.of(
                "attempt",
                action.command(),
                "--format=text",
                requireNonNull(row.attempt()).id()));
        if (!action.changesSomething()) {
            Output output = capture(arguments);
            String text = output.errors() + output.text();
            view.show((text.isBlank() ? "no changes" : text)
                    .lines()
                    .map(line -> action.command().equals("diff") ? Picker.diffLine(line) : StyledText.of(line))
                    .toList());
            return;
        }
        screen.close();
        command(arguments).inheritIO().start().waitFor();
        hurry.release();
        System.err.print("Press Enter to go back to the list. ");
        int next = 0;
        while (next >= 0 && next != '\n') {
            next = System.in.read();
        }
        screen.open();
    }

    private void keepListing() {
        List<String> arguments =
                Stream.concat(Stream.of("list", "--json"), options.stream()).toList();
        try {
            while (true) {
                TimeLimit took = TimeLimit.of(Duration.ZERO);
                latest.set(capture(arguments));
                if (hurry.tryAcquire(pauseAfter(took.elapsed()).toMillis(), TimeUnit.MILLISECONDS)) {
                    hurry.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Output capture(List<String> arguments) throws InterruptedException {
        try {
            Process process =
                    command(arguments).redirectInput(new File("/dev/null")).start();
            AsyncResult<String> errors = AsyncResult.start(() -> read(process.getErrorStream()));
            String text = read(process.getInputStream());
            return new Output(process.waitFor() == 0, text, errors.get());
        } catch (IOException e) {
            return new Output(false, "", "cannot run ait: " + e.getMessage());
        }
    }

    private ProcessBuilder command(List<String> arguments) {
        return Processes.builder(
                Stream.concat(ait.stream(), arguments.stream()).toList(),
                Files.isDirectory(caller.cwd()) ? caller.cwd() : home,
                caller.env());
    }

    private static String read(InputStream stream) {
        try (stream) {
            String text = new String(stream.readNBytes(MAX_OUTPUT_BYTES), UTF_8);
            return stream.read() < 0 ? text : text + "\n… the rest is too long to show here";
        } catch (IOException e) {
            return "cannot read ait's output: " + e.getMessage();
        }
    }

    private static String typed() throws IOException {
        return new String(System.in.readNBytes(System.in.available()), UTF_8);
    }
}
