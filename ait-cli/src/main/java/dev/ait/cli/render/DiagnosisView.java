package dev.ait.cli.render;

import static java.util.Objects.requireNonNullElse;

import dev.ait.schema.result.AgentStatus;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.Finding;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** What {@code status} and {@code doctor} show. */
public final class DiagnosisView {
    private DiagnosisView() {}

    /** Every check, each with its remedy. {@code line} takes the parts of one line. */
    public static void checks(Diagnosis diagnosis, Consumer<Object[]> line) {
        int width = diagnosis.checks().stream()
                .mapToInt(check -> subject(check).length())
                .max()
                .orElse(1);
        Set<String> given = new HashSet<>();
        for (Finding check : diagnosis.checks()) {
            Styled level = switch (check.level()) {
                case OK -> Styled.green("ok       ");
                case WARNING -> Styled.yellow("warning  ");
                case PROBLEM -> Styled.red("problem  ");
            };
            line.accept(new Object[] {
                level, subject(check), " ".repeat(width - subject(check).length() + 2), check.detail()
            });
            if (check.fix() != null && given.add(check.fix())) {
                line.accept(
                        new Object[] {" ".repeat(level.text().length() + width + 2), Styled.dim("fix: "), check.fix()});
            }
        }
    }

    /** The agents, with what is wrong on stderr. */
    public static void summary(Console console, Diagnosis diagnosis) {
        String root = diagnosis.repoRoot();
        console.line(
                "ait ",
                diagnosis.version(),
                root == null ? ", outside a repository" : diagnosis.initialized() ? " in " : " is not set up in ",
                root == null ? "" : Styled.bold(root));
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

    private static String subject(Finding check) {
        return requireNonNullElse(check.adapter(), check.name());
    }

    private static Styled state(AgentStatus.State state) {
        return switch (state) {
            case READY -> Styled.green("ready");
            case NOT_INSTALLED -> Styled.dim("not installed");
            case NOT_WRAPPED -> Styled.yellow("not wrapped");
            case DAMAGED_WRAPPER -> Styled.red("wrapper damaged");
            case MISSING_BINARY -> Styled.red("real program missing");
            case INACTIVE_PATH -> Styled.yellow("wrapper not first on PATH");
        };
    }
}
