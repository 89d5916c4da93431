package dev.ait.daemon.workspace.project;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Adds to a new worktree what git does not check out: submodules, copied files and shared directories. */
public final class WorktreeProvisioner {
    public static final String STOP_SHARING = "take it out of worktree.shared_dirs";

    private static final String INCLUDE_FILE = ".worktreeinclude";

    private final Repo repo;

    /**
     * What was added to a worktree.
     *
     * @param copies the copied files that git does not ignore, which must never be committed
     * @param mayBeBuilt whether build outputs may be among them: anything but {@code .env} files was copied or linked
     */
    public record Provided(List<String> copies, boolean mayBeBuilt) {}

    public WorktreeProvisioner(Repo repo) {
        this.repo = repo;
    }

    /** Copies and links from the checkout {@code source} into the worktree. */
    public Provided provide(Caller caller, Path source, Path worktree) {
        Config config = Config.load(repo.layout(), caller);
        if (SandboxedWorktree.around(worktree).isEmpty()) {
            addSubmodules(caller, source, worktree);
        }
        if (!Disk.exists(source.resolve(".git")) || source.equals(worktree)) {
            return new Provided(List.of(), false);
        }
        config.value(ConfigKeys.SHARED_DIRS)
                .forEach(directory -> share(
                        caller,
                        source,
                        worktree,
                        source.relativize(source.resolve(directory).normalize()).toString()));

        List<Path> copied = new ArrayList<>();
        List<String> unignored = copy(caller, source, worktree, copiedPatterns(config, source), copied);
        return new Provided(
                unignored,
                !config.value(ConfigKeys.SHARED_DIRS).isEmpty()
                        || copied.stream()
                                .anyMatch(file ->
                                        !String.valueOf(file.getFileName()).startsWith(".env")));
    }

    /** Checks out the submodules that {@code source} has checked out. */
    public void addSubmodules(Caller caller, Path source, Path worktree) {
        if (Disk.exists(worktree.resolve(".gitmodules"))
                && Config.load(repo.layout(), caller).value(ConfigKeys.SUBMODULES)) {
            List<String> empty = new Submodules(Git.in(worktree, caller)).copyFrom(source);
            if (!empty.isEmpty()) {
                caller.user()
                        .warn("these submodules stay empty until 'git submodule update --init' runs in the worktree: "
                                + Texts.some(empty));
            }
        }
    }

    /** The untracked files of the checkout {@code source} that a new worktree gets a copy of. */
    public static IgnorePatterns copiedPatterns(Config config, Path source) {
        List<String> patterns = new ArrayList<>(config.value(ConfigKeys.COPY_FILES));
        TextFiles.read(source.resolve(INCLUDE_FILE))
                .ifPresent(file -> patterns.addAll(file.text().lines().toList()));
        return new IgnorePatterns(patterns);
    }

    /** What is known to go wrong when worktrees share this directory with the checkout. */
    public static Optional<String> harmOfSharing(Path checkout, String directory) {
        Path shared = checkout.resolve(directory).normalize();
        if (shared.endsWith("node_modules") && Files.isDirectory(shared)) {
            return Optional.of(
                    "%s is shared: an install in an attempt changes yours, and workspace packages in it are your checkout's"
                            .formatted(directory));
        }
        if (Disk.exists(shared.resolve("pyvenv.cfg"))) {
            return Optional.of(
                    "%s is shared: an install in an attempt changes your environment, and editable installs in it are your checkout's"
                            .formatted(directory));
        }
        return Disk.exists(shared.resolve(".rustc_info.json"))
                ? Optional.of(
                        "%s is shared: Cargo can take one working tree's build for another's".formatted(directory))
                : Optional.empty();
    }

    private void share(Caller caller, Path source, Path worktree, String directory) {
        Path target = source.resolve(directory);
        if (!Files.isDirectory(target)) {
            return;
        }
        if (!Disk.isFreeInside(worktree, worktree.resolve(directory))
                || !Disk.hasNoLinksBetween(source, Disk.parent(target))) {
            caller.user().warn("%s is not shared: it is tracked, or lies behind a link".formatted(directory));
            return;
        }
        // An ignore pattern that ends in a slash does not match a link, and a committed link would replace the real
        // directory.
        AitDirectory.exclude(repo.layout().commonDir(), IgnorePatterns.exactly(directory));
        Disk.link(worktree.resolve(directory), target);
        harmOfSharing(source, directory).ifPresent(harm -> {
            caller.user().warn(harm);
            caller.user().hint(STOP_SHARING);
        });
    }

    private List<String> copy(Caller caller, Path source, Path worktree, IgnorePatterns patterns, List<Path> copied) {
        if (patterns.isEmpty()) {
            return List.of();
        }
        for (String entry : Git.in(source, caller).files().notTracked()) {
            String path = entry.endsWith("/") ? entry.substring(0, entry.length() - 1) : entry;
            if (!ByteStrings.resolve(source, path).startsWith(repo.layout().ait())
                    && !worktree.startsWith(ByteStrings.resolve(source, path))) {
                copy(source, worktree, path, patterns, copied);
            }
        }
        return Git.in(worktree, caller).files().status().entries().stream()
                .filter(entry -> entry.index() == '?' && patterns.matches(entry.path(), false))
                .map(GitStatus.Entry::path)
                .toList();
    }

    /** Enters an ignored directory only if a pattern names it, so node_modules is not searched for {@code .env}. */
    private void copy(Path source, Path worktree, String path, IgnorePatterns patterns, List<Path> copied) {
        Path original = ByteStrings.resolve(source, path);
        boolean directory = Files.isDirectory(original, NOFOLLOW_LINKS);
        if (directory && patterns.leadInto(path)) {
            Disk.list(original)
                    .forEach(entry ->
                            copy(source, worktree, ByteStrings.of(source.relativize(entry)), patterns, copied));
        } else if (patterns.matches(path, directory)
                && Disk.isFreeInside(worktree, ByteStrings.resolve(worktree, path))
                && (directory || Files.isRegularFile(original, NOFOLLOW_LINKS))) {
            FileCopier.copy(original, ByteStrings.resolve(worktree, path));
            copied.add(original);
            repo.envFiles().watch(original);
        }
    }
}
