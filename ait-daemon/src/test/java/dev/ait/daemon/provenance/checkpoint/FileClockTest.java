package dev.ait.daemon.provenance.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileClockTest {
    @Test
    void aFileWrittenAfterwardsIsStampedLater(@TempDir Path directory) throws IOException {
        Path state = Files.createDirectory(directory.resolve("state"));
        for (int i = 0; i < 50; i++) {
            Instant before = Instant.now();
            FileClock.catchUp(state);
            Path file = Files.createFile(directory.resolve("file" + i));
            assertThat(((FileTime) Files.getAttribute(file, "unix:ctime")).toInstant())
                    .isAfter(before);
        }
    }
}
