package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.store.CheckpointTable.Credit;
import dev.ait.daemon.repo.store.Store;
import dev.ait.schema.result.Blame;
import java.util.Optional;

/**
 * Remembers that an attempt's agent has left a command running that may write files. Nothing reports the end of such a
 * command reliably, so from then on no change in the attempt is known to be a person's.
 */
record BackgroundTasks(Store store) {
    private static final String SEVERAL_PROMPTS = "";

    void started(Credit agent) {
        String prompt = requireNonNullElse(agent.promptId(), SEVERAL_PROMPTS);
        store.update(tx -> tx.setSetting(
                key(agent), tx.setting(key(agent)).orElse(prompt).equals(prompt) ? prompt : SEVERAL_PROMPTS));
    }

    /** Weakens the credit for a change that such a command may have made instead. */
    Credit doubt(Credit credit) {
        Optional<String> prompt = store.read(tx -> tx.setting(key(credit)));
        if (prompt.isEmpty() || prompt.get().equals(credit.promptId())) {
            return credit;
        }
        return credit.author() == Blame.Origin.AGENT
                ? credit.withoutPrompt()
                : Credit.of(credit.attemptId(), Blame.Origin.UNKNOWN);
    }

    private static String key(Credit credit) {
        return "background-task:" + credit.attemptId();
    }
}
