package dev.ait.daemon.repo.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;

/**
 * A key's value, and where it comes from. If the key {@link ConfigKey#runs runs} a program, the setting must pass
 * {@link CommandApprovals} before it is used.
 */
public record Setting<T>(ConfigKey<T> key, List<String> path, T value, Source source) {
    public enum Scope {
        DEFAULT,
        USER,
        PROJECT
    }

    public record Source(Scope scope, @Nullable Path file, int line) {
        static final Source DEFAULT = new Source(Scope.DEFAULT, null, 0);

        @Override
        public String toString() {
            return file == null ? "default" : file + ":" + line;
        }
    }

    /** The dotted name, as in {@code agents.mytool.command}. */
    public String name() {
        return Toml.joinKeyPath(path);
    }

    /** Whether a file gives the value. */
    public boolean isSet() {
        return source.scope() != Scope.DEFAULT;
    }

    public Optional<T> ifSet() {
        return isSet() ? Optional.of(value) : Optional.empty();
    }

    /** The value as TOML, on one line. */
    public String text() {
        return TomlText.value(value);
    }
}
