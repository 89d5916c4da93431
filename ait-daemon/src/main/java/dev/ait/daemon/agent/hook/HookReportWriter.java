package dev.ait.daemon.agent.hook;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.repo.store.model.TokenUsage;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Redacts and stores what an agent reported, whether it came from a hook or from the agent's own files. */
final class HookReportWriter {
    private final Adapter adapter;
    private final Attempt attempt;
    private final Redactor redactor;

    HookReportWriter(Adapter adapter, Attempt attempt, Redactor redactor) {
        this.adapter = adapter;
        this.attempt = attempt;
        this.redactor = redactor;
    }

    /** Returns the database work. Redaction can be slow, so it is done here, outside the transaction. */
    Consumer<Transaction> prepare(TranscriptSource.Entry entry) {
        HookReport report = entry.report();
        ObservationSanitizer sanitizer = new ObservationSanitizer(redactor, attempt.workspace(), entry.directory());
        Observation seen = report.kind() == null
                ? null
                : sanitizer.clean(new Observation(entry.id(), report.kind(), entry.at(), report.text(), report.call()));
        String model = report.model() == null ? null : sanitizer.label(report.model());
        return tx -> {
            if (seen != null && !tx.evidence().add(attempt.id(), seen)) {
                return;
            }
            if (report.sessionId() != null && seen != null && holdsSessions(tx)) {
                Path directory =
                        entry.directory().startsWith(attempt.workspace()) ? entry.directory() : attempt.workspace();
                tx.sessions()
                        .save(
                                new SessionTable.Session(
                                        attempt.id(),
                                        adapter.name(),
                                        report.sessionId(),
                                        report.transcriptPath(),
                                        attempt.workspace()
                                                .relativize(directory)
                                                .toString()),
                                seen.kind() == Kind.SESSION ? null : entry.at());
            }
            if (seen != null && (seen.kind() == Kind.PROMPT || seen.kind() == Kind.TOOL)) {
                markRunningAgain(tx);
            }
            if (model != null) {
                setModel(tx, model);
            }
            storeUsage(tx, report.charges());
            if (seen != null
                    && seen.kind() == Kind.PROMPT
                    && seen.text() != null
                    && !seen.text().isBlank()) {
                tx.intents()
                        .replaceProvisionalTitle(
                                attempt.intentId(), Texts.clip(Texts.firstLine(seen.text()), HookRecorder.MAX_TITLE));
            }
        };
    }

    /** Stores the usage of replies since the latest run began. A session's earlier replies belong to earlier runs. */
    void storeUsage(Transaction tx, List<ReplyUsage> charges) {
        if (charges.isEmpty()) {
            return;
        }
        Optional<RunTable.Run> run = tx.runs().latest(attempt.id());
        Instant since = run.map(latest -> Instant.ofEpochMilli(latest.startedMs()))
                .orElseGet(() -> Instant.parse(attempt.startedAt()));
        List<ReplyUsage> own = charges.stream()
                .filter(charge ->
                        !charge.at().isBefore(since) && !charge.usage().equals(TokenUsage.NONE))
                .toList();
        tx.sessions().charge(attempt.id(), adapter.name(), own);
        if (run.map(RunTable.Run::model).isEmpty()) {
            own.stream()
                    .map(ReplyUsage::model)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(model -> setModel(tx, model));
        }
    }

    /** A conversation that only visits this attempt goes on in the one that opened it. */
    private boolean holdsSessions(Transaction tx) {
        return tx.links().opener(attempt.id()).isEmpty()
                || tx.runs().unfinished(attempt.id()).isPresent();
    }

    /** Marks the attempt of a background agent as running again, because the agent has reported activity. */
    private void markRunningAgain(Transaction tx) {
        if (attempt.reportedStatus() != ReportedStatus.RUNNING
                && !attempt.verifiedStatus().isDecided()
                && tx.runs().latest(attempt.id()).filter(RunTable.Run::detached).isPresent()) {
            tx.attempt(attempt.id()).running().save();
        }
    }

    /** Records the model, unless it is that of another agent which the run's own agent called. */
    private void setModel(Transaction tx, String model) {
        Optional<RunTable.Run> run = tx.runs().latest(attempt.id());
        if (run.isEmpty()
                || (run.get().adapter().equals(adapter.name())
                        && !model.equals(run.get().model()))) {
            run.ifPresent(latest -> tx.runs().setModel(latest.id(), model));
            tx.attempt(attempt.id()).model(model).save();
        }
    }
}
