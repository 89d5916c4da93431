package dev.ait.cli.command.workspace;

import dev.ait.cli.command.agent.StartOptions;
import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.picker.PickerChoice;
import dev.ait.cli.picker.PickerMain;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.attempt.SwitchTargets;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.workspace.dependency.DirenvApproval;
import dev.ait.daemon.workspace.dependency.WorktreeVariables;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Switched;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Reply;
import dev.ait.schema.wire.Request;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Change to an attempt's worktree, or to another of the repository's.",
            "With no name, pick one from a list. Without 'ait shell install' it only prints the path."
        })
public final class SwitchCommand extends AitCommand {
    /** The variable that names the file from which the shell integration reads the directory to change to. */
    private static final String CD_FILE = "AIT_CD_FILE";

    @Parameters(
            paramLabel = "ATTEMPT",
            arity = "0..1",
            description =
                    "An attempt, a local or remote branch, - (the previous place), ^ (the main checkout) or @ (here).")
    private @Nullable String name;

    @Option(
            names = {"-c", "--create"},
            order = 1,
            description = "Open a new attempt of that name.")
    private boolean create;

    @Option(
            names = {"-b", "--base"},
            paramLabel = "REF",
            order = 2,
            description = "With --create, start from REF, ^ or - instead of HEAD.")
    private @Nullable String base;

    @Option(
            names = {"-x", "--execute"},
            paramLabel = "CMD",
            order = 3,
            description = "Run this shell line there, and exit with its status.")
    private @Nullable String execute;

    @Mixin
    private StartOptions start = new StartOptions();

    @Override
    protected void run(Invocation call) {
        if (!start.isGiven() && (create ? name == null : base != null)) {
            throw new AitException(ErrorCode.USAGE, create ? "--create needs a name" : "--base needs --create")
                    .hint("see 'ait switch --help'");
        }
        if (execute != null) {
            call.requireLauncher();
        }
        Caller caller = call.caller();
        SwitchTargets targets = call.services().places;
        Optional<SwitchTargets.Place> target = start.resolve(call, base)
                .map(from -> targets.open(caller, from, name, base, create))
                .or(() -> name == null
                        ? pick(call, targets)
                        : Optional.of(create ? targets.create(caller, name, base) : targets.findOrOpen(caller, name)));
        if (target.isEmpty()) {
            call.endWith(new Reply.Exit(1, null));
            return;
        }
        Switched result = targets.recordSwitch(caller, target.get());
        Repo repo = call.services().repo;
        Map<String, String> variables = WorktreeVariables.forShell(repo, caller, Path.of(result.path()));
        Optional<String> cdFile = caller.variable(CD_FILE);
        cdFile.ifPresent(file ->
                Disk.publish(caller.cwd().resolve(file), forShell(caller, result.path(), variables), "rw-------"));
        // Before the shell's next prompt, at which direnv would complain.
        new DirenvApproval(repo, caller, repo.layout().root(), Path.of(result.path())).carryOverTopFile();
        call.print(result, () -> {
            if (execute != null
                    || (cdFile.isPresent() && call.console().terminal().stdout())) {
                call.console()
                        .note(
                                result.created() ? "Created " : "In ",
                                StyledText.bold(result.name()),
                                "  ",
                                StyledText.dim(result.path()));
                return;
            }
            call.console().write(result.path() + "\n");
            if (cdFile.isEmpty()) {
                call.hint("after 'ait shell install', this changes your shell's directory");
            }
        });
        if (execute != null) {
            Map<String, @Nullable String> env = new HashMap<>(variables);
            env.put("PWD", result.path());
            env.put(CD_FILE, null);
            call.endWith(new Reply.Exec(
                    new Program(List.of("/bin/sh", "-c", execute), result.path(), env, Program.Output.INHERIT)));
        }
    }

    /**
     * The directory, then the name, old entry and new entry of each replacement. Every field ends with a NUL. The
     * scripts of 0.1.0 read only the first.
     */
    private static String forShell(Caller caller, String directory, Map<String, String> variables) {
        return Stream.concat(
                        Stream.of(directory),
                        WorktreeVariables.replacements(caller, variables).stream()
                                // A shell cannot set other names, and fish splits text at line breaks.
                                .filter(each -> each.name().matches("[A-Za-z]\\w*")
                                        && !variables
                                                .getOrDefault(each.name(), "")
                                                .contains("\n"))
                                .flatMap(each -> Stream.of(each.name(), each.from(), each.to())))
                .collect(Collectors.joining("\0", "", "\0"));
    }

    private static Optional<SwitchTargets.Place> pick(Invocation call, SwitchTargets targets) {
        List<SwitchTargets.Place> all = targets.all(call.caller());
        Request.Terminal terminal = call.console().terminal();
        if (!terminal.stdin()
                || !terminal.stderr()
                || "dumb".equals(call.caller().env().get("TERM"))
                || all.isEmpty()) {
            throw new AitException(
                            ErrorCode.USAGE,
                            "name a place to switch to: "
                                    + Texts.some(all.stream()
                                            .map(SwitchTargets.Place::name)
                                            .toList()))
                    .hint("on a terminal, 'ait switch' alone lets you pick one");
        }
        List<PickerChoice> choices = all.stream()
                .map(target -> {
                    Attempt attempt = target.attempt();
                    String description = attempt == null
                            ? target.path().toString()
                            : "%s  %s  %s"
                                    .formatted(
                                            ValueText.status(attempt).text(),
                                            ValueText.age(attempt.startedAt()),
                                            Texts.firstLine(attempt.intentTitle()));
                    return new PickerChoice(
                            target.name(), description, preview(call, target, "diff"), preview(call, target, "log"));
                })
                .toList();
        return PickerMain.choose(call.caller(), call.services().repo.layout().state(), choices)
                .map(all::get);
    }

    private static List<String> preview(Invocation call, SwitchTargets.Place target, String kind) {
        return Stream.concat(
                        call.launcher().stream(),
                        Stream.of(PreviewCommand.NAME, kind, target.path().toString()))
                .toList();
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
