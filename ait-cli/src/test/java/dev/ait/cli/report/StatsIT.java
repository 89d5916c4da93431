package dev.ait.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgent;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.Stats;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Counting and finding what agents did. */
class StatsIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void countsTheLinesThatStillStandAndQueriesWhatHappened() {
        ScriptedAgent.run(
                repo,
                "kept",
                "prompt 'Count to ten'; edit a.txt 'seq 11 20 > a.txt'; shell 'true'; " + reply("r1", 100, 0.25));
        repo.ait("attempt", "test", "--", "true").ok();
        repo.ait("attempt", "promote").ok();
        ScriptedAgent.run(repo, "dropped", "prompt 'Say nothing'; echo x > b.txt; " + reply("r2", 900, 1.5));
        repo.ait("attempt", "test", "--", "false").exits(1);
        repo.ait("attempt", "discard", "--yes").ok();
        repo.sh("git mv a.txt c.txt; seq 11 18 > c.txt; git commit -qam Trim").ok();

        assertThat(repo.ait("stats").text()).isEqualTo("""
                AGENT               ATTEMPTS  PROMOTED  TOKENS  COST   LINES LANDED  STILL STANDING
                claude-code:manual  2         1 (50%)   1,020   $1.75  10            8 (80%)""");
        assertThat(repo.ait("stats", "--by", "path", "--since", "1d", "--json")
                        .as(Stats.class)
                        .rows()
                        .get(0))
                .extracting(Stats.Row::key, Stats.Row::linesLanded, Stats.Row::linesStanding)
                .containsExactly("c.txt", 10L, 8L);
        assertThat(repo.ait("stats", "--by", "model", "--since", "2999-01-01", "--json")
                        .as(Stats.class)
                        .rows())
                .isEmpty();
        repo.ait("stats", "--since", "soon").exits(2);

        assertThat(names("prompt ~ \"ten\" AND tool = \"Edit\" AND command = \"true\" AND check.passed = TRUE"))
                .containsExactly("kept");
        assertThat(names("cost > 0.5 AND tokens = 910 AND tokens.output < 11 AND check.passed = FALSE"))
                .containsExactly("dropped");
        assertThat(names("started_at > 1h", "--sort", "cost")).containsExactly("kept", "dropped");
        assertThat(names("cost < 2", "--sort", "agent.agent_id,-tokens")).containsExactly("dropped", "kept");
        assertThat(names("started_at < \"2 days ago\"")).isEmpty();
        assertThat(repo.ait(
                                "query",
                                "--on",
                                "event",
                                "name = \"kept\" AND tool != NULL AND event.at >= 1h",
                                "--sort",
                                "tool",
                                "--json")
                        .as(AttemptEvent[].class))
                .extracting(AttemptEvent::tool)
                .containsExactly("Bash", "Edit");
        assertThat(repo.ait("query", "--sort", "tool").exits(2).err()).contains("each attempt can have several");
    }

    private List<String> names(String... args) {
        String[] argv =
                Stream.concat(Stream.of("query", "--json"), Stream.of(args)).toArray(String[]::new);
        return Stream.of(repo.ait(argv).ok().as(Attempt[].class))
                .map(Attempt::name)
                .toList();
    }

    private static String reply(String id, int input, double cost) {
        return "echo '{\"event\":\"reply\",\"id\":\"%s\",\"cost\":%s,\"tokens\":{\"input\":%d,\"output\":10},\"time\":{\"created\":'$(date +%%s)999'}}' | ait hook opencode"
                .formatted(id, cost, input);
    }
}
