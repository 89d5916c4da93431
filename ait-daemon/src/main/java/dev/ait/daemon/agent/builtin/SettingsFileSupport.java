package dev.ait.daemon.agent.builtin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.HookReport;
import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.TextFiles;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Ack;
import dev.ait.schema.wire.EventPayload;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An agent that reports without the wrapper through one file in its settings. The file may be committed, as it has no
 * machine-specific path and does nothing for someone without ait.
 *
 * @param projectFile from the top of the checkout
 * @param home the agent's own directory, where a file of that name serves every repository
 * @param advice what the user must still do, if anything
 */
record SettingsFileSupport(
        Adapter adapter,
        String projectFile,
        Function<Caller, Optional<Path>> home,
        BiFunction<TextFiles.TextFile, Boolean, String> merger,
        @Nullable String advice)
        implements UnwrappedSupport {
    private static final int BLOCKS = 2;

    /** For hooks in a JSON file, from a template with {@code "@COMMAND@"}. */
    static BiFunction<TextFiles.TextFile, Boolean, String> json(Adapter adapter, String template) {
        return (file, withHooks) -> HookSettings.merge(
                file,
                HookTemplates.withCommand(template, HookSettings.reportCommand(adapter.name())),
                event -> withHooks);
    }

    /** A variable that names the agent's directory, or else that directory's usual place below HOME. */
    static Optional<Path> directory(Caller caller, String variable, String usual) {
        return caller.variable(variable)
                .or(() -> caller.variable("HOME").map(home -> home + "/" + usual))
                .map(path -> ByteStrings.resolve(caller.cwd(), path));
    }

    @Override
    public Path projectSettings(Path checkout) {
        return checkout.resolve(projectFile);
    }

    @Override
    public Path userSettings(Caller caller) {
        return home.apply(caller)
                .orElseThrow(() -> new AitException(ErrorCode.INVALID_INPUT, "HOME is not set"))
                .resolve(projectFile.substring(projectFile.indexOf('/') + 1));
    }

    @Override
    public String merge(TextFiles.TextFile settings, boolean withHooks) {
        return merger.apply(settings, withHooks);
    }

    @Override
    public Optional<String> nextStep() {
        return Optional.ofNullable(advice);
    }

    @Override
    public String howToAdmit(Path directory) {
        return "give you access to that directory";
    }

    @Override
    public Optional<String> pendingWrite(JsonNode payload) {
        return Stream.of(adapter.readHook(payload))
                .filter(HookReport::isStartOfCall)
                .flatMap(report -> requireNonNull(report.call()).files().stream())
                .filter(file -> file.access() == EventPayload.Access.WRITE)
                .map(EventPayload.FileAccess::path)
                .findFirst();
    }

    @Override
    public Ack.HookAck refuse(String reason) {
        return new Ack.HookAck(true, "", reason + "\n", BLOCKS);
    }
}
