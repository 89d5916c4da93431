package dev.ait.cli.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds the launcher's C with sanitizers, so that a bad memory access or undefined behaviour aborts with a report. */
public final class Sanitizers {
    private static final Path SOURCES = Tools.CHECKOUT.resolve("ait-cli/src/main/c");
    private static final String REPORT = "sanitizer-report";

    private static Optional<Path> launcher = Optional.empty();
    private static boolean tried;

    private Sanitizers() {}

    /** Compiles a test's own program together with these modules of the launcher. */
    public static Path build(Sandbox box, String source, String... modules) {
        Path program = box.root().resolve("sanitized-program");
        CommandResult result = compile(
                box,
                program,
                Stream.concat(
                        Stream.of(Tools.CHECKOUT.resolve("ait-cli/src/test/c").resolve(source)),
                        Stream.of(modules).map(module -> SOURCES.resolve(module + ".c"))));
        Tools.assume(result.status() == 0, "cannot compile with the sanitizers: " + result.err());
        return program;
    }

    /** Falls back on the plain launcher if the compiler has no sanitizers, unless all tests are required. */
    static synchronized Path launcher(Sandbox box) {
        if (!tried && Tools.find("cc").isPresent()) {
            try {
                Path prefix = Files.createTempDirectory(Tools.CHECKOUT.resolve("ait-cli/target"), "sanitized");
                Files.createSymbolicLink(prefix.resolve("lib"), Tools.DIST.resolve("lib"));
                Path program = Files.createDirectory(prefix.resolve("bin")).resolve("ait");
                CommandResult result = compile(
                        box,
                        program,
                        Disk.list(SOURCES).stream()
                                .filter(file -> file.toString().endsWith(".c")));
                launcher = Optional.of(program).filter(built -> result.status() == 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        tried = true;
        assertThat(launcher.isPresent() || System.getenv("AIT_REQUIRE_ALL") == null)
                .as("the launcher compiles with the sanitizers")
                .isTrue();
        return launcher.orElse(Tools.DIST.resolve("bin/ait"));
    }

    /**
     * Reports go to files, because hooks and the daemon's starter print nothing. Leak detection is off, because the
     * launcher frees little before it exits.
     */
    static Map<String, String> environment(Path root) {
        String options = "detect_leaks=0:log_path=" + root.resolve(REPORT);
        return Map.of("ASAN_OPTIONS", options, "UBSAN_OPTIONS", options);
    }

    static List<String> reports(Path root) {
        return Disk.list(root).stream()
                .filter(file -> file.getFileName().toString().startsWith(REPORT))
                .flatMap(file -> Disk.read(file).stream())
                .toList();
    }

    private static CommandResult compile(Sandbox box, Path program, Stream<Path> sources) {
        String flags = "-std=c11 -g -fsanitize=address,undefined -fno-sanitize-recover=all";
        return box.outside()
                .with("PATH", System.getenv("PATH"))
                .run(Stream.of(
                                Stream.of(Tools.require("cc"), "-I" + SOURCES, "-o", program),
                                Stream.of(flags.split(" ")),
                                sources)
                        .flatMap(words -> words.map(Object::toString))
                        .toArray(String[]::new));
    }
}
