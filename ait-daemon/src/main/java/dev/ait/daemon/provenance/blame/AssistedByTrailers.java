package dev.ait.daemon.provenance.blame;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.CheckpointTable;
import dev.ait.schema.result.Attempt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the {@code Assisted-by} trailers that {@code commit.assisted_by} configures. */
public final class AssistedByTrailers {
    private AssistedByTrailers() {}

    /** One trailer for each agent and model that has changed a file in the attempt. */
    public static List<String> trailers(Repo repo, Caller caller, String attemptId) {
        String template = Config.load(repo.layout(), caller).value(ConfigKeys.ASSISTED_BY);
        if (template.isBlank()) {
            return List.of();
        }
        Attempt attempt = repo.attempt(attemptId);
        return repo.store().read(tx -> tx.checkpoints().of(attemptId)).stream()
                .map(CheckpointTable.Checkpoint::credit)
                .filter(credit -> credit.agentId() != null)
                .map(credit -> "Assisted-by: "
                        + fill(template, requireNonNull(credit.agentId()), CreditSources.model(attempt, credit)))
                .distinct()
                .toList();
    }

    /**
     * Fills in the template. If the model is unknown, the brackets around it or the separator before it are dropped
     * too.
     */
    private static String fill(String template, String agentId, @Nullable String model) {
        String text = model == null
                ? template.replaceAll("\\s*[(\\[]\\{model}[)\\]]|\\s*[:/]?\\s*\\{model}", "")
                : template.replace("{model}", model);
        return text.replace("{agent}", agentId.split(":", 2)[0])
                .replaceAll("[\\s\\p{Cc}]+", " ")
                .strip();
    }
}
