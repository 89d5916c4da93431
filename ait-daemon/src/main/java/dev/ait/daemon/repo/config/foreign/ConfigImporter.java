package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.repo.config.ConfigFile;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.repo.config.TomlText;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.ConfigImport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.MutableTomlTable;
import org.tomlj.Toml;

/** Imports other tools' settings into the project's file. It never overwrites a setting that the file already has. */
public final class ConfigImporter {
    private static final List<ForeignFormat> FORMATS =
            List.of(new WorktrunkFormat(), new AgentWorktreeFormat(), new GitStintFormat(), new SwarmGitFormat());

    private final Path file;
    private final MutableTomlTable toml;
    private final List<ConfigImport.Carried> carried = new ArrayList<>();
    private final List<ConfigImport.Skipped> skipped = new ArrayList<>();
    private final Map<List<String>, Setting<?>> settings;
    private String source = "";

    private ConfigImporter(TextFiles.TextFile target) {
        file = target.path();
        settings = new HashMap<>(new ConfigFile(file, Setting.Scope.PROJECT, target.text()).settings());
        toml = TomlText.parse(file, target.text());
    }

    /** Imports the sources into {@code target}. With no sources, imports every known file in the target's directory. */
    public static ConfigImport run(Path target, List<Path> sources, boolean dryRun) {
        List<Path> files = sources.isEmpty() ? findSources(Disk.parent(target)) : sources;
        TextFiles.TextFile before = TextFiles.readOrEmpty(requireNotLink(target));
        ConfigImporter importer = new ConfigImporter(before);
        files.forEach(importer::importFile);
        boolean write = !dryRun && !importer.carried.isEmpty();
        if (write) {
            before.write(importer.toml.toToml());
        }
        return new ConfigImport(
                target.toString(),
                write,
                files.stream().map(Path::toString).toList(),
                importer.carried,
                importer.skipped);
    }

    void importValue(String from, ConfigKey<?> key, Object value) {
        importValue(from, key, "", value);
    }

    /**
     * Imports one value, which is a scalar, a list, a map or a JSON node. It is validated as if a user had written it.
     */
    void importValue(String from, ConfigKey<?> key, String member, Object value) {
        List<String> path = key.path(member);
        String name = Toml.joinKeyPath(path);
        Object plain = value instanceof JsonNode node ? Json.mapper().convertValue(node, Object.class) : value;
        Setting<?> setting = plain == null ? null : checked(path, name + " = " + TomlText.value(plain));
        if (setting == null) {
            skip(from, "%s must be %s".formatted(name, key.type().expected()));
            return;
        }
        Setting<?> existing = settings.putIfAbsent(path, setting);
        if (existing == null) {
            toml.set(path, setting.value());
            carried.add(new ConfigImport.Carried(source, name, setting.text()));
        } else if (!existing.value().equals(setting.value())) {
            skip(from, "%s is %s already, and stays so".formatted(name, existing.text()));
        }
    }

    void skip(String from, String reason) {
        skipped.add(new ConfigImport.Skipped(source, from, reason));
    }

    void skip(String from) {
        skip(from, "ait has no such setting");
    }

    /** Visits a table's entries, or skips what is not a table. */
    void each(String from, JsonNode table, BiConsumer<String, JsonNode> visitor) {
        if (table.isObject()) {
            table.properties().forEach(entry -> visitor.accept(entry.getKey(), entry.getValue()));
        } else if (!table.isNull()) {
            skip(from, "it is not a table");
        }
    }

    private @Nullable Setting<?> checked(List<String> path, String line) {
        try {
            return new ConfigFile(file, Setting.Scope.PROJECT, line).settings().get(path);
        } catch (AitException unfit) {
            return null;
        }
    }

    private void importFile(Path from) {
        ForeignFormat format = FORMATS.stream()
                .filter(known -> known.files().stream()
                        .anyMatch(name -> from.endsWith(name.substring(name.lastIndexOf('/') + 1))))
                .findFirst()
                .orElseThrow(() -> new AitException(
                                ErrorCode.USAGE, "ait cannot tell which tool %s belongs to".formatted(from))
                        .hint("it reads " + knownFileNames()));
        source = from.toString();
        format.convert(ForeignFiles.read(from), this);
    }

    private static List<Path> findSources(Path root) {
        List<Path> files = FORMATS.stream()
                .flatMap(format -> format.files().stream())
                .map(root::resolve)
                .filter(Files::exists)
                .toList();
        if (files.isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is nothing to import in " + root)
                    .hint("ait reads " + knownFileNames());
        }
        return files;
    }

    private static Path requireNotLink(Path target) {
        if (Files.isSymbolicLink(target)) {
            throw new AitException(
                            ErrorCode.WRONG_STATE, target + " is a symbolic link, which ait does not write through")
                    .hint("replace it with a file");
        }
        return target;
    }

    private static String knownFileNames() {
        return FORMATS.stream().map(format -> format.files().get(0)).collect(Collectors.joining(", "));
    }
}
