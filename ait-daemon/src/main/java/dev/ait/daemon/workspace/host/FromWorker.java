package dev.ait.daemon.workspace.host;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.ait.daemon.repo.git.transfer.WorkState;
import java.util.List;

/** What a worker tells home. None of it is trusted, and none of it names an attempt, a ref or a place at home. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(FromWorker.Facts.class),
    @JsonSubTypes.Type(FromWorker.Cached.class),
    @JsonSubTypes.Type(FromWorker.Output.class),
    @JsonSubTypes.Type(FromWorker.Snapshot.class),
    @JsonSubTypes.Type(FromWorker.Hook.class),
    @JsonSubTypes.Type(FromWorker.Transcript.class),
    @JsonSubTypes.Type(FromWorker.Exit.class),
    @JsonSubTypes.Type(FromWorker.Refusal.class)
})
public sealed interface FromWorker {
    record Facts(String git, List<String> agents) implements FromWorker {}

    /** The commits whose history the worker has. */
    record Cached(List<String> commits) implements FromWorker {}

    record Output(String text, boolean error) implements FromWorker {}

    /** Follows a pack with the objects that are new since the last one. */
    record Snapshot(WorkState state) implements FromWorker {}

    /** An agent hook, with home's paths in its payload. The agent waits for {@link ToWorker.HookReply}. */
    record Hook(long number, String payload, boolean truncated) implements FromWorker {}

    /** More lines of a transcript, or if {@code first} its beginning. */
    record Transcript(String name, boolean first, String text) implements FromWorker {}

    record Exit(int status) implements FromWorker {}

    /** The worker cannot do the job, and ends. */
    record Refusal(String reason, String hint) implements FromWorker {}
}
