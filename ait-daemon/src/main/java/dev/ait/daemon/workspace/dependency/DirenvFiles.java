package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The untracked files from which direnv makes the checkout's environment. */
public final class DirenvFiles {
    static final String ENVRC = ".envrc";

    /** A command that loads a file with a literal name. {@code dotenv} without one loads {@code .env}. */
    private static final Pattern LOAD =
            Pattern.compile("(?m)^(?:[^#\\n]*[\\s;])?(?:(?:dotenv|source_env)(?:_if_exists)?|source|\\.)"
                    + "(?:[ \\t]+[\"']?([\\w./-]+)[\"']?)?[ \\t]*(?:$|[;#&|])");

    private DirenvFiles() {}

    /** The caller's direnv, unless the project itself supplies it. */
    public static Optional<Path> program(Caller caller, Path... workingTrees) {
        return caller.onPath("direnv")
                .filter(found -> Stream.of(workingTrees).noneMatch(found::startsWith))
                .findFirst();
    }

    /** Each untracked {@code .envrc}, and the untracked files that one loads. Empty for a caller without direnv. */
    static Stream<String> find(CheckoutScan checkout, Caller caller) {
        if (program(caller, checkout.root()).isEmpty()) {
            return Stream.empty();
        }
        return Stream.concat(Stream.of(ENVRC), checkout.untrackedNamed(ENVRC))
                .distinct()
                .flatMap(envrc -> Stream.concat(Stream.of(envrc), loadedBy(checkout.root(), envrc)))
                .filter(path -> Files.isRegularFile(checkout.root().resolve(path)) && checkout.hasUntracked(path));
    }

    private static Stream<String> loadedBy(Path root, String envrc) {
        String text = Optional.of(root.resolve(envrc))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read)
                .orElse("");
        return LOAD.matcher(text)
                .results()
                .filter(load -> load.group(1) != null || load.group().contains("dotenv"))
                .map(load -> Path.of(envrc)
                        .resolveSibling(Objects.requireNonNullElse(load.group(1), ".env"))
                        .normalize())
                // An installed environment, whose activation script is often loaded, is provided as a whole.
                .filter(path -> !path.isAbsolute() && !path.startsWith("..") && !path.endsWith("activate"))
                .map(Path::toString);
    }
}
