package dev.ait.daemon.workspace.host;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.ait.daemon.repo.git.transfer.CloneSettings;
import dev.ait.daemon.repo.git.transfer.WorkState;
import dev.ait.schema.wire.Ack;
import java.util.List;
import java.util.Map;

/** What home tells a worker. See docs/internals/hosts.md. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(ToWorker.Probe.class),
    @JsonSubTypes.Type(ToWorker.Open.class),
    @JsonSubTypes.Type(ToWorker.CheckOut.class),
    @JsonSubTypes.Type(ToWorker.Run.class),
    @JsonSubTypes.Type(ToWorker.HookReply.class),
    @JsonSubTypes.Type(ToWorker.Stop.class),
    @JsonSubTypes.Type(ToWorker.Done.class)
})
public sealed interface ToWorker {
    /** Asks for {@link FromWorker.Facts}. */
    record Probe() implements ToWorker {}

    /**
     * Begins a job, and asks for {@link FromWorker.Cached}.
     *
     * @param nowMs home's time
     */
    record Open(Job job, CloneSettings repository, long silenceSeconds, long nowMs) implements ToWorker {}

    /**
     * What a job's directory is for.
     *
     * @param id names the directory. An agent's is the attempt's id, so that its paths stay the same from run to run
     * @param worktree the path of the directory's mirror at home
     * @param adapter empty unless the job is a run
     * @param program what the host must have for a run
     */
    record Job(
            String id,
            String worktree,
            String branch,
            Map<String, String> otherBranches,
            String adapter,
            String program) {
        public boolean isRun() {
            return !adapter.isEmpty();
        }
    }

    /** Follows a pack with what was not cached. {@code tip} is a commit that reaches the whole state. */
    record CheckOut(String tip, WorkState state) implements ToWorker {}

    /**
     * Starts a program, and asks for {@link FromWorker.Exit}.
     *
     * @param directory relative to the top
     * @param context what an agent should know before its first prompt
     * @param session empty, or a conversation that {@code resuming} goes on with if the host has it
     */
    record Run(
            Kind kind,
            List<String> argv,
            String directory,
            Map<String, String> variables,
            String context,
            String session,
            List<String> resuming)
            implements ToWorker {
        public enum Kind {
            SET_UP,
            COMMAND,
            AGENT
        }

        public static Run of(Kind kind, List<String> argv, Map<String, String> variables) {
            return new Run(kind, argv, "", variables, "", "", List.of());
        }
    }

    record HookReply(long number, Ack.HookAck reply) implements ToWorker {}

    /** Ends the program. Its last state and its exit are still reported. */
    record Stop() implements ToWorker {}

    /** Home has all the work, so the directory may be used again. */
    record Done() implements ToWorker {}
}
