package dev.ait.daemon.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

class NamedLocksTest {
    private final NamedLocks locks = new NamedLocks();

    @Test
    void aLockIsForgottenWithItsLastRelease() {
        try (HeldLocks outer = new HeldLocks()) {
            locks.acquire("a", outer, Lock::tryLock);
            try (HeldLocks inner = new HeldLocks()) {
                assertThat(locks.acquire("a", inner, Lock::tryLock)).isTrue();
                locks.acquire("b", inner, Lock::tryLock);
            }
            assertThat(locks.namesInUse()).containsExactly("a");
            assertThat(locks.isHeldByCurrentThread("a")).isTrue();
        }

        assertThat(locks.namesInUse()).isEmpty();
    }

    @Test
    void aWaitThatIsGivenUpLeavesNothing() {
        locks.acquire("a", new HeldLocks(), lock -> false);
        assertThatThrownBy(() -> locks.acquire("b", new HeldLocks(), lock -> {
                    throw new IllegalStateException("left");
                }))
                .hasMessage("left");

        assertThat(locks.namesInUse()).isEmpty();
    }

    @Test
    void aThreadThatWaitedGetsTheLockThatLaterThreadsSee() {
        HeldLocks first = new HeldLocks();
        locks.acquire("a", first, Lock::tryLock);
        CompletableFuture<Boolean> waiting = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        CompletableFuture<Boolean> second = CompletableFuture.supplyAsync(() -> locks.acquire(
                "a", new HeldLocks(), lock -> waiting.complete(true) && released.join() && lock.tryLock()));

        waiting.join();
        first.close();
        released.complete(true);

        assertThat(second.join()).isTrue();
        assertThat(locks.acquire("a", new HeldLocks(), Lock::tryLock)).isFalse();
    }
}
