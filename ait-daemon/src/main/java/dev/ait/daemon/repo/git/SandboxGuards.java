package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The settings under which git, outside a sandbox, can work on a sandboxed agent's files and run none of them. */
public final class SandboxGuards {
    private static final Pattern LFS = Pattern.compile("(/[-\\w/.]+/)?git[- ]lfs [-a-z %]*");
    private static final Pattern PROGRAM_SETTING = Pattern.compile(
            "filter\\..*\\.(clean|smudge|process)|merge\\..*\\.driver|diff\\..*\\.textconv|hook\\..*\\.command");

    /** An agent's {@code .lfsconfig} would choose a server to ask with the user's keys, so nothing is downloaded. */
    private static final Map<String, String> ALWAYS = Map.of(
            "submodule.recurse", "false",
            "push.recurseSubmodules", "no",
            "lfs.url", "file:///dev/null",
            "lfs.skipDownloadErrors", "true");

    private final Map<String, String> settings = new TreeMap<>(ALWAYS);
    private final List<String> unsafe = new ArrayList<>();

    /** Reads the configuration of the user's checkout. */
    public SandboxGuards(Git checkout) {
        settings.putAll(Git.NO_HOOKS);
        GitConfig config = new GitConfig(checkout);
        config.keys()
                .filter(PROGRAM_SETTING.asMatchPredicate())
                .forEach(key ->
                        guard(checkout.directory(), key, config.value(key).orElse("")));
        config.value("lfs.storage").ifPresent(elsewhere -> unsafe.add("lfs.storage"));
    }

    /** The caller, in whose environment git has these settings. */
    public static Caller apply(Caller caller, Map<String, String> settings) {
        Map<String, @Nullable String> changes = new HashMap<>();
        Git.addSettings(changes, caller, settings);
        return caller.with(changes);
    }

    public Map<String, String> settings() {
        return settings;
    }

    /** The keys of programs in git's configuration that could not do their work under these settings. */
    public List<String> unsafe() {
        return List.copyOf(unsafe);
    }

    /** Throws if a program in git's configuration could not do its work under these settings. */
    public SandboxGuards requireSupported() {
        if (!unsafe.isEmpty()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "a sandbox cannot be used in a repository with the git setting " + unsafe.get(0))
                    .hint("use a clone without it, or run without a sandbox: AIT_SANDBOX=0");
        }
        return this;
    }

    private void guard(Path checkout, String key, String command) {
        if (command.matches("|true|cat") || LFS.matcher(command).matches()) {
            return;
        }
        if (key.startsWith("merge.")) {
            settings.put(key, "git merge-file --marker-size=%L %A %O %B");
        } else if (key.startsWith("diff.")) {
            settings.put(key, "cat");
        } else if (key.matches(".*\\.(clean|smudge)") && !command.contains("%f")) {
            // It needs only its input. Any script or module that it loads is then the user's own.
            settings.put(key, "cd " + Texts.shellWord(checkout.toString()).replace("%", "%%") + " || exit; " + command);
        } else {
            settings.put(key, "false");
            unsafe.add(key);
        }
    }
}
