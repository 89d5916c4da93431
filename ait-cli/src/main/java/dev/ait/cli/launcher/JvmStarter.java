package dev.ait.cli.launcher;

import dev.ait.schema.ByteStrings;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Starts the daemon and one-off JVMs with this JVM's executable and class path, each in a new process session. */
final class JvmStarter {
    static final String DAEMON = "dev.ait.cli.DaemonMain";
    private static final String ONE_OFF = "dev.ait.cli.OneOffMain";

    private final ProcessContext context;
    private final String java =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private final List<Path> classPath;

    JvmStarter(ProcessContext context) {
        this.context = context;
        this.classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> ByteStrings.resolve(context.cwd(), entry))
                .toList();
    }

    /** The command line that starts this launcher. */
    List<String> launcher() {
        String script = System.getProperty("ait.launcher");
        return script != null ? List.of(script) : List.of(java, "-cp", joinedClassPath(), "dev.ait.cli.Main");
    }

    Process startOneOff() throws IOException {
        return RawProcessBuilder.builder(command(ONE_OFF), "/", environment())
                .redirectError(Redirect.INHERIT)
                .start();
    }

    Process startDaemon(StateDirectory state) throws IOException {
        // The shell opens the log, because Java cannot encode every path in every locale.
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "exec \"$@\" >>daemon.log 2>&1", "ait"));
        command.addAll(command(DAEMON));
        command.add(state.name());
        return RawProcessBuilder.builder(command, state.name(), environment())
                .redirectInput(new File("/dev/null"))
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.DISCARD)
                .start();
    }

    private List<String> command(String mainClass) {
        List<String> command = new ArrayList<>(newSession());
        command.add(java);
        besideJar("jvm.options").ifPresent(options -> command.add("@" + options));
        besideJar("ait.jsa").ifPresent(archive -> command.add("-XX:SharedArchiveFile=" + archive));
        command.addAll(List.of("-cp", joinedClassPath(), mainClass));
        return command;
    }

    private Optional<String> besideJar(String name) {
        return Optional.of(classPath.get(0).resolveSibling(name))
                .filter(Files::isReadable)
                .map(ByteStrings::of);
    }

    private String joinedClassPath() {
        return classPath.stream().map(ByteStrings::of).collect(Collectors.joining(File.pathSeparator));
    }

    /**
     * Returns a command prefix that starts a new process session, which Java cannot do. macOS has Perl but no setsid.
     */
    private List<String> newSession() {
        return tool("setsid")
                .map(setsid -> List.of(setsid))
                .or(() -> tool("perl").map(perl -> List.of(perl, "-MPOSIX", "-e", "setsid; exec { $ARGV[0] } @ARGV")))
                .orElse(List.of());
    }

    private Optional<String> tool(String name) {
        String searchPath = "/usr/bin:/bin:" + context.env().getOrDefault("PATH", "");
        return RawProcessBuilder.locate(name, Path.of("/"), searchPath)
                .filter(RawProcessBuilder::isRunnable)
                .map(ByteStrings::of);
    }

    private Map<String, @Nullable String> environment() {
        Map<String, @Nullable String> changes = new LinkedHashMap<>(context.restore());
        // The locale decides how Java decodes file names.
        changes.put("LC_ALL", System.getProperty("os.name").startsWith("Mac") ? "en_US.UTF-8" : "C.UTF-8");
        // These are meant for the user's own programs, and can contradict jvm.options.
        for (String name : List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
            changes.put(name, null);
        }
        return changes;
    }
}
