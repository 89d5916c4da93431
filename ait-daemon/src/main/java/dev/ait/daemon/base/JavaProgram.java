package dev.ait.daemon.base;

import dev.ait.schema.wire.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One of ait's own programs in a JVM of its own, for a launcher to start. */
public final class JavaProgram {
    /** This JVM's locale is UTF-8, and the user's Java options are meant for their own programs. */
    private static final List<String> OWN_VARIABLES =
            List.of("LC_ALL", "LC_CTYPE", "LANG", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private static final String SAVED = "AIT_USERS_";

    private JavaProgram() {}

    /** It gets this JVM's options, and so its class-data archive. */
    public static Program of(Caller caller, String mainClass, List<String> arguments) {
        Map<String, @Nullable String> env = new HashMap<>();
        for (String name : OWN_VARIABLES) {
            env.put(name, System.getenv(name));
            env.put(SAVED + name, caller.env().get(name));
        }
        List<String> argv = new ArrayList<>();
        argv.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ProcessHandle.current().info().arguments().stream()
                .flatMap(Arrays::stream)
                .filter(word -> word.startsWith("@") || word.startsWith("-XX:SharedArchiveFile="))
                .forEach(argv::add);
        argv.addAll(List.of(
                "-cp",
                Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString(),
                mainClass));
        argv.addAll(arguments);
        return new Program(argv, caller.cwd().toString(), env, Program.Output.INHERIT);
    }

    /** The command with which such a program runs ait in the user's own environment again. */
    public static List<String> ait(Caller caller) {
        List<String> argv = new ArrayList<>(List.of("/usr/bin/env"));
        OWN_VARIABLES.forEach(name -> argv.addAll(List.of("-u", name)));
        OWN_VARIABLES.forEach(name -> caller.variable(name).ifPresent(value -> argv.add(name + "=" + value)));
        argv.addAll(caller.user().launcher());
        return argv;
    }

    /** Inside such a program: the environment that its caller had. */
    public static Map<String, String> usersEnvironment() {
        Map<String, String> env = new HashMap<>(System.getenv());
        for (String name : OWN_VARIABLES) {
            String saved = env.remove(SAVED + name);
            env.compute(name, (key, own) -> saved);
        }
        return env;
    }
}
