package dev.ait.cli.picker;

import dev.ait.daemon.base.Caller;
import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The daemon has no terminal, so it has the launcher run a full-screen program in a JVM of its own. */
final class TerminalPrograms {
    /** The daemon's locale is UTF-8, and the user's Java options are meant for their own programs. */
    private static final List<String> DAEMONS_VARIABLES =
            List.of("LC_ALL", "LC_CTYPE", "LANG", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private TerminalPrograms() {}

    static Program of(Caller caller, Class<?> main, List<String> arguments) {
        Map<String, @Nullable String> env = new HashMap<>();
        DAEMONS_VARIABLES.forEach(name -> env.put(name, System.getenv(name)));
        List<String> argv = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xms8m",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        argv.addAll(arguments);
        return new Program(argv, caller.cwd().toString(), env, Program.Output.INHERIT);
    }

    /** The command with which such a program runs ait in the user's own environment again. */
    static List<String> ait(Caller caller) {
        List<String> argv = new ArrayList<>(List.of("/usr/bin/env"));
        DAEMONS_VARIABLES.forEach(name -> argv.addAll(List.of("-u", name)));
        DAEMONS_VARIABLES.forEach(name -> caller.variable(name).ifPresent(value -> argv.add(name + "=" + value)));
        argv.addAll(caller.user().launcher());
        return argv;
    }
}
