package dev.ait.daemon.provenance.note;

import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RefStamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What has been read from a notes ref, kept until the ref changes. Matching a rewritten commit looks through all the
 * notes, so keeping only some would be of no use. Instead a large set is dropped as a whole when it is no longer in use.
 */
final class NoteCache<T> {
    /** The size, in git, of the notes that are kept for as long as the daemon runs. */
    static final long MAX_RESTING_BYTES = 256 * 1024;

    static final Duration UNUSED = Duration.ofMinutes(1);

    private final Repo repo;
    private final String ref;
    private final ToLongFunction<T> bytes;
    private final AtomicReference<@Nullable Held<T>> held = new AtomicReference<>();

    private record Held<T>(T value, String stamp, long bytes, Instant used) {}

    NoteCache(Repo repo, String ref, ToLongFunction<T> bytes) {
        this.repo = repo;
        this.ref = ref;
        this.bytes = bytes;
    }

    /** {@code load} is given the outdated value, if there still is one. */
    synchronized T get(Function<Optional<T>, T> load) {
        String stamp = RefStamp.of(repo.layout().commonDir(), ref);
        Held<T> last = held.get();
        if (last != null && last.stamp().equals(stamp)) {
            held.set(new Held<>(last.value(), stamp, last.bytes(), repo.clock().instant()));
            return last.value();
        }
        T value = load.apply(Optional.ofNullable(last).map(Held::value));
        held.set(new Held<>(value, stamp, bytes.applyAsLong(value), repo.clock().instant()));
        return value;
    }

    /** Never waits for a reader. Returns whether it dropped anything. */
    boolean releaseIfUnused() {
        Held<T> last = held.get();
        return last != null
                && last.bytes() > MAX_RESTING_BYTES
                && last.used().plus(UNUSED).isBefore(repo.clock().instant())
                && held.compareAndSet(last, null);
    }
}
