package dev.ait.cli.provenance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Tools;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The accuracy benchmarks, small and on generated history. */
class AttributionIT {
    private static final String ALL = "all";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void everyKindOfRewriteKeepsTheAgentsLinesAndTakesNoneOfThePersons() {
        box.use("python3");

        CommandResult run = box.outside()
                .run(
                        "python3",
                        "-B",
                        Tools.CHECKOUT.resolve("bench/run").toString(),
                        "attribution",
                        "--cases=1",
                        "--ait=" + box.bin().resolve("ait"));

        Map<String, List<String>> rows = run.out()
                .lines()
                .filter(line -> line.startsWith("|") && line.contains("%"))
                .map(line -> List.of(line.split(" *\\| *", -1)))
                .collect(Collectors.toMap(cells -> cells.get(1), cells -> cells.subList(4, 8)));
        assertThat(rows).as("%s", run).containsKeys("rebase", "amend", "reformat", "hosted squash", "promote: rebase");
        assertThat(rows.get(ALL)).containsExactly("100.00%", "100.00%", "100.00%", "0");
    }

    @Test
    void aSampleOfTheScenariosIsRightInBothModes() {
        box.use("python3");

        CommandResult run = box.outside()
                .run(
                        "python3",
                        "-B",
                        Tools.CHECKOUT.resolve("bench/run").toString(),
                        "authors",
                        "--scenarios=resolves_a_merge|moves_and_renames_the_agents|reformats|review_drops_large",
                        "--ait=" + box.bin().resolve("ait"));

        assertThat(run.out()).as("%s", run).containsSubsequence("wrapped", "5 of 5", "in place", "5 of 5");
    }
}
