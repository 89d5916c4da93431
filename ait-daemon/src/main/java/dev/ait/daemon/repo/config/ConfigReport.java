package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.redact.EnvFileSecrets;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ConfigView;
import dev.ait.schema.result.FileChanges;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Shows the settings, writes a template file, and approves the project's commands. */
public final class ConfigReport {
    private ConfigReport() {}

    /** The settings whose names start with {@code prefix}. Without a layout, the project's file is not read. */
    public static ConfigView show(Optional<RepoLayout> layout, Caller caller, String prefix) {
        Config config = Config.load(layout, caller);
        List<ConfigView.File> files = new ArrayList<>();
        Config.userFile(caller)
                .ifPresent(file -> files.add(new ConfigView.File("user", file.toString(), Files.exists(file))));
        layout.map(known -> Config.projectFile(known, caller))
                .ifPresent(file -> files.add(new ConfigView.File("project", file.toString(), Files.exists(file))));
        List<Setting<?>> pending = layout.map(known -> new CommandApprovals(known).pending(config.all()))
                .orElse(List.of());
        Redactor redactor = redactor(layout, caller);
        List<Setting<?>> shown = config.all().stream()
                .filter(setting -> prefix.isEmpty() || (setting.name() + ".").startsWith(prefix + "."))
                .toList();
        if (shown.isEmpty()
                && ConfigKeys.all().stream().noneMatch(key -> key.startsWith(List.of(prefix.split("\\.", -1))))) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no setting '%s'".formatted(prefix))
                    .hint(SpellingSuggestions.nearest(
                                    prefix,
                                    ConfigKeys.all().stream()
                                            .flatMap(
                                                    key -> Stream.of(key.parts().get(0), key.name()))
                                            .toList())
                            .map("did you mean '%s'?"::formatted)
                            .orElse("'ait config show' lists them"));
        }
        return new ConfigView(
                files,
                shown.stream().map(setting -> entry(redactor, setting, pending)).toList(),
                config.warnings());
    }

    /** Writes every key, commented out, to a file that does not exist yet. */
    public static FileChanges writeTemplate(Path file) {
        if (Disk.exists(file)) {
            throw new AitException(ErrorCode.ALREADY_EXISTS, file + " exists already")
                    .hint("edit it; 'ait config show' lists the keys");
        }
        StringBuilder text =
                new StringBuilder("# Settings for ait. Each line shows its default; remove the '#' to change one.\n");
        Map<String, List<ConfigKey<?>>> tables = new LinkedHashMap<>(Map.of("", new ArrayList<>()));
        ConfigKeys.all()
                .forEach(key -> tables.computeIfAbsent(
                                String.join(
                                        ".", key.parts().subList(0, key.parts().size() - 1)),
                                table -> new ArrayList<>())
                        .add(key));
        tables.forEach((table, keys) -> {
            text.append(
                    table.isEmpty() ? "\n" : "\n%s[%s]\n".formatted(keys.get(0).perMember() ? "# " : "", table));
            for (ConfigKey<?> key : keys) {
                text.append("## %s\n# %s = %s\n"
                        .formatted(
                                key.description(),
                                key.parts().get(key.parts().size() - 1),
                                TomlText.value(key.fallback())));
            }
        });
        TextFiles.TextFile.empty(file).write(text.toString());
        return new FileChanges(List.of(new FileChanges.Change("created", file.toString())));
    }

    /** Approves the pending commands and returns them. With {@code ask}, the user must confirm first. */
    public static List<ConfigView.Entry> approve(RepoLayout layout, Caller caller, boolean ask) {
        CommandApprovals approvals = new CommandApprovals(layout);
        Config config = Config.load(layout, caller);
        List<Setting<?>> pending = new ArrayList<>(approvals.pending(config.all()));
        pending.addAll(config.withheld());
        if (ask) {
            approvals.ask(caller, pending);
        } else {
            approvals.grant(pending);
        }
        return pending.stream()
                .map(setting -> entry(redactor(Optional.of(layout), caller), setting, List.of()))
                .toList();
    }

    private static ConfigView.Entry entry(Redactor redactor, Setting<?> setting, List<Setting<?>> pending) {
        Setting.Source source = setting.source();
        Path file = source.file();
        // The project's commands are not redacted, because the user must see exactly what they approve.
        String toml = source.scope() == Setting.Scope.USER ? redactor.redact(setting.text()) : setting.text();
        return new ConfigView.Entry(
                setting.name(),
                toml.equals(setting.text()) ? setting.value() : null,
                toml,
                source.scope().name().toLowerCase(Locale.ROOT),
                file == null ? null : file.toString(),
                file == null ? null : source.line(),
                CommandApprovals.isNeeded(setting) ? !pending.contains(setting) : null,
                setting.key().description());
    }

    private static Redactor redactor(Optional<RepoLayout> layout, Caller caller) {
        return Redactor.of(
                caller.env(),
                layout.map(known -> new EnvFileSecrets(known.state(), known.root()).secrets())
                        .orElse(List.of()));
    }
}
