package dev.ait.daemon.workspace.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Where new worktrees go, and the link that keeps {@code .ait/worktrees/NAME} working for scripts. While
 * {@code .ait/worktrees} still holds worktrees of its own, it has a link for each of the others instead.
 */
public final class WorktreeDirectory {
    private static final Pattern FOLLOWS_LINKS = Pattern.compile("vitest|\\s--test\\b");

    private final RepoLayout layout;

    public WorktreeDirectory(RepoLayout layout) {
        this.layout = layout;
    }

    /** Creates and returns the directory for new worktrees, and makes sure that git ignores it. */
    public Path ensure(Caller caller) {
        AitDirectory.ensure(layout);
        Config config = Config.load(layout, caller);
        Path directory;
        if (isConfigured(config)) {
            updateLink(caller);
            directory = Path.of(config.path(ConfigKeys.WORKTREE_DIR)
                    .toString()
                    .replace("{repo}", String.valueOf(layout.root().getFileName())));
        } else {
            directory = AttemptHome.worktrees(AttemptHome.ensure(layout, caller));
        }
        updateExclusion(caller, directory);
        Disk.createDirectories(directory);
        updateLink(caller);
        return RealPaths.of(directory);
    }

    /** The worktrees that lie in the checkout although no setting asks for that, as 0.1.0 made them. */
    public List<Path> insideCheckout(Caller caller) {
        return isConfigured(Config.load(layout, caller)) || !Files.isDirectory(layout.worktrees(), NOFOLLOW_LINKS)
                ? List.of()
                : Disk.list(layout.worktrees()).stream()
                        .filter(WorktreeDirectory::isWorktree)
                        .toList();
    }

    /** Whether a worktree that is gone may be made again at this path. */
    public boolean mayReuse(Caller caller, Path worktree) {
        Path parent = Disk.parent(worktree);
        if (Disk.exists(worktree)) {
            return false;
        }
        return parent.equals(ensure(caller))
                || (!parent.equals(layout.worktrees())
                        && Files.isDirectory(parent)
                        && !AttemptHome.isAnothers(layout, Disk.parent(parent)));
    }

    /** Makes, corrects or removes the link. It does nothing while ait is not set up. */
    public synchronized void updateLink(Caller caller) {
        Path link = layout.worktrees();
        if (!Files.isDirectory(layout.ait(), NOFOLLOW_LINKS)) {
            return;
        }
        Config config = Config.load(layout, new Caller(caller.cwd(), caller.env(), UserChannel.NONE));
        Optional<Path> target = AttemptHome.find(layout)
                .map(AttemptHome::worktrees)
                .filter(directory -> Files.isDirectory(directory) && wantsLink(config));
        boolean ownWorktrees = (isConfigured(config)
                        && layout.root()
                                .resolve(config.value(ConfigKeys.WORKTREE_DIR))
                                .normalize()
                                .startsWith(link))
                || (Files.isDirectory(link, NOFOLLOW_LINKS)
                        && !Disk.list(link).stream().allMatch(Files::isSymbolicLink));
        if (ownWorktrees) {
            linkEach(target.map(Disk::list).orElse(List.of()));
        } else if (target.isEmpty()
                || !Files.isSymbolicLink(link)
                || !RealPaths.of(link).equals(target.get())) {
            removeLink();
            target.filter(directory -> !Disk.exists(link))
                    .ifPresent(directory -> Disk.link(link, layout.ait().relativize(directory)));
        }
    }

    /** Removes the link, or the links and then the directory if it is empty. */
    public synchronized void removeLink() {
        Path link = layout.worktrees();
        if (Files.isSymbolicLink(link)) {
            Disk.delete(link);
        } else if (Files.isDirectory(link)) {
            Disk.list(link).stream().filter(Files::isSymbolicLink).forEach(Disk::delete);
            Disk.deleteIfEmpty(link);
        }
    }

    /** Has git ignore a directory for worktrees in the checkout, and stops that once the former one is empty. */
    private synchronized void updateExclusion(Caller caller, Path directory) {
        Path record = layout.state().resolve("excluded-directory");
        Disk.read(record)
                .filter(former -> !layout.root().resolve(former).equals(directory)
                        && Disk.list(layout.root().resolve(former)).isEmpty())
                .ifPresent(former -> {
                    AitDirectory.unexclude(layout.commonDir(), IgnorePatterns.exactly(former) + "/");
                    Disk.delete(record);
                });
        if (!directory.startsWith(layout.root()) || directory.startsWith(layout.ait())) {
            return;
        }
        String path = layout.root().relativize(directory).toString();
        if (Disk.exists(layout.root().resolve(".git"))
                && (path.isEmpty()
                        || Git.in(layout.root(), caller).files().tracked().stream()
                                .anyMatch(file -> file.startsWith(path + "/")))) {
            AitDirectory.unexclude(layout.commonDir(), IgnorePatterns.exactly(path) + "/");
            throw new AitException(
                            ErrorCode.INVALID_INPUT,
                            "worktree.dir names %s, which has tracked files".formatted(directory))
                    .hint(
                            "remove that setting, or name a directory that holds nothing else; 'ait config show' says where it is set");
        }
        Disk.publish(record, path, "rw-------");
        AitDirectory.exclude(layout.commonDir(), IgnorePatterns.exactly(path) + "/");
    }

    private void linkEach(List<Path> worktrees) {
        Path directory = layout.worktrees();
        if (Files.isSymbolicLink(directory)) {
            Disk.delete(directory);
        }
        Disk.list(directory).stream()
                .filter(link -> Files.isSymbolicLink(link) && !worktrees.contains(RealPaths.of(link)))
                .forEach(Disk::delete);
        for (Path worktree : worktrees) {
            Path link = directory.resolve(String.valueOf(worktree.getFileName()));
            if (isWorktree(worktree) && !Disk.exists(link)) {
                Disk.link(link, directory.relativize(worktree));
            }
        }
    }

    /** Most tools do not follow the link. vitest and older versions of {@code node --test} do, and would run every attempt's tests with the checkout's. */
    private boolean wantsLink(Config config) {
        String setting = config.value(ConfigKeys.WORKTREE_LINK);
        Path manifest = layout.root().resolve("package.json");
        return setting.equals("auto")
                ? !Disk.exists(layout.root().resolve("node_modules/vitest"))
                        && !(Files.isRegularFile(manifest)
                                && FOLLOWS_LINKS
                                        .matcher(Disk.read(manifest).orElse(""))
                                        .find())
                : setting.equals("always");
    }

    private static boolean isConfigured(Config config) {
        return !config.value(ConfigKeys.WORKTREE_DIR).isEmpty();
    }

    private static boolean isWorktree(Path entry) {
        return Files.isDirectory(entry, NOFOLLOW_LINKS)
                && !String.valueOf(entry.getFileName()).startsWith(".");
    }
}
