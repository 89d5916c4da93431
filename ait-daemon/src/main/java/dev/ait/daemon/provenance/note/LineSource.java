package dev.ait.daemon.provenance.note;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.ait.schema.result.Blame.Evidence;
import dev.ait.schema.result.Blame.Origin;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Who wrote some lines, and how that is known.
 *
 * @param untitled true if {@code intent} and {@code attemptName} may contain a prompt's words, otherwise null
 * @param promptId like {@code callId}, the id of an event in the database of the machine where the attempt ran
 * @param prompt present only if its author chose to share it
 * @param session another tool's id for the agent's session, in an imported source
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LineSource(
        Origin origin,
        Evidence evidence,
        @Nullable String attemptId,
        @Nullable String attemptName,
        @Nullable String intentId,
        @Nullable String intent,
        @Nullable Boolean untitled,
        @Nullable String agentId,
        @Nullable String model,
        @Nullable String tool,
        @Nullable String promptId,
        @Nullable String callId,
        @Nullable String prompt,
        @Nullable String session) {

    public static LineSource bare(Origin origin, Evidence evidence) {
        return new LineSource(origin, evidence, null, null, null, null, null, null, null, null, null, null, null, null);
    }

    static LineSource imported(
            Origin origin, @Nullable String agentId, @Nullable String model, @Nullable String session) {
        return new LineSource(
                origin,
                Evidence.IMPORTED,
                null,
                null,
                null,
                null,
                null,
                agentId,
                model,
                null,
                null,
                null,
                null,
                session);
    }

    /** A source that says only that this attempt did not write the line. */
    public static LineSource disowned(@Nullable String attemptId) {
        return new LineSource(
                Origin.UNKNOWN,
                Evidence.NONE,
                attemptId,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    @JsonIgnore
    public boolean isKnown() {
        return origin != Origin.UNKNOWN;
    }

    public LineSource matched() {
        return with(Evidence.MATCHED, prompt);
    }

    /**
     * Weakens {@code tool} evidence to {@code attempt}, for a line that equals one that the call wrote but may not be
     * that very line.
     */
    public LineSource withoutToolEvidence() {
        return with(evidence == Evidence.TOOL ? Evidence.ATTEMPT : evidence, prompt);
    }

    /** Removes everything that the user typed to an agent: the prompt, and a title and name that were made from it. */
    public LineSource withoutPrompt() {
        return untitled == null ? withPrompt(null) : withoutWords();
    }

    /** Removes the prompt, the title and the name, whoever chose them. */
    public LineSource withoutWords() {
        return new LineSource(
                origin, evidence, attemptId, null, intentId, null, true, agentId, model, tool, promptId, callId, null,
                session);
    }

    public LineSource withPrompt(@Nullable String text) {
        return with(evidence, text);
    }

    /**
     * What two sources have in common, for a line that either or both may have written. Null if one is missing or their
     * origins differ.
     */
    public static @Nullable LineSource either(@Nullable LineSource one, @Nullable LineSource other) {
        if (one == null || other == null || one.origin != other.origin) {
            return null;
        }
        if (one.equals(other)) {
            return one;
        }
        boolean sameAttempt = one.attemptId != null && one.attemptId.equals(other.attemptId);
        return new LineSource(
                one.origin,
                sameAttempt && one.evidence != Evidence.MATCHED ? Evidence.ATTEMPT : Evidence.MATCHED,
                shared(one.attemptId, other.attemptId),
                shared(one.attemptName, other.attemptName),
                shared(one.intentId, other.intentId),
                shared(one.intent, other.intent),
                one.untitled != null ? one.untitled : other.untitled,
                shared(one.agentId, other.agentId),
                shared(one.model, other.model),
                null,
                shared(one.promptId, other.promptId),
                null,
                shared(one.prompt, other.prompt),
                shared(one.session, other.session));
    }

    /** Applies {@code promptText} to the prompt, and {@code label} to every other text field. */
    LineSource mapText(UnaryOperator<String> label, UnaryOperator<String> promptText) {
        Function<@Nullable String, @Nullable String> clean = text -> text == null ? null : label.apply(text);
        return new LineSource(
                origin,
                evidence,
                clean.apply(attemptId),
                clean.apply(attemptName),
                clean.apply(intentId),
                clean.apply(intent),
                untitled,
                clean.apply(agentId),
                clean.apply(model),
                clean.apply(tool),
                clean.apply(promptId),
                clean.apply(callId),
                prompt == null ? null : promptText.apply(prompt),
                clean.apply(session));
    }

    private LineSource with(Evidence how, @Nullable String text) {
        return new LineSource(
                origin,
                how,
                attemptId,
                attemptName,
                intentId,
                intent,
                untitled,
                agentId,
                model,
                tool,
                promptId,
                callId,
                text,
                session);
    }

    private static @Nullable String shared(@Nullable String one, @Nullable String other) {
        return Objects.equals(one, other) ? one : null;
    }
}
