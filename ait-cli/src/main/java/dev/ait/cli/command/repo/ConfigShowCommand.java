package dev.ait.cli.command.repo;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.ConfigReport;
import dev.ait.schema.result.ConfigView;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show each setting's value, and where it comes from.")
public final class ConfigShowCommand extends AitCommand {
    @Parameters(paramLabel = "KEY", arity = "0..1", description = "Only this key or table, such as hooks.")
    private String key = "";

    @Override
    protected void run(Invocation call) {
        ConfigView view = ConfigReport.show(call.location().map(RepoLayout::at), call.caller(), key);
        call.print(view, () -> {
            Path cwd = call.caller().cwd();
            for (ConfigView.Entry entry : view.settings()) {
                String file = entry.file();
                boolean unapproved = Boolean.FALSE.equals(entry.approved());
                call.console()
                        .line(
                                file == null ? entry.key() : StyledText.bold(entry.key()),
                                " = " + entry.toml(),
                                StyledText.dim("  # "
                                        + (file == null ? "default" : ValueText.path(cwd, file) + ":" + entry.line())),
                                StyledText.yellow(unapproved ? ", not approved" : ""));
            }
            if (view.settings().stream().anyMatch(entry -> Boolean.FALSE.equals(entry.approved()))) {
                call.hint("'ait config approve' lets the project's commands run");
            }
            if (view.files().stream().noneMatch(ConfigView.File::exists)) {
                call.hint("'ait config init' starts the project's file, and 'ait config init --user' your own");
            }
        });
    }
}
