package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.store.sqlite.DatabaseDamage;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Finding;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checks of {@code ait doctor} that read the whole database and inspect the disk. They change nothing. */
public final class StorageChecks {
    private static final long LOW_BYTES = 64L << 20;
    private static final Duration STALE = Duration.ofMinutes(1);

    private StorageChecks() {}

    public static List<Finding> of(RepoLayout layout) {
        if (!Disk.exists(layout.database())) {
            return List.of();
        }
        List<Finding> findings = new ArrayList<>(List.of(database(layout)));
        long free = layout.state().toFile().getUsableSpace();
        if (!Files.isWritable(layout.state())) {
            findings.add(problem(
                    "disk",
                    layout.state() + " cannot be written",
                    "chmod -R u+w " + Texts.shellWord(layout.state().toString())));
        } else if (free < LOW_BYTES) {
            findings.add(new Finding(
                    "disk",
                    null,
                    Finding.Level.WARNING,
                    "only %d MiB are free".formatted(free >> 20),
                    "ait clean --empty-trash"));
        }
        Stream.concat(
                        Stream.of(layout.commonDir()),
                        Disk.list(layout.commonDir().resolve("worktrees")).stream())
                .map(gitDir -> gitDir.resolve("index.lock"))
                .filter(lock -> Disk.exists(lock)
                        && SystemClock.millis() - lock.toFile().lastModified() > STALE.toMillis())
                .forEach(lock -> findings.add(new Finding(
                        "lock",
                        null,
                        Finding.Level.WARNING,
                        lock + " has been there for over a minute",
                        "if no git is running: rm " + Texts.shellWord(lock.toString()))));
        return findings;
    }

    private static Finding database(RepoLayout layout) {
        try {
            return DatabaseDamage.of(layout.database())
                    .map(damage -> problem("database", "the database is damaged: " + damage, "ait doctor --fix"))
                    .orElse(new Finding("database", null, Finding.Level.OK, "sound", null));
        } catch (AitException e) {
            return problem(
                    "database", e.getMessage(), e.hints().stream().findFirst().orElse(null));
        }
    }

    private static Finding problem(String name, String detail, @Nullable String fix) {
        return new Finding(name, null, Finding.Level.PROBLEM, detail, fix);
    }
}
