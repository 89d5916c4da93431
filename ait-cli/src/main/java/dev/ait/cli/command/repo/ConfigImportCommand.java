package dev.ait.cli.command.repo;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.foreign.ConfigImporter;
import dev.ait.schema.result.ConfigImport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Carry another tool's settings over into .ait.toml.",
            "Reads .config/wt.toml, .agent-worktree.toml, .stint.json and swarm.yml, and names what it leaves behind. What .ait.toml already sets stays."
        })
public final class ConfigImportCommand extends AitCommand {
    @Parameters(paramLabel = "FILE", description = "Default: all of those that the repository has.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = {"-n", "--dry-run"},
            description = "Show what would be carried over, and write nothing.")
    private boolean dryRun;

    @Override
    protected void run(Invocation call) {
        Path cwd = call.caller().cwd();
        Path target = Config.projectFile(RepoLayout.at(call.requireLocation()), call.caller());
        ConfigImport result =
                ConfigImporter.run(target, files.stream().map(cwd::resolve).toList(), dryRun);
        call.print(result, () -> {
            Console console = call.console();
            for (String source : result.sources()) {
                console.line(StyledText.bold(ValueText.path(cwd, source)));
                result.carried().stream()
                        .filter(entry -> entry.source().equals(source))
                        .forEach(entry ->
                                console.line(StyledText.green("  carried  "), entry.key(), " = ", entry.value()));
                result.skipped().stream()
                        .filter(entry -> entry.source().equals(source))
                        .forEach(entry ->
                                console.line(StyledText.yellow("  skipped  "), entry.key(), ": ", entry.reason()));
            }
            console.line(result.written() ? "Wrote " + ValueText.path(cwd, result.file()) : "Nothing was written");
            if (result.written()) {
                call.hint("'ait config show' says which commands need approval");
            }
        });
    }
}
