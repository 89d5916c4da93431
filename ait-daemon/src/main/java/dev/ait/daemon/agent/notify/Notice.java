package dev.ait.daemon.agent.notify;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.Named;
import dev.ait.schema.result.Swarm;
import java.util.Map;

/**
 * Something that the user should hear of, already redacted.
 *
 * @param subject the name of the attempt or swarm
 * @param variables describe it to {@code notify.command}
 */
public record Notice(Event event, String subject, String detail, Map<String, String> variables) {
    private static final int MAX_MESSAGE = 300;

    public enum Event implements Named {
        WAITING,
        DONE,
        FAILED
    }

    /** For a swarm that has ended by itself. */
    public static Notice of(Swarm swarm) {
        long done = swarm.subtasks().stream()
                .filter(task -> task.state().hasResult())
                .count();
        return new Notice(
                swarm.succeeded() ? Event.DONE : Event.FAILED,
                swarm.name(),
                requireNonNullElse(
                        swarm.problem(),
                        "%d of %s done"
                                .formatted(done, Texts.count(swarm.subtasks().size(), "subtask"))),
                Map.of("AIT_SWARM", swarm.name()));
    }

    String title() {
        return subject
                + switch (event) {
                    case WAITING -> " is waiting";
                    case DONE -> " is done";
                    case FAILED -> " failed";
                };
    }

    /** The detail as one short line without control characters. */
    String message() {
        return Texts.clip(detail.replaceAll("[\\s\\p{Cc}\\p{Cs}]+", " ").strip(), MAX_MESSAGE);
    }
}
