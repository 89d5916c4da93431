package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.admin.setup.InstalledAgents;
import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.agent.unwrapped.SettingsHooks;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.FileChanges;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Set one agent up.",
            "With no option, writes its wrapper and, with consent, what it needs in its own settings. It also adds hooks to the project's settings for the agent, for sessions without the wrapper."
        })
public final class AdapterSetupCommand extends AitCommand {
    @Parameters(paramLabel = "ADAPTER", description = "As 'ait adapter list' names it.")
    private String name = "";

    @Option(names = "--install-wrapper", order = 1, description = "Write its wrapper to .ait/bin.")
    private boolean wrapper;

    @Option(names = "--install-direnv", order = 2, description = "Have .envrc put .ait/bin on PATH.")
    private boolean direnv;

    @Option(names = "--print", order = 3, description = "Print the settings with the hooks, and write nothing.")
    private boolean print;

    @Option(names = "--target", paramLabel = "FILE", order = 4, description = "The settings file to put the hooks in.")
    private @Nullable String target;

    @Option(names = "--user", order = 5, description = "Use your own settings, which serve every repository.")
    private boolean user;

    @Option(names = "--remove", order = 6, description = "Take the hooks out again.")
    private boolean remove;

    @Override
    protected void run(Invocation call) {
        Adapter adapter = InstalledAgents.wrappable(call.location().map(RepoLayout::at), call.caller(), name);
        if (user && target != null) {
            throw new AitException(ErrorCode.USAGE, "--user and --target exclude each other");
        }
        boolean settingsOnly = print || remove || user || target != null;
        if (print) {
            call.console()
                    .write(SettingsHooks.require(adapter)
                            .merge(TextFiles.readOrEmpty(settingsFile(call, adapter)), !remove));
        } else if (settingsOnly && !wrapper && !direnv) {
            FileChanges changes = new FileChanges(writeSettings(call, adapter));
            call.print(changes, () -> {
                call.console()
                        .line(remove ? "ait's hooks are not in " : "ait's hooks are in ", settingsFile(call, adapter));
            });
        } else {
            // Connect to the daemon before writing anything, because that may restart the command in another process.
            call.services();
            boolean hooks = settingsOnly || (adapter.unwrappedSupport().isPresent() && !wrapper && !direnv);
            List<FileChanges.Change> settings = hooks ? writeSettings(call, adapter) : List.of();
            SetupSteps.report(
                    call,
                    SetupSteps.init(call, List.of(name), wrapper || !direnv, direnv)
                            .after(settings),
                    false);
        }
    }

    private List<FileChanges.Change> writeSettings(Invocation call, Adapter adapter) {
        Path file = settingsFile(call, adapter);
        boolean existed = Files.exists(file);
        boolean changed = user
                ? SettingsHooks.write(adapter, file, !remove)
                : new SettingsHooks(call.services().repo.layout()).writeOwn(adapter, file, !remove);
        if (changed && !remove) {
            SettingsHooks.require(adapter).nextStep().ifPresent(call::hint);
        }
        return changed
                ? List.of(new FileChanges.Change(
                        !existed ? "created" : Files.exists(file) ? "updated" : "removed", file.toString()))
                : List.of();
    }

    private Path settingsFile(Invocation call, Adapter adapter) {
        UnwrappedSupport agent = SettingsHooks.require(adapter);
        if (user) {
            return agent.userSettings(call.caller());
        }
        return target != null
                ? call.caller().cwd().resolve(target).normalize()
                : agent.projectSettings(call.location()
                        .map(RepoLocation::checkout)
                        .orElse(call.caller().cwd()));
    }
}
