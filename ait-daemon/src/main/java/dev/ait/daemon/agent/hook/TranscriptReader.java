package dev.ait.daemon.agent.hook;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.TranscriptSource;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.SessionTable;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.daemon.workspace.files.SandboxPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads agents' transcripts for tokens, cost and events that no hook reported. An error here never fails a run. */
public final class TranscriptReader {
    private final Repo repo;
    private final Adapters adapters;

    public TranscriptReader(Repo repo, Adapters adapters) {
        this.repo = repo;
        this.adapters = adapters;
    }

    /** Completes the evidence of a run whose program has ended. */
    public void readRun(Caller caller, RunTable.Run run) {
        Attempt attempt = repo.attempt(run.attemptId());
        boolean sandboxed = SandboxPolicy.isSandboxed(repo, attempt);
        SandboxPolicy.removeLinks(repo, attempt);
        Instant start = Instant.ofEpochMilli(run.startedMs());
        Optional<Adapter> adapter = adapters.find(run.adapter());
        if (adapter.isPresent()) {
            HookReportWriter writer = new HookReportWriter(adapter.get(), attempt, repo.redactor(caller));
            TranscriptSource records = new TranscriptSource(
                    caller,
                    repo.redactor(caller),
                    sandboxed
                            ? repo.layout().conversations(attempt.id(), run.adapter())
                            : HostPolicy.isHosted(repo.layout(), attempt.id())
                                    ? repo.layout().hostedTranscripts(attempt.id())
                                    : repo.layout().agentFiles(run.adapter()),
                    sandboxed,
                    attempt.id(),
                    attempt.workspace(),
                    start);
            quietly(attempt.id(), () -> {
                List<TranscriptSource.Entry> entries = hasPrompt(run)
                        ? adapter.get().readRefusals(records)
                        : adapter.get().readEvents(records);
                List<Consumer<Transaction>> work =
                        entries.stream().map(writer::prepare).toList();
                if (!work.isEmpty()) {
                    repo.store().update(tx -> work.forEach(step -> step.accept(tx)));
                }
            });
        }
        if (run.prompt() != null && !hasPrompt(run)) {
            Observation prompt =
                    new Observation(run.id() + ":prompt", Observation.Kind.PROMPT, start, run.prompt(), null);
            repo.store().update(tx -> tx.evidence().add(attempt.id(), prompt));
        }
        countTokens(caller, attempt.id());
    }

    /** Updates tokens and cost from the transcripts of the attempt's sessions. */
    public synchronized void countTokens(Caller caller, String attemptId) {
        Attempt attempt = repo.attempt(attemptId);
        for (SessionTable.Session session :
                repo.store().read(tx -> tx.sessions().of(attemptId))) {
            Optional<Adapter> adapter = adapters.find(session.adapter());
            String transcript = session.transcriptPath();
            quietly(attemptId, () -> {
                if (adapter.isPresent() && transcript != null && isTranscript(attemptId, Path.of(transcript))) {
                    List<ReplyUsage> charges = adapter.get().readUsage(Path.of(transcript));
                    HookReportWriter writer = new HookReportWriter(adapter.get(), attempt, repo.redactor(caller));
                    repo.store().update(tx -> writer.storeUsage(tx, charges));
                }
            });
        }
        try {
            price(caller, attemptId);
        } catch (AitException brokenSettings) {
            caller.user().warn("the cost is not worked out: " + brokenSettings.getMessage());
        }
    }

    /** Calculates a cost from the configured prices for replies whose agent reported none. */
    private void price(Caller caller, String attemptId) {
        for (String model : repo.store().read(tx -> tx.sessions().unpricedModels(attemptId))) {
            Config config = Config.load(repo.layout(), caller);
            Optional<Double> input = config.get(ConfigKeys.PRICE_INPUT, model).ifSet();
            Optional<Double> output = config.get(ConfigKeys.PRICE_OUTPUT, model).ifSet();
            if (input.isPresent() && output.isPresent()) {
                double cached =
                        config.get(ConfigKeys.PRICE_CACHED, model).ifSet().orElse(input.get());
                repo.store().update(tx -> tx.sessions().price(attemptId, model, input.get(), cached, output.get()));
            }
        }
    }

    /** A sandboxed agent may have put a link in its place since it was reported. */
    private boolean isTranscript(String attemptId, Path file) {
        Path own = repo.layout().sandbox(attemptId);
        return Files.isRegularFile(file)
                && (!file.startsWith(own) || RealPaths.of(file).startsWith(own));
    }

    private boolean hasPrompt(RunTable.Run run) {
        return !repo.store()
                .read(tx -> tx.evidence().prompts(run.attemptId(), run.startedMs(), Long.MAX_VALUE))
                .isEmpty();
    }

    private static void quietly(String attemptId, Reading reading) {
        try {
            reading.run();
        } catch (IOException | RuntimeException e) {
            Log.error("cannot read a transcript of " + attemptId, e);
        }
    }

    private interface Reading {
        void run() throws IOException;
    }
}
