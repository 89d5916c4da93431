package dev.ait.daemon.server.web;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.report.overview.AttemptBoard;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import dev.ait.schema.result.FileKind;
import dev.ait.schema.result.HistoryEntry;
import dev.ait.schema.result.PromotionPlan;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The review page's actions. Each calls the same service as the corresponding command. */
final class PageActions {
    private final Services services;

    /** {@code operation} is the number of the history entry to undo, if the action added one. */
    record Done(Attempt attempt, @Nullable Long operation, List<String> heldBack) {}

    PageActions(Services services) {
        this.services = services;
    }

    PromotionPlan plan(PageCall call) {
        return services.promoter.plan(call.caller(), attempt(call), options(call));
    }

    Done promote(PageCall call) {
        return change(call, attempt -> services.promoter.promote(call.caller(), attempt.id(), options(call)));
    }

    Done discard(PageCall call) {
        return change(call, attempt -> services.discarder.discard(call.caller(), attempt.id()));
    }

    Done rewind(PageCall call) {
        String checkpoint = call.text("checkpoint");
        if (call.flag("fork")) {
            return new Done(
                    services.rewinder
                            .fork(call.caller(), attempt(call), checkpoint, null)
                            .attempt(),
                    null,
                    List.of());
        }
        return change(call, attempt -> services.rewinder.rewind(call.caller(), attempt.id(), checkpoint));
    }

    /** Requires the operation's number, because the latest operation may no longer be the one that the page shows. */
    HistoryEntry undo(PageCall call) {
        return services.undoer.undo(call.caller(), call.text("operation"));
    }

    List<String> agents(PageCall call) {
        return services.swarm.followUpPrompt.agents(call.caller(), attempt(call));
    }

    Attempt prompt(PageCall call) {
        Attempt attempt = attempt(call);
        services.swarm.followUpPrompt.send(call.caller(), attempt, call.text("agent"), call.text("prompt"));
        return services.repo.attempt(attempt.id());
    }

    private Done change(PageCall call, Consumer<Attempt> work) {
        Attempt before = attempt(call);
        Optional<Long> earlier = latestOperation(before);
        work.accept(before);
        AttemptDetail after = services.reader.detail(before.id());
        return new Done(
                after.attempt(),
                latestOperation(before)
                        .filter(number -> !earlier.equals(Optional.of(number)))
                        .orElse(null),
                after.attempt().workspacePresent() ? List.of() : after.files(FileKind.HELD_BACK));
    }

    private Optional<Long> latestOperation(Attempt attempt) {
        return services.undoer.history(new PageRequest(AttemptBoard.PAGE_SIZE, 0)).stream()
                .filter(entry -> entry.attemptIds().contains(attempt.id()))
                .map(HistoryEntry::number)
                .findFirst();
    }

    private Attempt attempt(PageCall call) {
        return services.finder.find(call.caller(), call.text("attempt"));
    }

    private static Promoter.Options options(PageCall call) {
        return new Promoter.Options(
                call.optional("to").orElse(null),
                call.choice("strategy", PromoteStrategy.class).orElse(null),
                null,
                call.optional("message").orElse(null),
                call.flag("keep"),
                call.flag("override"),
                call.flag("with_mine"));
    }
}
