package dev.ait.daemon.agent.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Writes and recognises the wrappers: the scripts in {@code .ait/bin} that shadow the agents' own commands. */
public final class WrapperScripts {
    private static final String MARK = "#!/bin/sh\n# ait wrapper:";

    private final RepoLayout layout;

    public WrapperScripts(RepoLayout layout) {
        this.layout = layout;
    }

    /** Resolves a program's name or path to the real executable, skipping ait's wrappers. */
    public static Optional<Path> realProgram(Caller caller, String program) {
        if (!program.contains("/")) {
            return caller.onPath(program).filter(file -> !isWrapper(file)).findFirst();
        }
        Path file = ByteStrings.resolve(caller.cwd(), program);
        return isWrapper(file)
                ? realProgram(caller, program.substring(program.lastIndexOf('/') + 1))
                : Optional.of(file);
    }

    /** Returns the program as it was typed or, if that would start a wrapper, the real executable. */
    public static String bypassWrapper(Caller caller, String program) {
        Optional<Path> first = program.contains("/")
                ? Optional.of(ByteStrings.resolve(caller.cwd(), program))
                : caller.onPath(program).findFirst();
        return first.filter(WrapperScripts::isWrapper)
                .flatMap(wrapper -> realProgram(caller, program))
                .map(Path::toString)
                .orElse(program);
    }

    /** Uses the same test as the wrappers do to skip each other: the file's path or its first lines. */
    public static boolean isWrapper(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return file.toString().contains("/.ait/bin/")
                    || new String(in.readNBytes(MARK.length()), UTF_8).equals(MARK);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Writes the wrapper unless it is already right, and returns its path. */
    public Path install(Caller caller, Adapter adapter, String binary) {
        Path wrapper = layout.bin().resolve(binary);
        Set<String> passing = new TreeSet<>(adapter.grammar().passCommands());
        passing.addAll(adapter.grammar().passOptions());
        Map<String, String> values = Map.of(
                "'@NAME@'", Texts.shellWord(binary),
                "'@ADAPTER@'", Texts.shellWord(adapter.name()),
                "'@CONFIGURED@'",
                        adapter.configuredCommand().stream().limit(1).allMatch(binary::equals) ? "false" : "true",
                "'@PASS_THROUGH@'", Texts.shellWord(String.join(" ", passing)),
                "'@PROGRAM@'", Texts.shellWord(caller.user().launcher().get(0)),
                "'@LAUNCHER@'", Texts.shellLine(caller.user().launcher()));
        Disk.publish(wrapper, HookTemplates.fill("wrapper.sh", values), "rwxr-xr-x");
        return wrapper;
    }
}
