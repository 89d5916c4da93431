package dev.ait.cli.render;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.store.CheckTable;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.EvidenceSummary;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.Gate;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints the details of an attempt. */
public final class AttemptView {
    private static final int MAX_FILES = 50;

    private AttemptView() {}

    public static void print(Console console, Path cwd, AttemptDetail detail) {
        Attempt attempt = detail.attempt();
        console.line(
                StyledText.bold(attempt.name()), "  ", ValueText.status(attempt), "  ", StyledText.dim(attempt.id()));
        Table table = new Table();
        field(table, "Intent", attempt.intentTitle());
        field(table, "Outcome", String.join("; ", detail.outcome().reasons()));
        field(
                table,
                "Agent",
                attempt.agentId() + (attempt.agentModel() == null ? "" : " (" + attempt.agentModel() + ")"));
        field(table, "Host", detail.host());
        field(table, "Started", attempt.startedAt());
        field(
                table,
                "Base",
                ValueText.shortOid(attempt.baseRefOid())
                        + (attempt.baseRefName() == null ? "" : " on " + attempt.baseRefName()));
        field(
                table,
                "Worktree",
                attempt.workspacePresent()
                        ? ValueText.path(cwd, attempt.workspaceRef())
                        : attempt.isInPlace() ? "none; it worked in the checkout" : "removed");
        field(table, "Backup", attempt.workspacePresent() ? null : attempt.backupRef());
        evidence(table, detail.evidenceSummary());
        if (detail.gate() != null) {
            gate(table, detail.gate());
        }
        table.print(console);
        section(
                console,
                "Prompts",
                detail.evidenceSummary().prompts().stream()
                        .map(Texts::firstLine)
                        .toList());
        section(
                console,
                "Commits",
                detail.commits().stream()
                        .map(commit -> "%s %s (+%d -%d)"
                                .formatted(
                                        ValueText.shortOid(commit.commitOid()),
                                        commit.subject(),
                                        commit.insertions(),
                                        commit.deletions()))
                        .toList());
        section(
                console,
                "Checks",
                detail.checks().stream()
                        .map(check -> "%s %s: %s"
                                .formatted(
                                        check.passed() ? "passed" : "failed",
                                        check.source().equals(CheckTable.TARGET)
                                                ? "with the target's tests and scripts"
                                                : "on tree " + ValueText.shortOid(check.treeOid()),
                                        check.command()))
                        .toList());
        section(
                console,
                "Memory given",
                detail.memoryGiven().stream()
                        .map(given -> "%s (%s)".formatted(given.title(), given.id()))
                        .toList());
        section(console, "Changed", detail.files(FileKind.CHANGED));
        section(console, "Held back", detail.files(FileKind.HELD_BACK));
    }

    /** Prints the line that says where an attempt's commits landed. */
    public static void promoted(Console console, AttemptDetail detail) {
        Attempt attempt = detail.attempt();
        console.line(
                "Promoted ",
                StyledText.bold(attempt.name()),
                " to ",
                StyledText.cyan(Refs.shortName(requireNonNull(attempt.resultPromotionRef()))),
                " at ",
                ValueText.shortOid(requireNonNull(attempt.resultPromotionOid())),
                attempt.reportedStatus() == ReportedStatus.RUNNING
                        ? "; its agent goes on from there"
                        : ": %s, %s"
                                .formatted(
                                        Texts.count(detail.commits().size(), "commit"),
                                        Texts.count(
                                                detail.files(FileKind.CHANGED).size(), "file")));
    }

    private static void gate(Table table, Gate gate) {
        if (!gate.ownVersions().isEmpty()) {
            table.row(StyledText.dim("Gate"), StyledText.yellow(Gates.mark(gate.ownVersions())));
        }
        if (gate.verdict() != null) {
            String feedback = Texts.firstLine(requireNonNullElse(gate.feedback(), ""));
            field(
                    table,
                    "Review",
                    "%s (%s%s)%s"
                            .formatted(
                                    gate.verdict().text(),
                                    gate.checker(),
                                    gate.verdictIsStale() ? ", on an earlier commit" : "",
                                    feedback.isEmpty() ? "" : ": " + feedback));
        }
        gate.overrides().forEach(reason -> field(table, "Overridden", "it " + reason));
    }

    private static void evidence(Table table, EvidenceSummary seen) {
        if (seen.observedToolCalls() > 0) {
            field(
                    table,
                    "Tools",
                    "%s: %s, %s, %s"
                            .formatted(
                                    Texts.count(seen.observedToolCalls(), "call"),
                                    Texts.count(seen.observedFileReads(), "read"),
                                    Texts.count(seen.observedFileWrites(), "write"),
                                    Texts.count(seen.observedCommandsRun(), "command")));
        }
        if (seen.inputTokens() != null) {
            String cost = seen.costUsd() == null ? "" : "; " + ValueText.cost(seen.costUsd());
            field(
                    table,
                    "Tokens",
                    "%d input, %d cached, %d output%s"
                            .formatted(seen.inputTokens(), seen.cachedTokens(), seen.outputTokens(), cost));
        }
        if (seen.observedTestsRun() > 0) {
            field(
                    table,
                    "Tests",
                    "%d run, %d passed, %d failed"
                            .formatted(
                                    seen.observedTestsRun(), seen.observedTestsPassed(), seen.observedTestsFailed()));
        }
    }

    private static void field(Table table, String label, @Nullable String value) {
        if (value != null) {
            table.row(StyledText.dim(label), value);
        }
    }

    private static void section(Console console, String heading, List<String> items) {
        if (items.isEmpty()) {
            return;
        }
        console.line();
        console.line(StyledText.bold(heading));
        Table table = new Table();
        items.stream().limit(MAX_FILES).forEach(item -> table.row("", item));
        if (items.size() > MAX_FILES) {
            table.row("", StyledText.dim("and %d more; --json lists all".formatted(items.size() - MAX_FILES)));
        }
        table.print(console);
    }
}
