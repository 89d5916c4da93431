package dev.ait.daemon.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.memory.index.SubtaskWords;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.TurnTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.ListRow;
import dev.ait.schema.result.ReviewRound;
import dev.ait.schema.result.TimelineEntry;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The review page's calls that read one attempt. Only a call with the {@code look} argument refreshes the attempt's
 * record. A refresh counts as a change, so a page that refreshed on every change would loop forever.
 */
final class AttemptReads {
    private static final int MAX_PATCH_BYTES = 8 << 20;
    private static final int CONTEXT_LINES = 3;

    private final Services services;
    private final AttemptBoard board;

    /** {@code closing} is what the agent said at the end of its last turn. {@code task} is the subtask's, or else the intent's title. {@code terminal} is where a waiting agent runs. */
    record Shown(
            AttemptDetail detail,
            ListRow row,
            List<ReviewRound> rounds,
            int siblings,
            @Nullable String swarm,
            @Nullable String closing,
            String task,
            @Nullable String terminal) {}

    /** A patch from {@code base} to {@code tree}. {@code cut} is true if it was truncated. */
    record Patch(String base, String tree, String patch, boolean cut) {}

    record Logs(String agent, String hooks) {}

    AttemptReads(Services services) {
        this.services = services;
        this.board = new AttemptBoard(services.repo);
    }

    Shown attempt(PageCall call) {
        Attempt found = find(call, "attempt");
        AttemptDetail detail =
                call.flag("look") ? services.reader.show(call.caller(), found) : services.reader.detail(found.id());
        ListRow row = board.row(detail.attempt());
        String terminal = requireNonNull(row.attempt()).state() == ListRow.State.WAITING
                ? services.terminals.describe(found.id()).orElse(null)
                : null;
        List<String> intent = List.of(found.intentId());
        return services.repo
                .store()
                .read(tx -> new Shown(
                        detail,
                        row,
                        tx.reviews().of(found.id()),
                        tx.board().sizes(intent).getOrDefault(found.intentId(), 1) - 1,
                        tx.board().swarms(intent).get(found.intentId()),
                        closing(tx, found.id()).orElse(null),
                        SubtaskWords.of(tx, found).map(SubtaskWords::task).orElse(found.intentTitle()),
                        terminal));
    }

    /** An agent without hooks has only what it printed in a turn that ait gave it. */
    private static Optional<String> closing(Transaction tx, String attemptId) {
        return tx.evidence().texts(attemptId, Observation.Kind.ANSWER).stream()
                .reduce((earlier, later) -> later)
                .or(() -> tx.runs()
                        .latest(attemptId)
                        .flatMap(run -> tx.turns().ofRun(run.id()))
                        .map(TurnTable.Row::answer))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
    }

    /** The attempt's diff from its base, or from the files of the attempt named by {@code against}. */
    Patch diff(PageCall call) {
        AttemptReader.Span span = services.reader.readOnlySpan(call.caller(), find(call, "attempt"));
        String base = call.optional("against").isPresent()
                ? services.reader
                        .readOnlySpan(call.caller(), find(call, "against"))
                        .tree()
                : span.base();
        return patch(call, base, span.tree());
    }

    List<TimelineEntry> timeline(PageCall call) {
        return services.timeline.of(call.caller(), find(call, "attempt").id(), false);
    }

    Patch checkpoint(PageCall call) {
        Attempt attempt = find(call, "attempt");
        List<CheckpointTable.Checkpoint> chain =
                services.repo.store().read(tx -> tx.checkpoints().numbered(attempt));
        int number = call.number("checkpoint", 0);
        if (number < 1 || number > chain.size()) {
            throw new AitException(ErrorCode.NOT_FOUND, "%s has no checkpoint %d".formatted(attempt.name(), number));
        }
        return patch(
                call, chain.get(number - 1).parentOid(), chain.get(number - 1).oid());
    }

    Logs logs(PageCall call) {
        String id = find(call, "attempt").id();
        return new Logs(
                services.reader.logs(id).output(), services.reader.hookLogs(id).output());
    }

    private Patch patch(PageCall call, String from, String to) {
        ByteArrayOutputStream patch = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                super.write(bytes, offset, Math.min(length, MAX_PATCH_BYTES - size()));
            }
        };
        List<String> options = List.of("--patch", "--unified=" + call.number("context", CONTEXT_LINES));
        services.repo.git(call.caller()).trees().writePatch(from, to, options, patch);
        return new Patch(from, to, patch.toString(UTF_8), patch.size() == MAX_PATCH_BYTES);
    }

    private Attempt find(PageCall call, String argument) {
        return services.finder.find(call.caller(), call.text(argument));
    }
}
