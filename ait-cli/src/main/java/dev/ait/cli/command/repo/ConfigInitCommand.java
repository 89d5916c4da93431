package dev.ait.cli.command.repo;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigReport;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Write a .ait.toml that lists every setting, commented out.")
public final class ConfigInitCommand extends AitCommand {
    @Option(names = "--user", description = "Write your own file, ~/.config/ait/config.toml, instead.")
    private boolean user;

    @Override
    protected void run(Invocation call) {
        Path file = user
                ? Config.userFile(call.caller())
                        .orElseThrow(() -> new AitException(ErrorCode.WRONG_STATE, "HOME is not set"))
                : Config.projectFile(RepoLayout.at(call.requireLocation()), call.caller());
        call.print(
                ConfigReport.writeTemplate(file),
                () -> call.console().line("Wrote ", ValueText.path(call.caller().cwd(), file.toString())));
    }
}
