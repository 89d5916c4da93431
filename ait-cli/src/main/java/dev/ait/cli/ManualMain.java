package dev.ait.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.cli.core.CommandHelp;
import dev.ait.cli.core.Completions;
import dev.ait.cli.manual.CommandReference;
import dev.ait.cli.manual.ManPages;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Build;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** Generates files from the help during the build: the man pages and completions, or the command reference. */
public final class ManualMain {
    private ManualMain() {}

    /** The arguments are {@code share DIRECTORY} or {@code reference FILE}. */
    public static void main(String[] args) throws IOException {
        CommandHelp help = CommandHelp.of(CommandTree.ROOT);
        Path target = Path.of(args[1]);
        if (args[0].equals("reference")) {
            Files.writeString(target, CommandReference.of(help));
            return;
        }
        Path section = Files.createDirectories(target.resolve("man/man1"));
        for (Map.Entry<String, String> page :
                ManPages.of(help, Build.current().version()).entrySet()) {
            try (OutputStream out =
                    new GZIPOutputStream(Files.newOutputStream(section.resolve(page.getKey() + ".gz")))) {
                out.write(page.getValue().getBytes(UTF_8));
            }
        }
        Map<String, String> completions = Completions.of(CommandTree.ROOT);
        write(target.resolve("bash-completion/completions/ait"), ShellKind.BASH.completion(completions));
        write(target.resolve("fish/vendor_completions.d/ait.fish"), ShellKind.FISH.completion(completions));
        // zsh runs this file as the completion function on the first Tab, so it must also do that first completion.
        write(
                target.resolve("zsh/site-functions/_ait"),
                "#compdef ait\n" + ShellKind.ZSH.completion(completions) + "_ait_complete\n");
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(Disk.parent(file));
        Files.writeString(file, text);
    }
}
