package dev.ait.daemon.agent.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload.Category;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** When an agent's commands may have been running, as its hooks tell. A file that changed at another time is not their work. */
final class CommandTimes {
    /** A hook reports a command a little after it has ended, and some file systems round times. */
    private static final Duration SLACK = Duration.ofSeconds(2);

    private final List<Period> periods = new ArrayList<>();

    private record Period(Instant from, Instant to) {}

    /** {@code entries} are those of one run, oldest first. */
    CommandTimes(List<TimelineEntry> entries, Instant started) {
        Instant turn = started;
        Instant lastReport = started;
        boolean inTurn = true;
        for (TimelineEntry entry : entries) {
            Instant at = Instant.parse(entry.at());
            if (entry.kind().equals(Observation.Kind.PROMPT.text())) {
                if (inTurn && !turn.equals(started)) {
                    // The last turn was interrupted, perhaps in a command that was never reported.
                    periods.add(new Period(lastReport, at));
                }
                turn = at;
                lastReport = at;
                inTurn = true;
            } else if (entry.kind().equals(Observation.Kind.ANSWER.text())) {
                inTurn = false;
            } else if (isCommand(entry)) {
                long took = requireNonNullElse(entry.durationMs(), 0L);
                periods.add(new Period(took > 0 ? at.minusMillis(took) : turn, at));
                lastReport = at;
            }
        }
        if (inTurn) {
            periods.add(new Period(lastReport, SystemClock.now()));
        }
    }

    static boolean isCommand(TimelineEntry entry) {
        return Category.COMMAND.text().equals(entry.category())
                || Category.OTHER.text().equals(entry.category());
    }

    /** True also for a deleted file, which has no time. */
    boolean mayHaveChanged(Path file) {
        try {
            Instant changed = ((FileTime) Files.getAttribute(file, "unix:ctime", NOFOLLOW_LINKS)).toInstant();
            return periods.stream()
                    .anyMatch(period -> changed.isAfter(period.from().minus(SLACK))
                            && changed.isBefore(period.to().plus(SLACK)));
        } catch (IOException absent) {
            return true;
        }
    }
}
