package dev.ait.daemon.agent.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.AgentHome;
import dev.ait.daemon.agent.adapter.AgentPayloads;
import dev.ait.daemon.agent.builtin.Adapters;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.workspace.files.HostPolicy;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.wire.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Decides what a run's own channel lets through: the hooks of its agent, and commands that only read. Nothing in a request is
 * trusted, least of all its environment, with which the daemon would start programs.
 */
public final class ChannelGate {
    private static final Pattern READS = Pattern.compile(
            "(list|conflicts|(attempt )?(show|diff|log)|attempt list|memory (search|recall)) .*", Pattern.DOTALL);
    private static final Pattern OPTIONS = Pattern.compile("--(json|format|stat|limit|no-hints|help)(=.*)?");

    private final Repo repo;
    private final Adapters adapters;
    private final String runId;
    private final Caller owner;

    /** {@code owner} is whoever started the run, with the variables that ait has set for it. */
    public ChannelGate(Repo repo, Adapters adapters, String runId, Caller owner) {
        this.repo = repo;
        this.adapters = adapters;
        this.runId = runId;
        this.owner = owner;
    }

    public boolean isOpen() {
        return run().isPresent();
    }

    /** Returns the request to carry out in place of this one, or throws. */
    public Request admit(Request request) {
        RunTable.Run run = run().orElseThrow(() -> new AitException(ErrorCode.WRONG_STATE, "this run has ended"));
        Path top = repo.attempt(run.attemptId()).workspace();
        Map<String, String> env = new HashMap<>(owner.env());
        env.put(Caller.ATTEMPT_VARIABLE, run.attemptId());
        env.put("AIT_ADAPTER", run.adapter());
        if (request instanceof Request.Hook hook && hook.agent().equals(run.adapter())) {
            // Under these names no program reads them, and their secrets are still redacted.
            hook.env().forEach((name, value) -> {
                if (!value.equals(env.get(name)) && (name + value).indexOf('\0') < 0 && !name.contains("=")) {
                    env.put("SANDBOXED_" + name, value);
                }
            });
            return new Request.Hook(
                    hook.id(),
                    hook.agent(),
                    hook.atMs(),
                    top.toString(),
                    env,
                    payload(hook, run, top),
                    hook.truncated());
        }
        if (request instanceof Request.Command command && onlyReads(command.argv())) {
            return new Request.Command(command.argv(), top.toString(), env, null, null, null);
        }
        throw refusal();
    }

    public static AitException refusal() {
        return new AitException(
                ErrorCode.NOT_APPROVED,
                "a sandboxed run may use only list, show, diff, log, conflicts, memory search and memory recall");
    }

    private Optional<RunTable.Run> run() {
        return repo.store()
                .read(tx -> tx.runs()
                        .find(runId)
                        .flatMap(run -> tx.runs().unfinished(run.attemptId()))
                        .filter(run -> run.id().equals(runId)));
    }

    private static boolean onlyReads(List<String> argv) {
        return READS.matcher(String.join(" ", argv) + " ").matches()
                && argv.stream()
                        .allMatch(word ->
                                !word.startsWith("-") || OPTIONS.matcher(word).matches());
    }

    /** Keeps the directory in the worktree, and turns the paths of transcripts into the daemon's. */
    private String payload(Request.Hook hook, RunTable.Run run, Path top) {
        if (!(AgentPayloads.parse(hook.payload()) instanceof ObjectNode payload)) {
            return "{}";
        }
        payload.put(
                "cwd",
                AgentPayloads.directory(payload, hook.cwd())
                        .map(RealPaths::of)
                        .filter(directory -> directory.startsWith(top))
                        .orElse(top)
                        .toString());
        boolean hosted = HostPolicy.isHosted(repo.layout(), run.attemptId());
        Path own = hosted
                ? repo.layout().hostedTranscripts(run.attemptId())
                : repo.layout().conversations(run.attemptId(), run.adapter());
        Optional<Path> seen = hosted
                ? Optional.of(Path.of("/"))
                : adapters.find(run.adapter())
                        .flatMap(adapter -> adapter.sandboxHome(owner))
                        .flatMap(AgentHome::conversations);
        for (String key : AgentPayloads.TRANSCRIPT_KEYS) {
            Path given = Path.of(payload.path(key).asText());
            payload.remove(key);
            seen.filter(given::startsWith)
                    .map(directory -> RealPaths.of(own.resolve(directory.relativize(given))))
                    .filter(file -> file.startsWith(own) && (Files.isRegularFile(file) || !Disk.exists(file)))
                    .ifPresent(file -> payload.put(key, file.toString()));
        }
        return Json.compact(payload);
    }
}
