package dev.ait.daemon.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LruCacheTest {
    @Test
    void dropsTheLeastRecentlyUsedValue() {
        LruCache<String, Integer> cache = new LruCache<>(2);
        cache.put("a", 1);
        cache.put("b", 2);
        cache.get("a");

        cache.put("c", 3);

        assertThat(Stream.of("a", "b", "c").map(cache::get)).containsExactly(1, null, 3);
    }

    @Test
    void dropsAsManyValuesAsAHeavyOneNeeds() {
        LruCache<String, String> cache = new LruCache<>(6, String::length);
        Stream.of("a", "b", "c").forEach(key -> cache.put(key, "xx"));

        cache.put("d", "yyy");

        assertThat(Stream.of("a", "b", "c", "d").map(cache::get)).containsExactly(null, null, "xx", "yyy");
    }

    @Test
    void aReplacedValueNoLongerCounts() {
        LruCache<String, String> cache = new LruCache<>(4, String::length);
        cache.put("a", "xxx");
        cache.put("a", "x");
        cache.put("b", "yyy");

        assertThat(Stream.of("a", "b").map(cache::get)).containsExactly("x", "yyy");
    }

    @Test
    void aValueOverTheLimitIsReturnedButNotKept() {
        LruCache<String, String> cache = new LruCache<>(2, String::length);

        assertThat(cache.get("a", () -> "long")).isEqualTo("long");
        assertThat(cache.get("a")).isNull();
    }

    @Test
    void computesOnlyAMissingValue() {
        LruCache<String, Integer> cache = new LruCache<>(2);
        cache.get("a", () -> 1);

        assertThat(cache.get("a", () -> 2)).isEqualTo(1);
    }

    @Test
    void shrinksToItsNewestValuesOnlyWhenUnused() {
        LruCache<String, String> cache = new LruCache<>(10, String::length);
        List.of("old", "gone", "new").forEach(word -> cache.put(word, word));
        assertThat(cache.remove("gone")).isEqualTo("gone");

        assertThat(cache.shrinkIfUnused(Duration.ofDays(1), 3)).isFalse();
        assertThat(cache.shrinkIfUnused(Duration.ZERO, 3)).isTrue();

        assertThat(cache.get("old")).isNull();
        assertThat(cache.get("new")).isEqualTo("new");
    }
}
