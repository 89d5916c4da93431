package dev.ait.daemon.repo.git.checkout;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.ProcessTable;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitConfig;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything besides the commit that determines which files git checks out. Two checkouts of one commit are identical
 * if their rules have the same digest.
 */
public final class CheckoutRules {
    private static final Pattern RELEVANT = Pattern.compile(
            "(?!core\\.(bare|worktree|editor|pager|hookspath|fsmonitor)$)(core|filter|index|feature|sparse)\\..*",
            Pattern.DOTALL);
    private static final Pattern FILTER = Pattern.compile("filter\\.(.+)\\.[a-z]+", Pattern.DOTALL);

    private final GitConfig config;
    private final List<String> digestInputs = new ArrayList<>();
    private @Nullable String obstacle;

    CheckoutRules(Git git, Path gitDir, Path commonDir) {
        AsyncResult<List<String>> replaced = AsyncResult.start(
                () -> List.of(git.run("for-each-ref", "--format=%(refname) %(objectname)", "refs/replace/")));
        Caller caller = git.caller();
        config = new GitConfig(git);
        config.keys()
                .filter(RELEVANT.asMatchPredicate())
                .sorted()
                .forEach(key -> digestInputs.add(key + "=" + config.value(key).orElse("")));
        caller.env().keySet().stream()
                .filter(name -> name.startsWith("GIT_ATTR_") || name.equals("GIT_INDEX_VERSION"))
                .sorted()
                .forEach(name -> digestInputs.add(name + "=" + caller.env().get(name)));
        digestInputs.add(config.isOn("core.sparsecheckout") ? contentOf(gitDir.resolve("info/sparse-checkout")) : "");
        digestInputs.add(contentOf(commonDir.resolve("info/attributes")));
        digestInputs.add(contentOf(Path.of("/etc/gitattributes")));
        userAttributes(git).ifPresent(file -> digestInputs.add(contentOf(file)));
        caller.onPath("git").findFirst().ifPresent(program -> {
            digestInputs.add(Long.toString(program.toFile().lastModified()));
            digestInputs.add(contentOf(Disk.parent(program).resolveSibling("etc/gitattributes")));
        });
        // A reboot changes the digest, because files that were not yet flushed may have lost their content.
        digestInputs.add(ProcessTable.SYSTEM.bootId());
        digestInputs.add(newDirectoryMode(commonDir.resolve("ait")));
        digestInputs.addAll(replaced.get());
        if (config.value("attr.tree").isPresent()
                || caller.variable("GIT_ATTR_SOURCE").isPresent()) {
            obstacle = "git takes attributes from a tree of your choice";
        } else if (config.isOn("core.ignorestat")) {
            obstacle = "core.ignoreStat is set";
        } else if (filters().stream().anyMatch(name -> name.contains("="))) {
            obstacle = "a filter has '=' in its name";
        }
    }

    public String digest() {
        return Ids.sha256(String.join("\0", digestInputs) + obstacle);
    }

    /** The reason, if any, why a spare could differ from a fresh checkout even with the same digest. */
    public Optional<String> obstacle() {
        return Optional.ofNullable(obstacle);
    }

    Set<String> filters() {
        return config.keys()
                .map(FILTER::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
    }

    private Optional<Path> userAttributes(Git git) {
        Caller caller = git.caller();
        if (config.value("core.attributesfile").isEmpty()) {
            return caller.variable("XDG_CONFIG_HOME")
                    .or(() -> caller.variable("HOME").map(home -> home + "/.config"))
                    .map(home -> ByteStrings.resolve(git.directory(), home + "/git/attributes"));
        }
        String path = git.run("config", "--type=path", "--get", "core.attributesFile");
        if (!path.isEmpty() && !path.startsWith("/")) {
            obstacle = "core.attributesFile is a relative path";
        }
        return Optional.of(ByteStrings.resolve(git.directory(), path));
    }

    private static String contentOf(Path file) {
        return Files.isRegularFile(file) && Files.isReadable(file)
                ? Disk.read(file).orElse("")
                : "";
    }

    /** Creates a directory to learn the umask, which Java cannot read in any other way. */
    private static synchronized String newDirectoryMode(Path state) {
        Path probe = state.resolve("umask");
        Disk.delete(probe);
        try {
            return PosixFilePermissions.toString(Files.getPosixFilePermissions(Files.createDirectory(probe)));
        } catch (IOException e) {
            throw Disk.failure("create", probe, e);
        } finally {
            Disk.delete(probe);
        }
    }
}
