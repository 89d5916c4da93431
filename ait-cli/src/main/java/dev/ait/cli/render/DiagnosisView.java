package dev.ait.cli.render;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.result.AgentStatus;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.Finding;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Prints the results of {@code status} and {@code doctor}. */
public final class DiagnosisView {
    private DiagnosisView() {}

    /** Prints every check with its fix. {@code line} receives the parts of each line. */
    public static void checks(Diagnosis diagnosis, Consumer<Object[]> line) {
        int width = diagnosis.checks().stream()
                .mapToInt(check -> subject(check).length())
                .max()
                .orElse(1);
        Set<String> given = new HashSet<>();
        for (Finding check : diagnosis.checks()) {
            StyledText level = switch (check.level()) {
                case OK -> StyledText.green("ok       ");
                case WARNING -> StyledText.yellow("warning  ");
                case PROBLEM -> StyledText.red("problem  ");
            };
            line.accept(new Object[] {
                level, subject(check), " ".repeat(width - subject(check).length() + 2), check.detail()
            });
            if (check.fix() != null && given.add(check.fix())) {
                line.accept(new Object[] {
                    " ".repeat(level.text().length() + width + 2), StyledText.dim("fix: "), check.fix()
                });
            }
        }
    }

    /** Prints the table of agents, and any problems on stderr. */
    public static void summary(Console console, Diagnosis diagnosis) {
        String root = diagnosis.repoRoot();
        console.line(
                "ait ",
                diagnosis.version(),
                root == null ? ", outside a repository" : diagnosis.initialized() ? " in " : " is not set up in ",
                root == null ? "" : StyledText.bold(root));
        if (!diagnosis.agents().isEmpty()) {
            Table table = new Table("COMMAND", "ADAPTER", "STATE", "PROGRAM");
            diagnosis
                    .agents()
                    .forEach(agent ->
                            table.row(agent.command(), agent.adapter(), state(agent.state()), agent.realBinary()));
            table.print(console);
        }
        for (Finding check : diagnosis.checks()) {
            boolean shownAbove = check.name().equals("repository") && !diagnosis.initialized();
            if (check.level() != Finding.Level.OK
                    && !shownAbove
                    && (check.adapter() == null || check.name().equals("hooks"))) {
                console.warn(check.detail());
            }
            if (check.fix() != null) {
                console.hint("to fix: " + check.fix());
            }
        }
    }

    public static String bypassHint(String command) {
        return "to run an agent once without ait: AIT_DISABLE=1 " + command;
    }

    private static String subject(Finding check) {
        return requireNonNullElse(check.adapter(), check.name());
    }

    private static StyledText state(AgentStatus.State state) {
        return switch (state) {
            case READY -> StyledText.green("ready");
            case NOT_INSTALLED -> StyledText.dim("not installed");
            case NOT_WRAPPED -> StyledText.yellow("not wrapped");
            case DAMAGED_WRAPPER -> StyledText.red("wrapper damaged");
            case MISSING_BINARY -> StyledText.red("real program missing");
            case INACTIVE_PATH -> StyledText.yellow("wrapper not first on PATH");
        };
    }
}
