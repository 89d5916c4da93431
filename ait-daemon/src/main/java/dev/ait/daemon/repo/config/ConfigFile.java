package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlTable;

/** One configuration file, checked against the catalogue. */
public final class ConfigFile {

    private static final LruCache<Path, ConfigFile> CACHE = new LruCache<>(16);

    private final Path file;
    private final Setting.Scope scope;
    private final String text;
    private final Map<List<String>, Setting<?>> settings = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    public ConfigFile(Path file, Setting.Scope scope, String text) {
        this.file = file;
        this.scope = scope;
        this.text = text;
        readTable(TomlText.parse(file, text), List.of());
    }

    /** Parses the file only if its text has changed. Comparing modification times would miss a quick second edit. */
    static Optional<ConfigFile> read(Path file, Setting.Scope scope) {
        return TextFiles.read(file).map(read -> {
            ConfigFile known = CACHE.get(file);
            if (known == null || known.scope != scope || !known.text.equals(read.text())) {
                known = new ConfigFile(file, scope, read.text());
                CACHE.put(file, known);
            }
            return known;
        });
    }

    public Map<List<String>, Setting<?>> settings() {
        return settings;
    }

    List<String> warnings() {
        return warnings;
    }

    private void readTable(TomlTable table, List<String> prefix) {
        for (Map.Entry<String, Object> entry : table.entrySet()) {
            List<String> path =
                    Stream.concat(prefix.stream(), Stream.of(entry.getKey())).toList();
            int line = table.inputPositionOf(List.of(entry.getKey())).line();
            ConfigKey<?> key = ConfigKeys.all().stream()
                    .filter(known -> known.startsWith(path))
                    .findFirst()
                    .orElse(null);
            if (key == null) {
                warnings.add("%s:%d: unknown key '%s'%s"
                        .formatted(file, line, Toml.joinKeyPath(path), suggestion(path, entry.getValue())));
            } else if (scope == Setting.Scope.PROJECT && ConfigKeys.HOST_COMMAND.startsWith(path)) {
                warnings.add("%s:%d: [hosts] is ignored here, and counts only in your own file".formatted(file, line));
            } else if (key.parts().size() == path.size()) {
                settings.put(path, setting(key, path, entry.getValue(), line));
            } else if (entry.getValue() instanceof TomlTable inner) {
                readTable(inner, path);
            } else {
                throw TextFiles.problem(file, line, "%1$s must be a table: [%1$s]".formatted(Toml.joinKeyPath(path)));
            }
        }
    }

    private <T> Setting<T> setting(ConfigKey<T> key, List<String> path, Object raw, int line) {
        String name = Toml.joinKeyPath(path);
        T value = key.type()
                .reader()
                .apply(raw)
                .orElseThrow(() -> TextFiles.problem(
                        file, line, name + " must be " + key.type().expected()));
        if (scope == Setting.Scope.PROJECT
                && !key.type().paths().apply(value).stream().allMatch(ValueType::isInner)) {
            throw TextFiles.problem(file, line, name + " must stay inside the repository")
                    .hint("a place outside it belongs in your own file, ~/.config/ait/config.toml");
        }
        return new Setting<>(key, path, value, new Setting.Source(scope, file, line));
    }

    /** Suggests a key for an unknown one: the same word in another table, or else a similar word in this table. */
    private static String suggestion(List<String> path, Object value) {
        int depth = path.size() - 1;
        String word = path.get(depth);
        List<String> prefix = path.subList(0, depth);
        boolean perMember = ConfigKeys.all().stream().anyMatch(key -> key.perMember() && key.startsWith(prefix));
        if (depth == 2 && perMember && value instanceof TomlTable) {
            return "; a name with a dot needs quotes: [%s]"
                    .formatted(Toml.joinKeyPath(List.of(path.get(0), path.get(1) + "." + word)));
        }
        List<String> siblings = ConfigKeys.all().stream()
                .filter(key -> key.startsWith(prefix))
                .map(key -> key.parts().get(depth))
                .toList();
        return ConfigKeys.all().stream()
                .map(ConfigKey::name)
                .filter(name -> ("." + name).endsWith("." + word))
                .findFirst()
                .or(() -> SpellingSuggestions.nearest(word, siblings)
                        .map(near -> Toml.joinKeyPath(
                                Stream.concat(prefix.stream(), Stream.of(near)).toList())))
                .map("; did you mean '%s'?"::formatted)
                .orElse("");
    }
}
