package dev.ait.cli.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.ScriptedAgents;
import dev.ait.cli.support.Shell;
import dev.ait.schema.result.MemoryGiven;
import dev.ait.schema.result.Stats;
import dev.ait.schema.result.Swarm;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SwarmMemoryIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    void aSubtaskIsRecalledByItsOwnWordsAndACheckerIsToldNothingOfTheWork() {
        ScriptedAgents agents = new ScriptedAgents(box)
                .add("maker", "printf '%s\\n' \"$1\"; echo done > \"$(printf '%s\\n' \"$1\" | head -n 1)\"")
                .add("judge", "cat \"$AIT_CONTEXT_FILE\" >> $BOX/told; echo '[APPROVED]'");
        repo.ait("memory", "note", "add", "The shed is always green").ok();
        repo.ait("memory", "note", "add", "Other agents keep to their part of a larger task, and review commits")
                .ok();
        String plan = agents.plan("a: Round invoices", "b: Paint the shed", "c<a: Mow the lawn");

        Swarm swarm = repo.ait(
                        "swarm",
                        "run",
                        "--tasks",
                        plan,
                        "--agent",
                        "maker",
                        "--checker",
                        "judge",
                        "--max-agents",
                        "1",
                        "--check",
                        "true",
                        "--json")
                .ok()
                .as(Swarm.class);

        assertThat(given(swarm, "b")).containsExactly("The shed is always green");
        assertThat(given(swarm, "c")).containsExactly("Round invoices");
        repo.ait("run", "--name", "later", "--adapter", "maker", "--prompt", "Weakening")
                .ok();
        assertThat(repo.show("later").memoryGiven()).isEmpty();
        assertThat(box.outside().read("told")).contains("always green").doesNotContain("Status:", "Recent attempts");
        assertThat(repo.ait("stats", "--json").as(Stats.class).rows())
                .extracting(Stats.Row::key)
                .containsExactly("maker:main");
    }

    private List<String> given(Swarm swarm, String subtask) {
        return repo.show(ScriptedAgents.subtask(swarm, subtask).attemptId()).memoryGiven().stream()
                .map(MemoryGiven::title)
                .toList();
    }
}
