package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.ByteStrings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cargo's untracked settings and lock files, and the crates of {@code cargo vendor}, which such settings name. */
final class CargoCrates implements Ecosystem {
    private static final String MANIFEST = "Cargo.toml";
    private static final BuildSettings SETTINGS = new BuildSettings(
            "Cargo",
            List.of(MANIFEST),
            List.of("Cargo.lock", ".cargo/config.toml", ".cargo/config", "rust-toolchain", "rust-toolchain.toml"));
    private static final Pattern TARGET_SETTING =
            Pattern.compile("(?m)^\\s*(?:build\\.)?target-dir\\s*=\\s*[\"']([^\"'\\n]+)[\"']");

    @Override
    public String name() {
        return SETTINGS.name();
    }

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        Stream<Dependency> vendored = checkout.untrackedNamed("vendor")
                .filter(path -> Disk.exists(checkout.root().resolve(CheckoutScan.sibling(path, MANIFEST))))
                .filter(path -> Files.isDirectory(checkout.root().resolve(path))
                        && Disk.list(checkout.root().resolve(path)).stream()
                                .anyMatch(crate -> Disk.exists(crate.resolve(".cargo-checksum.json"))))
                .map(path -> checkout.dependency(this, Dependency.Kind.PACKAGES, path));
        return Stream.concat(SETTINGS.find(checkout, caller).stream(), vendored).toList();
    }

    @Override
    public List<String> leaks(Path worktree, CheckoutScan checkout, Map<String, String> env) {
        return sharedTarget(worktree, env).map("Cargo may reuse what the checkout built in %s"::formatted).stream()
                .toList();
    }

    /**
     * The directory outside a worktree that Cargo would build it in, if any. Cargo does not tell two working trees of one
     * project apart there, so each can run what the other built.
     */
    static Optional<Path> sharedTarget(Path worktree, Map<String, String> env) {
        if (!Disk.exists(worktree.resolve(MANIFEST))) {
            return Optional.empty();
        }
        Stream<Path> variables = Stream.of("CARGO_TARGET_DIR", "CARGO_BUILD_TARGET_DIR")
                .filter(env::containsKey)
                .map(name -> ByteStrings.resolve(worktree, env.getOrDefault(name, "")));
        Path cargoHome =
                ByteStrings.resolve(worktree, env.getOrDefault("CARGO_HOME", env.getOrDefault("HOME", "") + "/.cargo"));
        Stream<Path> settings = Stream.concat(
                        Stream.iterate(worktree, Objects::nonNull, Path::getParent)
                                .map(above -> above.resolve(".cargo")),
                        Stream.of(cargoHome))
                .flatMap(directory -> Stream.of(directory.resolve("config"), directory.resolve("config.toml")))
                .filter(Files::isReadable)
                .flatMap(file -> TARGET_SETTING
                        .matcher(TextFiles.readOrEmpty(RealPaths.of(file)).text())
                        .results()
                        .map(found -> ByteStrings.resolve(Disk.parent(Disk.parent(file)), found.group(1))));
        return Stream.concat(variables, settings)
                .findFirst()
                .map(Path::normalize)
                .filter(target -> !target.startsWith(worktree));
    }
}
