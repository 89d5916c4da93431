package dev.ait.cli.render;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.schema.Build;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.util.List;
import org.assertj.core.api.AutoCloseableSoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Titles, prompts, paths and contents reach a terminal as text, whichever command prints them. */
class TerminalTextIT {
    private static final String HOSTILE = "evil\033]0;title\007\u009b2J\u202e";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void noCommandPassesAControlSequenceToATerminalAndAPipeGetsTheExactBytes() throws IOException {
        repo.with("TEXT", HOSTILE)
                .ait(
                        "run",
                        "--name",
                        "odd",
                        "--intent",
                        HOSTILE,
                        "--",
                        "sh",
                        "-c",
                        "echo \"$TEXT\" | tee hello.txt \"$TEXT\" # " + HOSTILE)
                .ok();
        repo.ait("attempt", "promote", "odd", "--keep").ok();
        repo.ait("memory", "note", "add", HOSTILE).ok();
        repo.git("worktree", "add", "-qb", "side", "../" + HOSTILE);
        List<String> commands = List.of(
                "list",
                "switch side",
                "blame hello.txt",
                "blame hello.txt:1",
                "query",
                "query --on event",
                "query --json",
                "intent list",
                "attempt list",
                "attempt show odd",
                "attempt log odd -p",
                "attempt logs odd",
                "attempt diff odd",
                "attempt peek odd",
                "attempt peek odd --log",
                "attempt peek odd --file hello.txt",
                "preview diff odd",
                "export",
                "export --format csv",
                "stats --by path",
                "memory",
                "memory search evil");

        try (RawConnection wire = new RawConnection(box);
                AutoCloseableSoftAssertions softly = new AutoCloseableSoftAssertions()) {
            for (String command : commands) {
                softly.assertThat(onTerminal(wire, command))
                        .as(command)
                        .contains("evil")
                        .doesNotContain("\033]", "\007", "\u009b", "\u202e");
            }
        }
        assertThat(repo.ait("attempt", "diff", "odd").text()).contains("+" + HOSTILE);
    }

    /** A command that hands the terminal to another program has printed nothing here. */
    private String onTerminal(RawConnection wire, String command) {
        Request.Client launcher = new Request.Client(Build.current().text(), List.of("ait"));
        Request.Terminal terminal = new Request.Terminal(false, true, true, 400);
        wire.write(Json.compact(new Request.Command(
                        List.of(command.split(" ")), repo.dir().toString(), repo.env(), terminal, launcher, null))
                + "\n");
        StringBuilder shown = new StringBuilder();
        for (JsonNode reply = wire.read(); !reply.get("type").asText().matches("exit|exec"); reply = wire.read()) {
            shown.append(reply.path("data").asText());
        }
        return shown.toString();
    }
}
