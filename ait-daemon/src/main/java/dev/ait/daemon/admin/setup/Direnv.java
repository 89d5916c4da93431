package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.workspace.dependency.DirenvFiles;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts the wrappers on PATH through the main checkout's {@code .envrc}. */
final class Direnv {
    private static final String NAME = ".envrc";
    private static final int TIMEOUT_SECONDS = 10;

    private final RepoLayout layout;
    private final Caller caller;
    private final Path file;
    private final ManagedBlock envrc;
    private final ManagedBlock exclusion;

    Direnv(RepoLayout layout, Caller caller) {
        this.layout = layout;
        this.caller = caller;
        file = layout.root().resolve(NAME);
        envrc = new ManagedBlock(file);
        exclusion = new ManagedBlock(layout.commonDir().resolve("info/exclude"));
    }

    /** Whether direnv can put the wrappers on PATH, once it is allowed to. */
    boolean isUsable() {
        return envrc.isPresent() && program().isPresent();
    }

    /** Whether the path is that of an {@code .envrc} which holds nothing but ait's own lines. */
    boolean isOnlyAits(String path) {
        return path.equals(NAME) && envrc.isPresent() && envrc.isAlone(ShellKind.template("envrc.sh", Map.of()));
    }

    void install(SetupChanges changes) {
        if (Files.isSymbolicLink(file)
                || Files.isDirectory(file)
                || !MainCheckout.exists(layout, caller)
                || !mayEdit()) {
            return;
        }
        boolean own = !Disk.exists(file) || exclusion.isPresent();
        if (own && !isTracked()) {
            changes.write(exclusion.file(), () -> exclusion.put("/" + NAME));
        }
        // direnv reads only the nearest file, so a new one would hide any above it.
        boolean hidesAnother = own
                && Stream.iterate(layout.root().getParent(), Objects::nonNull, Path::getParent)
                        .anyMatch(above -> Files.exists(above.resolve(NAME)));
        String body = (hidesAnother ? "source_up_if_exists\n" : "") + ShellKind.template("envrc.sh", Map.of());
        if (changes.write(file, () -> envrc.put(body)) && program().isPresent()) {
            // Allowing a file runs all of it, so ait allows only one that holds just its own lines.
            if (hidesAnother || !envrc.isAlone(body) || !allow(program().orElseThrow())) {
                caller.user().hint(".envrc has changed: read it, then run 'direnv allow'");
            }
        }
    }

    void remove(SetupChanges changes) {
        if (!Files.isSymbolicLink(file)
                && envrc.isPresent()
                && (!isCommitted()
                        || caller.user().confirm("ait's lines in .envrc are committed. Remove them from the file?"))) {
            changes.write(file, envrc::remove);
        }
        // Lines that the user added to ait's file may be secrets, so a file that remains stays ignored.
        if (!Disk.exists(file) || isTracked()) {
            changes.write(exclusion.file(), exclusion::remove);
        }
    }

    private boolean mayEdit() {
        if (!isTracked()) {
            return true;
        }
        if (envrc.isPresent()
                || !Disk.exists(file)
                || program().isEmpty()
                || caller.variable(ShellKind.VARIABLE).isPresent()) {
            return false;
        }
        boolean consent = caller.user().confirm(".envrc is tracked. Add the lines that put ait's wrappers on PATH?");
        if (!consent) {
            caller.user().hint(".envrc is tracked, and stays as it is; 'ait init --yes' adds ait's lines to it");
        }
        return consent;
    }

    private boolean isTracked() {
        return !MainCheckout.tracked(layout, caller, NAME).isEmpty();
    }

    private boolean isCommitted() {
        return Git.repository(layout.commonDir(), caller)
                .trees()
                .read("HEAD", NAME)
                .filter(bytes -> ByteStrings.decode(bytes).contains(ManagedBlock.BEGIN))
                .isPresent();
    }

    private Optional<Path> program() {
        return DirenvFiles.program(caller, layout.root());
    }

    private boolean allow(Path direnv) {
        return Processes.succeeds(
                Processes.builder(List.of(direnv.toString(), "allow", file.toString()), layout.root(), caller.env()),
                Duration.ofSeconds(TIMEOUT_SECONDS));
    }
}
