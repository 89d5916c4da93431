package dev.ait.daemon.base;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A cache that drops the least recently used values once their total weight passes a limit. It is thread-safe. */
public final class LruCache<K, V> {
    private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);
    private final ToIntFunction<V> weight;
    private final long limit;
    private long total;
    private long lastUse = System.nanoTime();

    /** Holds up to {@code limit} values. */
    public LruCache(long limit) {
        this(limit, value -> 1);
    }

    public LruCache(long limit, ToIntFunction<V> weight) {
        this.limit = limit;
        this.weight = weight;
    }

    public synchronized @Nullable V get(K key) {
        lastUse = System.nanoTime();
        return values.get(key);
    }

    /** Computes a missing value outside the cache's lock, so two threads may both compute it. */
    public V get(K key, Supplier<V> compute) {
        V value = get(key);
        if (value == null) {
            value = compute.get();
            put(key, value);
        }
        return value;
    }

    public synchronized @Nullable V remove(K key) {
        V old = values.remove(key);
        total -= old == null ? 0 : weight.applyAsInt(old);
        return old;
    }

    public synchronized void put(K key, V value) {
        V old = values.put(key, value);
        total += weight.applyAsInt(value) - (old == null ? 0 : weight.applyAsInt(old));
        shrinkTo(limit);
    }

    /** Keeps only the newest values, up to a lower limit, if none has been asked for lately. Returns whether it dropped any. */
    public synchronized boolean shrinkIfUnused(Duration lately, long lowerLimit) {
        boolean shrinks = total > lowerLimit && System.nanoTime() - lastUse >= lately.toNanos();
        if (shrinks) {
            shrinkTo(lowerLimit);
        }
        return shrinks;
    }

    private void shrinkTo(long wanted) {
        for (Iterator<V> oldest = values.values().iterator(); total > wanted; oldest.remove()) {
            total -= weight.applyAsInt(oldest.next());
        }
    }
}
