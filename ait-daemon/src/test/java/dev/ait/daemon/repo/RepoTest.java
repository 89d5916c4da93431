package dev.ait.daemon.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.support.TestRepo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RepoTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @Test
    void anAttemptsLockIsHeldOnlyUntilItIsClosed() {
        Repo locks = repo.services().repo;
        try (HeldLocks held = locks.lockAttempts(List.of("b", "a"))) {
            locks.requireLock("a");
            locks.requireLock("b");
            assertNotHeld(() -> locks.requireLock("c"), "the lock of attempt c");
        }

        assertNotHeld(() -> locks.requireLock("a"), "the lock of attempt a");
    }

    @Test
    void workThatFailsReleasesTheWorktreeLock() {
        Repo locks = repo.services().repo;

        assertThatThrownBy(() -> locks.changeWorktrees(() -> {
                    locks.requireWorktreeLock();
                    throw new IllegalStateException("failed");
                }))
                .hasMessage("failed");

        assertNotHeld(locks::requireWorktreeLock, "the lock on worktrees");
    }

    @Test
    void lockingAnAttemptInsideTheWorktreeLockIsABug() {
        Repo locks = repo.services().repo;

        locks.changeWorktrees(() -> assertNotHeld(() -> locks.lockAttempts(List.of("a")), "the lock of attempt a"));
    }

    @Test
    void insideThePromotionLockOnlyAHeldAttemptCanBeLockedAgain() {
        Repo locks = repo.services().repo;
        try (HeldLocks attempt = locks.lockAttempts(List.of("a"));
                HeldLocks promotions =
                        locks.lockPromotions(new Caller(Path.of("/"), Map.of(), UserChannel.NONE), "main")) {
            assertThat(locks.withAttempts(List.of("a"), () -> "ran")).isEqualTo("ran");
            assertNotHeld(() -> locks.lockAttempts(List.of("b")), "the lock of attempt b");
        }
    }

    @Test
    void optionalWorkSkipsAnAttemptThatAnotherThreadHasLocked() {
        String id = repo.attempt("work", "touch a").id();
        Repo locks = repo.restart().repo;
        List<String> seen = new ArrayList<>();

        try (HeldLocks held = locks.lockAttempts(List.of(id))) {
            CompletableFuture.runAsync(() -> locks.ifAttemptIdle(id, attempt -> seen.add("while locked")))
                    .join();
        }

        assertThat(seen).isEmpty();
    }

    private static void assertNotHeld(Runnable check, String lock) {
        assertThatThrownBy(check::run).isInstanceOf(AssertionError.class).hasMessage(lock + " is not held");
    }
}
