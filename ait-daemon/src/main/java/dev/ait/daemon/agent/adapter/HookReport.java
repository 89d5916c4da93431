package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.provenance.checkpoint.ToolInput;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.daemon.repo.store.model.Observation.Kind;
import dev.ait.daemon.repo.store.model.ReplyUsage;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The content of one hook payload, in a form that is the same for all agents.
 *
 * @param kind null if the payload gets no entry in the timeline
 * @param call for a tool call, with paths as the agent gave them
 * @param charges the token usage of replies that are not in the session's transcript
 */
public record HookReport(
        @Nullable String sessionId,
        @Nullable String transcriptPath,
        @Nullable String model,
        @Nullable Kind kind,
        @Nullable String text,
        Observation.@Nullable ToolCall call,
        ToolInput input,
        List<ReplyUsage> charges) {
    public static final HookReport EMPTY = of(null, null, null);

    public static HookReport of(@Nullable String sessionId, @Nullable String transcriptPath, @Nullable String model) {
        return new HookReport(sessionId, usable(transcriptPath), model, null, null, null, ToolInput.NONE, List.of());
    }

    private static @Nullable String usable(@Nullable String path) {
        try {
            return path == null ? null : Path.of(path).toString();
        } catch (InvalidPathException e) {
            return null;
        }
    }

    public HookReport with(Kind newKind, @Nullable String newText) {
        return new HookReport(sessionId, transcriptPath, model, newKind, newText, null, ToolInput.NONE, charges);
    }

    /** {@code summary} is the command, pattern or address that the tool was given. */
    HookReport with(Observation.ToolCall newCall, @Nullable String summary, ToolInput given) {
        return new HookReport(sessionId, transcriptPath, model, Kind.TOOL, summary, newCall, given, charges);
    }

    /** Adds the content that the edited file had before the call. */
    HookReport replacing(String original) {
        List<String> replaced =
                Stream.concat(input.replaced().stream(), Stream.of(original)).toList();
        return new HookReport(
                sessionId,
                transcriptPath,
                model,
                kind,
                text,
                call,
                new ToolInput(input.written(), replaced, input.background()),
                charges);
    }

    /** Marks the tool call as about to run, so that it gets no entry in the timeline. */
    public HookReport starting() {
        return new HookReport(sessionId, transcriptPath, model, null, text, call, input, charges);
    }

    public boolean isStartOfCall() {
        return kind == null && call != null;
    }

    public HookReport with(List<ReplyUsage> newCharges) {
        return new HookReport(sessionId, transcriptPath, model, kind, text, call, input, newCharges);
    }
}
