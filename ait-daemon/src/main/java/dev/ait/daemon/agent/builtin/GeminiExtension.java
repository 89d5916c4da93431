package dev.ait.daemon.agent.builtin;

import dev.ait.daemon.agent.adapter.GlobalSetup;
import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The extension that gives Gemini CLI its hooks. It contains no path to ait: each run passes that in a variable. */
final class GeminiExtension implements GlobalSetup {
    static final String HOOK_VARIABLE = "AIT_GEMINI_HOOK";

    /** Gemini's own directory. */
    static Optional<Path> home(Caller caller) {
        return caller.variable("GEMINI_CLI_HOME")
                .or(() -> caller.variable("HOME"))
                .map(home -> ByteStrings.resolve(caller.cwd(), home).resolve(".gemini"));
    }

    @Override
    public String description() {
        return "a Gemini CLI extension that reports prompts and tool calls, only in runs that ait starts";
    }

    @Override
    public Path location(Caller caller) {
        return home(caller)
                .orElseThrow(() -> new AitException(
                        ErrorCode.WRONG_STATE, "HOME is not set, so Gemini's settings cannot be found"))
                .resolve("extensions/ait");
    }

    @Override
    public boolean isInstalled(Caller caller) {
        return home(caller).isPresent()
                && files(caller).entrySet().stream()
                        .allMatch(file -> Disk.read(file.getKey()).equals(Optional.of(file.getValue())));
    }

    @Override
    public boolean install(Caller caller) {
        boolean changed = false;
        for (Map.Entry<Path, String> file : files(caller).entrySet()) {
            changed |= Disk.publish(file.getKey(), file.getValue(), "rw-r--r--");
        }
        return changed;
    }

    @Override
    public boolean remove(Caller caller) {
        if (home(caller).isEmpty()) {
            return false;
        }
        List<Path> present =
                files(caller).keySet().stream().filter(Disk::exists).toList();
        present.forEach(Disk::delete);
        Stream.of(location(caller).resolve("hooks"), location(caller))
                .filter(directory -> Disk.list(directory).isEmpty())
                .forEach(Disk::delete);
        return !present.isEmpty();
    }

    /** The manifest is last, so that Gemini never loads half an extension. */
    private Map<Path, String> files(Caller caller) {
        Path directory = location(caller);
        Path script = directory.resolve("hooks/hook.sh");
        // Gemini blocks the tool if a hook's program is missing.
        String command = Texts.shellLine(List.of("/bin/sh", script.toString())) + " 2>/dev/null || true";
        Map<Path, String> files = new LinkedHashMap<>();
        files.put(script, HookTemplates.fill("gemini/hook.sh", Map.of()));
        files.put(directory.resolve("hooks/hooks.json"), HookTemplates.withCommand("gemini/hooks.json", command));
        files.put(
                directory.resolve("gemini-extension.json"),
                HookTemplates.fill("gemini/gemini-extension.json", Map.of()));
        return files;
    }
}
