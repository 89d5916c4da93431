package dev.ait.daemon.base;

import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request. The daemon serves many callers, so it never uses its own directory or environment in their place.
 */
public record Caller(Path cwd, Map<String, String> env, UserChannel user) {
    /** The variable that names the attempt in which the caller runs. */
    public static final String ATTEMPT_VARIABLE = "AIT_ATTEMPT_ID";

    public Caller {
        env = Map.copyOf(env);
    }

    /** The daemon itself, for work that nobody is waiting for. */
    public static Caller background(Path cwd) {
        return new Caller(cwd, System.getenv(), UserChannel.NONE);
    }

    /** A variable's value; an empty one counts as unset. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(env.get(name)).filter(value -> !value.isEmpty());
    }

    /** The caller with other variables. A null value removes one. */
    public Caller with(Map<String, ? extends @Nullable String> changes) {
        Map<String, String> changed = new HashMap<>(env);
        changes.forEach((name, value) -> changed.compute(name, (key, old) -> value));
        return new Caller(cwd, changed, user);
    }

    /** Every executable of this name on the caller's PATH, in order. */
    public Stream<Path> onPath(String name) {
        return Arrays.stream(env.getOrDefault("PATH", "").split(":", -1))
                .filter(dir -> dir.codePoints().noneMatch(ByteStrings::isRawByte))
                .map(dir -> cwd.resolve(dir).resolve(name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file));
    }

    /** Throws if the caller has left, as after Ctrl-C, and so expects nothing more to change. */
    public void requirePresent() {
        if (user.hasLeft()) {
            throw new AitException(ErrorCode.BUSY, "interrupted");
        }
    }
}
