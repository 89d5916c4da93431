package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.config.Config;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.FileChanges;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * One shell's integration: a script of ait's, and a line in the start-up file that loads it without starting a process.
 */
public final class ShellIntegration {
    private final ShellKind shell;
    private final Path script;
    private final ManagedBlock startup;
    private final Path home;

    public ShellIntegration(Caller caller, ShellKind shell) {
        this.shell = shell;
        home = caller.variable("HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .orElseThrow(() -> new AitException(
                        ErrorCode.WRONG_STATE, "HOME is not set, so ait cannot find your shell's files"));
        script =
                directory(caller, "XDG_DATA_HOME", home.resolve(".local/share")).resolve("ait/shell." + shell.text());
        startup = new ManagedBlock(
                switch (shell) {
                    case BASH -> home.resolve(".bashrc");
                    case ZSH -> directory(caller, "ZDOTDIR", home).resolve(".zshrc");
                    case FISH -> Config.configHome(caller).orElseThrow().resolve("fish/conf.d/ait.fish");
                });
    }

    /** The integrations that the caller has installed. */
    public static List<ShellIntegration> installed(Caller caller) {
        return caller.variable("HOME").filter(home -> home.startsWith("/")).isEmpty()
                ? List.of()
                : Arrays.stream(ShellKind.values())
                        .map(shell -> new ShellIntegration(caller, shell))
                        .filter(integration -> Disk.exists(integration.script))
                        .toList();
    }

    public ShellKind shell() {
        return shell;
    }

    /** The line that loads the integration into a shell that is already running. */
    public String sourceLine() {
        return "source " + scriptWord();
    }

    public FileChanges install(Map<String, String> offers) {
        SetupChanges changes = new SetupChanges();
        String test = shell == ShellKind.FISH
                ? "status is-interactive; and test -f %1$s; and source %1$s"
                : "if [[ $- == *i* && -f %1$s ]]; then source %1$s; fi";
        changes.write(startup.file(), () -> startup.put(test.formatted(scriptWord())));
        writeScript(offers, changes);
        return new FileChanges(changes.list());
    }

    public FileChanges uninstall() {
        SetupChanges changes = new SetupChanges();
        changes.write(startup.file(), startup::remove);
        changes.delete(script);
        Disk.deleteIfEmpty(Disk.parent(script));
        return new FileChanges(changes.list());
    }

    boolean isCurrent() {
        return Disk.read(script).orElse("").startsWith(shell.header());
    }

    boolean isLoaded() {
        return startup.isPresent();
    }

    void writeScript(Map<String, String> offers, SetupChanges changes) {
        changes.write(script, () -> Disk.publish(script, shell.script(offers), "rw-r--r--"));
    }

    /** The script's path, relative to {@code ~} where possible, because start-up files are shared between machines. */
    private String scriptWord() {
        return script.startsWith(home)
                ? "~/" + Texts.shellWord(home.relativize(script).toString())
                : Texts.shellWord(script.toString());
    }

    private static Path directory(Caller caller, String variable, Path otherwise) {
        return caller.variable(variable).map(Path::of).filter(Path::isAbsolute).orElse(otherwise);
    }
}
