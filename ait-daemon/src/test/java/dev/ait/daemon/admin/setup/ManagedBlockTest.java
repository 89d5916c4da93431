package dev.ait.daemon.admin.setup;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManagedBlockTest {
    @TempDir
    Path home;

    @Test
    void removingTheBlockRestoresTheFileExactly() {
        for (String original : List.of("", "export A=1", "export A=1\n", "export A=1\r\n\r\n")) {
            ManagedBlock block = blockIn(original);

            assertThat(block.put("source x")).isTrue();
            assertThat(block.remove()).isTrue();

            assertThat(Disk.read(block.file())).hasValue(original);
        }
    }

    @Test
    void aBlockIsUpdatedInPlace() {
        ManagedBlock block = blockIn("before\n# >>> ait >>>\nold\n# <<< ait <<<\nafter\n");

        block.put("new");

        assertThat(Disk.read(block.file())).hasValue("before\n# >>> ait >>>\nnew\n# <<< ait <<<\nafter\n");
    }

    @Test
    void aFileThatAitCreatedIsDeletedWithTheBlock() {
        ManagedBlock block = new ManagedBlock(home.resolve(".bashrc"));
        block.put("source x");

        assertThat(block.remove()).isTrue();
        assertThat(block.file()).doesNotExist();
    }

    @Test
    void aBlockWithoutItsEndIsReportedByLineAndLeftAlone() {
        String original = "mine\n# >>> ait >>>\nalso mine\n";
        ManagedBlock block = blockIn(original);

        assertRefused(ErrorCode.INVALID_INPUT, () -> block.put("source x"), ".bashrc:2");

        assertThat(Disk.read(block.file())).hasValue(original);
    }

    private ManagedBlock blockIn(String text) {
        Disk.publish(home.resolve(".bashrc"), text, "rw-r--r--");
        return new ManagedBlock(home.resolve(".bashrc"));
    }
}
