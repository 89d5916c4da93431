package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The effective settings for one request. For each key, the project's file overrides the user's, which overrides the
 * default.
 */
public final class Config {
    public static final String PROJECT_FILE = ".ait.toml";

    private final Path root;
    private final Caller caller;
    private final Map<List<String>, Setting<?>> settings = new LinkedHashMap<>();
    private final List<Setting<?>> withheld = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private Config(Path root, Caller caller, Optional<RepoLayout> layout) {
        this.root = root;
        this.caller = caller;
        userFile(caller)
                .flatMap(file -> ConfigFile.read(file, Setting.Scope.USER))
                .ifPresent(this::add);
        layout.ifPresent(known -> ConfigFile.read(projectFile(known, caller), Setting.Scope.PROJECT)
                .ifPresent(file -> addProject(file, new CommandApprovals(known))));
        warnings.forEach(caller.user()::warn);
    }

    /** Cheap enough for every request. Warns the caller of unknown keys, and throws if a file is broken. */
    public static Config load(RepoLayout layout, Caller caller) {
        return new Config(layout.root(), caller, Optional.of(layout));
    }

    /** Without a layout, as outside a repository, loads only the user's settings. */
    public static Config load(Optional<RepoLayout> layout, Caller caller) {
        return layout.map(known -> load(known, caller)).orElseGet(() -> loadUser(caller));
    }

    /** Loads only the user's settings, for use outside a repository. */
    public static Config loadUser(Caller caller) {
        return new Config(caller.cwd(), caller, Optional.empty());
    }

    /**
     * The project's file is the main checkout's, so that an attempt cannot change its own rules. A bare repository has
     * no main checkout, so there the caller's checkout supplies it.
     */
    public static Path projectFile(RepoLayout layout, Caller caller) {
        Path file = layout.root().resolve(PROJECT_FILE);
        if (!layout.root().equals(layout.commonDir()) || Files.exists(file)) {
            return file;
        }
        try {
            return RepoLocation.find(caller.cwd())
                    .filter(location -> location.commonDir().equals(layout.commonDir()))
                    .map(RepoLocation::checkout)
                    .filter(checkout -> !AttemptHome.contains(layout, checkout))
                    .map(checkout -> checkout.resolve(PROJECT_FILE))
                    .orElse(file);
        } catch (IOException e) {
            throw Disk.failure("read", caller.cwd(), e);
        }
    }

    public static Optional<Path> userFile(Caller caller) {
        return configHome(caller).map(home -> home.resolve("ait/config.toml"));
    }

    /** The caller's {@code $XDG_CONFIG_HOME}, or its default. */
    public static Optional<Path> configHome(Caller caller) {
        return caller.variable("XDG_CONFIG_HOME")
                .map(Path::of)
                .filter(Path::isAbsolute)
                .or(() -> caller.variable("HOME").map(home -> Path.of(home, ".config")));
    }

    /**
     * The value of a key that needs no approval. For other keys, pass {@link #get} to {@link CommandApprovals#require}.
     */
    public <T> T value(ConfigKey<T> key) {
        if (key.runs()) {
            throw new IllegalArgumentException(key.name() + " needs approval");
        }
        return get(key).value();
    }

    public <T> Setting<T> get(ConfigKey<T> key) {
        return at(key, key.parts());
    }

    /** The setting of one agent or model. */
    public <T> Setting<T> get(ConfigKey<T> key, String member) {
        return at(key, key.path(member));
    }

    /** The agents or models that have anything set in the key's table. */
    public List<String> members(ConfigKey<?> key) {
        return settings.keySet().stream()
                .filter(path ->
                        path.size() > 2 && path.get(0).equals(key.parts().get(0)))
                .map(path -> path.get(1))
                .distinct()
                .toList();
    }

    /** Resolves a path setting. A path from the project's file cannot leave the repository, even through a link. */
    public Path path(ConfigKey<String> key) {
        Setting<String> setting = get(key);
        String text = setting.value();
        Path path = (text.startsWith("~/")
                        ? Path.of(
                                caller.variable("HOME")
                                        .orElseThrow(() -> new AitException(
                                                ErrorCode.INVALID_INPUT,
                                                setting.source() + ": '~' needs HOME to be set")),
                                text.substring(2))
                        : root.resolve(text))
                .normalize();
        if (setting.source().scope() == Setting.Scope.PROJECT) {
            for (Path part = path; !part.equals(root); part = Disk.parent(part)) {
                if (Files.isSymbolicLink(part)) {
                    throw new AitException(
                                    ErrorCode.INVALID_INPUT,
                                    "%s: %s leads through the link %s"
                                            .formatted(setting.source(), setting.name(), part))
                            .hint("name a real directory inside the repository");
                }
            }
        }
        return path;
    }

    /** Every fixed key in the catalogue's order, followed by what is set for agents and models. */
    public List<Setting<?>> all() {
        List<Setting<?>> all = new ArrayList<>();
        ConfigKeys.all().stream().filter(key -> !key.perMember()).forEach(key -> all.add(get(key)));
        settings.values().stream().filter(setting -> setting.key().perMember()).forEach(all::add);
        return all;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The project's settings that would weaken the user's own, and so wait for approval. */
    List<Setting<?>> withheld() {
        return List.copyOf(withheld);
    }

    private void addProject(ConfigFile file, CommandApprovals approvals) {
        Map<List<String>, Setting<?>> own = new LinkedHashMap<>(settings);
        Safeguards.OPT_IN.forEach(key -> own.put(key.parts(), get(key)));
        add(file);
        file.settings().forEach((path, theirs) -> {
            Setting<?> mine = own.get(path);
            if (mine == null || !Safeguards.weakens(theirs, mine) || approvals.isApproved(theirs)) {
                return;
            }
            warnings.add("%s: %s would replace your own, %s; 'ait config approve' allows that"
                    .formatted(theirs.source(), theirs.name(), mine.source()));
            // Other commands cannot run unapproved anyway.
            if (!CommandApprovals.isNeeded(theirs)) {
                withheld.add(theirs);
                settings.put(path, Safeguards.meanwhile(theirs, mine));
            }
        });
    }

    private void add(ConfigFile file) {
        settings.putAll(file.settings());
        warnings.addAll(file.warnings());
    }

    @SuppressWarnings("unchecked") // A path has one key, and that key's type made the value.
    private <T> Setting<T> at(ConfigKey<T> key, List<String> path) {
        return (Setting<T>)
                settings.getOrDefault(path, new Setting<>(key, path, key.fallback(), Setting.Source.DEFAULT));
    }
}
