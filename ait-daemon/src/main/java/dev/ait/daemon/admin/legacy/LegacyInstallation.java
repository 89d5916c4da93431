package dev.ait.daemon.admin.legacy;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Cleans up what the Python ait installed. A file is removed only if it is obsolete and has none of the user's content.
 */
final class LegacyInstallation {
    private static final String HOOK_MARKER = "# >>> ait post-rewrite hook >>>";
    private static final Pattern WHOLE_HOOK = Pattern.compile(
            "#!/bin/sh\\s+" + HOOK_MARKER + "(?:(?!# <<<).){0,500}+# <<< ait post-rewrite hook <<<\\s*",
            Pattern.DOTALL);
    private static final List<String> AGENT_SETTINGS = List.of(
            ".claude/settings.json", ".claude/settings.local.json", ".codex/hooks.json", ".gemini/settings.json");
    private static final long MAX_BYTES = 1 << 20;

    private final LegacyFiles files;
    private final RepoLayout layout;

    LegacyInstallation(LegacyFiles files) {
        this.files = files;
        this.layout = files.layout();
    }

    /** Returns what the user must still do. */
    List<String> cleanUp(Git git) {
        List<String> steps = new ArrayList<>();
        // Without its wrapper an agent would run in the user's checkout, so the wrappers stay until they are replaced.
        if (Files.isDirectory(layout.bin(), NOFOLLOW_LINKS)
                && Disk.list(layout.bin()).stream()
                        .anyMatch(wrapper -> content(wrapper).contains("AIT_WRAPPER_REAL_BINARY="))) {
            steps.add("run 'ait init' now: the wrappers in .ait/bin still call the Python ait");
        }
        Path hook = git.files().hooksDirectory().resolve("post-rewrite").normalize();
        String script = content(hook);
        // A git hook outside the git directory may be tracked, or shared with other repositories.
        if (WHOLE_HOOK.matcher(script).matches()
                && hook.startsWith(layout.commonDir())
                && !Files.isSymbolicLink(hook)
                && !Files.isSymbolicLink(Disk.parent(hook))) {
            Disk.publish(files.backups().resolve("post-rewrite"), script, "rw-------");
            Disk.delete(hook);
        } else if (script.contains(HOOK_MARKER)) {
            steps.add("delete the lines marked 'ait post-rewrite hook' from %s: ait needs no git hook".formatted(hook));
        }
        AGENT_SETTINGS.stream()
                .filter(settings -> content(layout.root().resolve(settings)).contains("/.ait/adapters/"))
                .forEach(settings ->
                        steps.add("delete the hooks that name .ait/adapters from %s: they call the Python ait"
                                .formatted(settings)));
        return steps;
    }

    private static String content(Path file) {
        return Files.isRegularFile(file)
                        && Files.isReadable(file)
                        && file.toFile().length() < MAX_BYTES
                ? Disk.read(file).orElse("")
                : "";
    }
}
