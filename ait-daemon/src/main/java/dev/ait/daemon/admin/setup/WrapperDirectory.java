package dev.ait.daemon.admin.setup;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.WrapperScripts;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * {@code .ait/bin}, and the copy of it in the state directory. A clone or a pull can write to {@code .ait/bin} but not
 * to the copy, so shells put it on PATH only while the two are the same.
 */
final class WrapperDirectory {
    private final RepoLayout layout;
    private final Path copies;

    WrapperDirectory(RepoLayout layout) {
        this.layout = layout;
        this.copies = layout.state().resolve("bin");
    }

    /** Whether {@code ait init} has run. */
    boolean isSetUp() {
        return Files.isDirectory(copies);
    }

    Path wrapper(String binary) {
        return layout.bin().resolve(binary);
    }

    /** Whether there is or should be a wrapper of this name. */
    boolean has(String binary) {
        return Disk.exists(wrapper(binary)) || Disk.exists(copies.resolve(binary));
    }

    boolean isIntact(String binary) {
        Path wrapper = wrapper(binary);
        try {
            return Files.isRegularFile(wrapper, NOFOLLOW_LINKS)
                    && Files.isExecutable(wrapper)
                    && Files.mismatch(wrapper, copies.resolve(binary)) < 0;
        } catch (IOException noCopy) {
            return false;
        }
    }

    /** The names of the wrappers that ait has written. */
    List<String> written() {
        return names(copies);
    }

    /** Files that ait did not write, or that have changed since. */
    List<String> unrecognised() {
        return names(layout.bin()).stream().filter(name -> !isIntact(name)).toList();
    }

    List<String> tracked(Caller caller) {
        return MainCheckout.tracked(layout, caller, ".ait/bin");
    }

    /**
     * Writes these wrappers and removes the others. Files that ait did not write, or that were edited, are moved aside.
     */
    void write(Caller caller, Map<String, Adapter> binaries, SetupChanges changes) {
        for (String name : unrecognised()) {
            if (Files.isRegularFile(wrapper(name), NOFOLLOW_LINKS)
                    && Disk.read(wrapper(name)).equals(Disk.read(copies.resolve(name)))) {
                continue;
            }
            Path place = layout.setAside(name);
            Disk.rename(wrapper(name), place);
            changes.add("moved", place);
            caller.user().warn("%s is not as ait wrote it, and is now %s".formatted(wrapper(name), place));
        }
        try {
            Files.createDirectories(layout.bin());
            Files.createDirectories(copies);
        } catch (IOException e) {
            throw Disk.failure("create", layout.bin(), e);
        }
        binaries.forEach((binary, adapter) -> changes.write(wrapper(binary), () -> {
            boolean intact = isIntact(binary);
            String text = Disk.read(new WrapperScripts(layout).install(caller, adapter, binary))
                    .orElseThrow();
            return Disk.publish(copies.resolve(binary), text, "rw-r--r--") || !intact;
        }));
        names(copies).stream().filter(name -> !binaries.containsKey(name)).forEach(name -> {
            changes.delete(wrapper(name));
            Disk.delete(copies.resolve(name));
        });
    }

    /** Removes what ait wrote. */
    void remove(SetupChanges changes) {
        names(copies).stream().filter(this::isIntact).forEach(name -> changes.delete(wrapper(name)));
        Disk.delete(copies);
    }

    private static List<String> names(Path directory) {
        return Files.isDirectory(directory)
                ? Disk.list(directory).stream()
                        .map(file -> directory.relativize(file).toString())
                        .toList()
                : List.of();
    }
}
