package dev.ait.cli.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The launcher on Linux, with a {@code poll} that behaves as that of macOS. */
class MacTerminalIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void outputIsRelayedWhileTheTerminalThatPollRefusesIsSilent() {
        Tools.assume(System.getProperty("os.name").equals("Linux"), "libraries are preloaded only on Linux");
        Path library = box.root().resolve("mac-poll.so");
        Path source = Tools.CHECKOUT.resolve("ait-cli/src/test/c/mac_poll.c");
        box.outside()
                .with("PATH", System.getenv("PATH"))
                .run(
                        Tools.require("cc").toString(),
                        "-shared",
                        "-fPIC",
                        "-o",
                        library.toString(),
                        source.toString(),
                        "-ldl")
                .ok();
        box.outside().script("bin/agent", "echo asks $((1 + 1)); read -r word; echo \"heard $word\"");
        box.repo().ait("daemon", "start").ok();

        new Tmux(box.repo())
                .enter("LD_PRELOAD=%s ait run --name chat -- agent </dev/tty; echo status $?".formatted(library))
                .await("asks 2")
                .enter("yes")
                .await("status 0");

        assertThat(box.repo().ait("attempt", "logs", "chat").text()).contains("heard yes");
    }
}
