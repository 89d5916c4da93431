package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.mcp.McpServer;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Serve memory, blame and conflicts to an agent over MCP, on stdin and stdout.",
            "For Claude Code: claude mcp add ait -- ait mcp"
        })
public final class McpCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        call.requireLauncher();
        // Sets the repository up, so that the server finds a daemon.
        call.services();
        List<String> argv = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString(),
                McpServer.class.getName()));
        argv.addAll(call.launcher());
        Map<String, @Nullable String> env = new HashMap<>();
        // Use the daemon's values: its locale is UTF-8, and the user's Java options could make the JVM print to stdout.
        Stream.of("LC_ALL", "LC_CTYPE", "LANG", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
                .forEach(name -> env.put(name, System.getenv(name)));
        call.endWith(new Reply.Exec(new Program(argv, call.caller().cwd().toString(), env, Program.Output.INHERIT)));
    }

    @Override
    protected boolean runsUnattended() {
        return true;
    }
}
