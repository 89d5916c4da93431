package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.SpellingSuggestions;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.tomlj.Toml;

/** A table {@code [hosts.NAME]} of the user's own file. See docs/hosts.md. */
public record Host(
        String name,
        List<String> command,
        long slots,
        long silenceSeconds,
        long startSeconds,
        long maxBytes,
        List<String> keptVariables) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w.-]*");
    private static final long MAX_MEGABYTES = 1 << 20;

    public static List<String> names(Caller caller) {
        return config(caller).members(ConfigKeys.HOST_COMMAND);
    }

    /** Throws if the host is not configured, or cannot work as it is. */
    public static Host named(Caller caller, String name) {
        Config config = config(caller);
        List<String> command = config.get(ConfigKeys.HOST_COMMAND, name).value();
        if (!NAME.matcher(name).matches()) {
            throw new AitException(ErrorCode.USAGE, "'%s' cannot be a host's name".formatted(name))
                    .hint("use letters, digits, dots, dashes and underscores");
        }
        if (command.isEmpty()) {
            AitException unknown =
                    new AitException(ErrorCode.NOT_FOUND, "there is no host '%s' with a command".formatted(name));
            SpellingSuggestions.nearest(name, names(caller))
                    .filter(near -> !near.equals(name))
                    .ifPresent(near -> unknown.hint("did you mean '%s'?".formatted(near)));
            throw unknown.hint("in %s, under [%s], set: command = [\"ssh\", \"%s\", \"ait\", \"worker\"]"
                    .formatted(
                            Config.userFile(caller).map(Path::toString).orElse("~/.config/ait/config.toml"),
                            Toml.joinKeyPath(List.of("hosts", name)),
                            name));
        }
        return new Host(
                name,
                command,
                positive(config.get(ConfigKeys.HOST_SLOTS, name)),
                positive(config.get(ConfigKeys.HOST_SILENCE, name)),
                config.get(ConfigKeys.HOST_START, name).value(),
                Math.min(MAX_MEGABYTES, positive(config.get(ConfigKeys.HOST_MEGABYTES, name))) << 20,
                config.get(ConfigKeys.HOST_KEEP_ENV, name).value());
    }

    private static long positive(Setting<Long> setting) {
        if (setting.value() < 1) {
            throw new AitException(
                    ErrorCode.INVALID_INPUT, "%s: %s must be 1 or more".formatted(setting.source(), setting.name()));
        }
        return setting.value();
    }

    /** The command that is under way shows the settings' warnings itself. */
    private static Config config(Caller caller) {
        return Config.loadUser(new Caller(caller.cwd(), caller.env(), UserChannel.NONE));
    }
}
