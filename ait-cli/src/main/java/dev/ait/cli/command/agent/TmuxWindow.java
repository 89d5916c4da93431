package dev.ait.cli.command.agent;

import dev.ait.cli.core.Invocation;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Runs the same {@code ait run} without {@code --tmux} in a new tmux window, which stays open until Enter is pressed.
 */
final class TmuxWindow {
    static final String OPTION = "--tmux";

    private static final String SCRIPT = "\"$@\"; printf '\\nPress Enter to close this window. '; read -r line";

    private TmuxWindow() {}

    static Program forRun(Invocation call, String title) {
        Caller caller = call.caller();
        if (caller.onPath("tmux").findAny().isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "tmux is not on PATH").hint("install it, or leave out --tmux");
        }
        List<String> argv =
                new ArrayList<>(List.of("tmux", caller.variable("TMUX").isPresent() ? "new-window" : "new-session"));
        if (caller.variable("TMUX").isEmpty() && !call.console().terminal().stdin()) {
            argv.add("-d");
        }
        // tmux expands # formats in window names and directories, and treats a trailing semicolon as the end of a
        // command.
        argv.addAll(List.of("-n", title.replaceAll("[#;]", "-"), "--", "/bin/sh", "-c"));
        List<String> run = new ArrayList<>(call.typedCommand().argv());
        run.remove(OPTION);
        // A new window inherits the tmux server's environment, not the caller's. Pass on only these variables: others
        // may be secret, and any user can read a command line.
        List<String> variables = caller.env().entrySet().stream()
                .filter(variable -> Set.of(
                                "PATH", "AIT_INTENT", "AIT_COMMIT_MESSAGE", SandboxPolicy.VARIABLE, HostPolicy.VARIABLE)
                        .contains(variable.getKey()))
                .map(variable -> variable.getKey() + "=" + variable.getValue())
                .toList();
        List<String> words = Stream.of(List.of("/usr/bin/env"), variables, call.launcher(), run)
                .flatMap(List::stream)
                .toList();
        argv.add("cd %s && set -- %s && %s"
                .formatted(Texts.shellWord(call.typedCommand().cwd()), Texts.shellLine(words), SCRIPT));
        return new Program(argv, call.typedCommand().cwd(), Map.of(), Program.Output.INHERIT);
    }
}
