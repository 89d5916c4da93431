package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.schema.result.Blame;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides who changed each file that a scan of the whole directory finds.
 *
 * @param outside the credit for changes that no call made
 * @param ended the command that the scan follows, if any
 * @param rivals the other calls that are under way in the same directory, which get their files when they end
 */
record ScanRule(Credit outside, @Nullable Ended ended, List<OpenToolCalls.Running> rivals, List<Background> background)
        implements WorktreeCheckpointer.CreditRule {
    /**
     * A command that has ended.
     *
     * @param start null if it was not reported
     * @param proven the credit for what the command is shown to have written
     * @param likely the credit for what changed while it ran
     * @param imported the credit for text that it brought in from git, which is nobody's
     */
    record Ended(Call call, @Nullable Instant start, Instant end, Credit proven, Credit likely, Credit imported) {}

    /** A command that went on after its call had ended. */
    record Background(Call call, Credit credit) {}

    @Override
    public Authorship decide(String path, WorktreeCheckpointer.ChangeTime time) {
        if (ended != null && time.isAfter(ended.end())) {
            return Authorship.LATER;
        }
        List<Call> others = rivals.stream()
                .filter(rival -> !time.isBefore(rival.start()))
                .map(OpenToolCalls.Running::call)
                .filter(call -> call.names(path)
                        || call.effects().mayReach(path)
                        || call.effects().imports())
                .toList();
        if (ended == null || (ended.start() != null && time.isBefore(ended.start()))) {
            return others.isEmpty() ? withoutCall(path) : Authorship.LATER;
        }
        CommandEffects effects = ended.call().effects();
        Credit nobody = Credit.of(outside.attemptId(), Blame.Origin.UNKNOWN);
        if (ended.call().names(path)) {
            boolean contested = others.stream().anyMatch(other -> other.names(path));
            if (effects.imports()) {
                return new Authorship(ended.imported(), effects.text(), ended.proven(), ended.imported());
            }
            if (effects.formats() && !contested) {
                return new Authorship(ended.likely(), effects.text(), ended.proven(), ended.likely());
            }
            Path top = ended.call().attempt().workspace();
            List<String> sources = contested ? List.of() : effects.sourcesOf(path, top);
            if (!sources.isEmpty()) {
                return Authorship.ofCopy(sources, ended.imported(), ended.proven());
            }
            return contested || effects.waits() || effects.spellsOut(path, top)
                    ? new Authorship(
                            contested ? ended.likely() : ended.proven(),
                            effects.text(),
                            ended.proven(),
                            contested ? null : nobody)
                    : Authorship.of(ended.proven());
        }
        if (effects.imports()) {
            return new Authorship(ended.imported(), effects.text(), ended.proven(), ended.imported());
        }
        if (!effects.mayReach(path)) {
            return others.isEmpty() ? withoutCall(path) : Authorship.LATER;
        }
        List<Call> strangers = others.stream()
                .filter(other -> !other.attempt().id().equals(outside.attemptId()))
                .toList();
        if (strangers.stream().anyMatch(other -> other.names(path))) {
            return Authorship.LATER;
        }
        Credit rest = strangers.isEmpty() ? ended.likely() : nobody;
        return new Authorship(rest, effects.text(), ended.proven(), rest);
    }

    private Authorship withoutCall(String path) {
        return Authorship.of(background.stream()
                .filter(command -> command.call().attempt().id().equals(outside.attemptId())
                        && command.call()
                                .effects()
                                .outputsTo(path, command.call().attempt().workspace()))
                .map(Background::credit)
                .findFirst()
                .orElse(outside));
    }
}
