package dev.ait.cli.crash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.schema.result.VerifiedStatus;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** ait on file systems in images, which only root can mount. Others skip these tests, also in CI. */
class SpecialDisksIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell admin = box.outside().with("PATH", "/usr/bin:/bin:/usr/sbin:/sbin");

    @Test
    void aPowerCutAfterAPromotionADiscardOrAnUndoLosesNone() {
        Shell repo = repositoryOnExt4();
        repo.attempt("work", "echo first > first; git add first; git commit -qm First; echo more >> hello.txt");
        repo.attempt("dropped", "echo dropped > dropped; exit 1");

        repo.ait("attempt", "discard", "dropped").ok();
        repo.ait("attempt", "promote", "work").ok();
        Shell after = cutPower(repo);

        assertThat(after.read("first") + after.read("hello.txt")).isEqualTo("first\nhello\nmore\n");
        assertThat(after.git("show", "refs/ait/backups/dropped:dropped")).isEqualTo("dropped");
        assertThat(after.show("work").attempt().verifiedStatus()).isEqualTo(VerifiedStatus.PROMOTED);
        assertSound(after);

        after.ait("undo").ok();
        cutPower(after);

        assertThat(after.read("hello.txt")).isEqualTo("hello\n");
        assertSound(after);
        after.ait("attempt", "promote", "work").ok();
        assertThat(after.read("first") + after.read("hello.txt")).isEqualTo("first\nhello\nmore\n");
    }

    @Test
    void aDiskThatIgnoresCaseTakesARenameAndABranchInAnotherSpelling() {
        Tools.require("mount.exfat-fuse");
        assumeMounts(
                "truncate -s 64M disk.img; mkfs.exfat disk.img; mkdir disk; losetup --find --show disk.img > device;"
                        + " mount.exfat-fuse $(cat device) disk >/dev/null 2>&1");
        Shell repo = box.outside().in("disk/repo");
        repo.write("Button.js", "button\n");
        repo.sh("git init -q; git add -A; git commit -qm Start").ok();
        // exFAT has no links or sockets, so ait's own two directories are on another disk.
        admin.sh(
                        "set -e; for d in .git/ait .ait; do mkdir -p own/$d disk/repo/$d; mount --bind own/$d disk/repo/$d; done")
                .ok();
        repo.attempt("work", "git mv Button.js button.js");

        repo.ait("attempt", "promote", "work", "--to", "Main").ok();

        assertThat(repo.git("status", "--porcelain")).isEmpty();
        assertThat(repo.sh("ls").text()).isEqualTo("button.js");
        repo.ait("undo").ok();
        assertThat(repo.sh("git status --porcelain; ls").text()).isEqualTo("Button.js");
    }

    private Shell repositoryOnExt4() {
        assumeMounts("truncate -s 64M disk.img; mkfs.ext4 -q disk.img; mkdir disk; mount -o loop disk.img disk");
        Shell repo = box.newRepository("disk/repo").with("GIT_TEST_FSYNC", "1");
        admin.sh("sync -f disk").ok();
        return repo;
    }

    /** Replaces the disk with what had reached its image. Directory entries get there seconds before the files' content does. */
    private Shell cutPower(Shell repo) {
        admin.sh("set -e; : > disk/tick; sync disk/tick; cp --sparse=always disk.img cut.img")
                .ok();
        repo.ait("daemon", "stop").ok();
        Await.until("the disk to be free", () -> admin.sh("umount disk").status() == 0);
        admin.sh("set -e; mv cut.img disk.img; mount -o loop disk.img disk").ok();
        return repo;
    }

    private void assumeMounts(String script) {
        Assumptions.assumeTrue(admin.sh("set -e; " + script).status() == 0, "cannot mount a disk image");
        box.onClose(() -> {
            box.outside().in("disk/repo").ait("daemon", "stop");
            admin.sh("umount --lazy disk; test ! -s device || losetup --detach $(cat device)");
        });
    }

    private static void assertSound(Shell repo) {
        repo.sh("git fsck --no-dangling --no-reflogs").ok();
        assertThat(repo.git("status", "--porcelain")).isEmpty();
    }
}
