package dev.ait.daemon.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    @TempDir
    Path directory;

    @Test
    void deletingATreeSparesWhatItLinksTo() throws IOException {
        Path kept = directory.resolve("shared/kept");
        Disk.publish(kept, "kept", "rw-------");
        Path tree = Files.createDirectory(directory.resolve("tree"));
        Files.createSymbolicLink(tree.resolve("link"), directory.resolve("shared"));

        Disk.delete(tree);

        assertThat(tree).doesNotExist();
        assertThat(kept).hasContent("kept");
    }

    @Test
    void publishingReplacesALinkAndNotItsTarget() throws IOException {
        Path target = Files.writeString(directory.resolve("target"), "old");
        Path link = Files.createSymbolicLink(directory.resolve("link"), target);

        Disk.publish(link, "new", "rw-------");

        assertThat(link).hasContent("new");
        assertThat(target).hasContent("old");
    }
}
