package dev.ait.cli.crash;

import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import java.nio.file.Files;
import java.nio.file.Path;

/** Simulates a full disk on demand, for root or any other user, without filling a real one. */
public final class FullDisk {
    private final Sandbox box;
    private final Shell shell;

    public FullDisk(Sandbox box) {
        this.box = box;
        Tools.assume(Files.isDirectory(Path.of("/proc/self/fd")), "a full disk is simulated only on Linux");
        Path library = box.root().resolve("full-disk.so");
        box.outside()
                .with("PATH", System.getenv("PATH"))
                .run(
                        Tools.require("cc").toString(),
                        "-shared",
                        "-fPIC",
                        "-o",
                        library.toString(),
                        Tools.CHECKOUT.resolve("ait-cli/src/test/c/full_disk.c").toString(),
                        "-ldl")
                .ok();
        shell = box.repo()
                .with("LD_PRELOAD", library.toString())
                .with("FULL_BELOW", box.repo().dir().toString())
                .with("FULL_WHILE", box.root().resolve("full").toString());
    }

    /** A shell whose programs, and any daemon that they start, see the repository on this disk. */
    public Shell shell() {
        return shell;
    }

    public void fill() {
        box.outside().write("full", "");
    }

    public void free() {
        Disk.delete(box.root().resolve("full"));
    }
}
