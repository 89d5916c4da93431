package dev.ait.cli.support;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** The programs that tests may use. An agent that happens to be on the machine is not among them. */
public final class Tools {
    public static final Path CHECKOUT = Path.of(System.getProperty("ait.checkout"));
    public static final Path DIST = CHECKOUT.resolve("ait-cli/target/dist");

    private static final String BASICS = """
            awk basename bash cat chmod cmp cp cut date dd diff dirname env expr false find getconf git grep head id
            kill ln locale ls mkdir mkfifo mktemp mv od printf ps pwd readlink realpath rm rmdir sed seq setsid sh sleep
            sort stat stty tail tee test touch tr true tty uname uniq wc which xargs yes""";

    private Tools() {}

    /** Links the basic tools and the built ait into a directory. */
    static void linkBasics(Path bin) throws IOException {
        Files.createSymbolicLink(bin.resolve("ait"), DIST.resolve("bin/ait"));
        for (String name : BASICS.split("\\s+")) {
            Optional<Path> tool = find(name);
            if (tool.isPresent()) {
                Files.createSymbolicLink(bin.resolve(name), tool.get());
            }
        }
    }

    /** The system's own copy comes first, as a version manager's shim may not work in another HOME. */
    public static Optional<Path> find(String name) {
        return new Caller(
                        CHECKOUT,
                        Map.of("PATH", "/usr/bin:/bin:/usr/sbin:/sbin:" + System.getenv("PATH")),
                        UserChannel.NONE)
                .onPath(name)
                .findFirst();
    }

    public static Path require(String name) {
        Optional<Path> tool = find(name);
        assume(tool.isPresent(), name + " is not installed");
        return tool.orElseThrow();
    }

    /** Skips the test, or with AIT_REQUIRE_ALL set, as in CI, fails it. */
    public static void assume(boolean condition, String otherwise) {
        if (!condition && System.getenv("AIT_REQUIRE_ALL") != null) {
            throw new AssertionError(otherwise);
        }
        Assumptions.assumeTrue(condition, otherwise);
    }
}
