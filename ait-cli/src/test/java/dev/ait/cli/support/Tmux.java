package dev.ait.cli.support;

import dev.ait.daemon.base.Texts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A real terminal with an interactive shell in it, on a tmux server of the test's own. */
public final class Tmux {
    public static final String PROMPT = "ready>";

    private final Shell shell;
    private final List<String> tmux;

    /** Starts bash. */
    public Tmux(Shell shell) {
        this(shell.with("PS1", PROMPT + " "), "bash", "--norc", "--noprofile", "-i");
        await(PROMPT);
    }

    public Tmux(Shell shell, String... program) {
        this.shell = shell.with("SHELL", "/bin/sh");
        this.tmux = List.of(
                Tools.require("tmux").toString(),
                "-u",
                "-f",
                "/dev/null",
                "-S",
                shell.box().root().resolve("tmux-" + UUID.randomUUID()).toString());
        // The server's own shell may drop PS1.
        command(
                        "new-session",
                        "-d",
                        "-x",
                        "120",
                        "-y",
                        "50",
                        "exec env PS1='" + PROMPT + " ' " + Texts.shellLine(List.of(program)))
                .ok();
        shell.box().onClose(() -> command("kill-server"));
    }

    /** Types the text, then Enter. */
    public Tmux enter(String line) {
        return type(line).press("Enter");
    }

    public Tmux type(String text) {
        command("send-keys", "-l", "--", text).ok();
        return this;
    }

    /** Keys by tmux's names, such as {@code C-c}. */
    public Tmux press(String... keys) {
        command(Stream.concat(Stream.of("send-keys"), Stream.of(keys)).toArray(String[]::new))
                .ok();
        return this;
    }

    /** All that has been shown, with wrapped lines joined. */
    public String screen() {
        return command("capture-pane", "-p", "-J", "-S", "-").out();
    }

    public Tmux await(String text) {
        Await.until(() -> "'" + text + "' in:\n" + screen(), () -> screen().contains(text));
        return this;
    }

    public CommandResult command(String... args) {
        return shell.in(shell.box().root().resolve(Files.isDirectory(shell.dir()) ? shell.dir() : Path.of("")))
                .run(Stream.concat(tmux.stream(), Stream.of(args)).toArray(String[]::new));
    }
}
