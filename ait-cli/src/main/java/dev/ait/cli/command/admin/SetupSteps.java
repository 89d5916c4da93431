package dev.ait.cli.command.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Console;
import dev.ait.cli.render.DiagnosisView;
import dev.ait.cli.render.FileChangesView;
import dev.ait.cli.render.StyledText;
import dev.ait.cli.render.ValueText;
import dev.ait.daemon.admin.recovery.DatabaseRebuild;
import dev.ait.daemon.admin.setup.Doctor;
import dev.ait.daemon.admin.setup.HostChecks;
import dev.ait.daemon.admin.setup.InstalledAgents;
import dev.ait.daemon.admin.setup.PythonAitKeys;
import dev.ait.daemon.admin.setup.RepoSetup;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.daemon.admin.setup.StorageChecks;
import dev.ait.daemon.admin.setup.WorktreeChecks;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.memory.MemoryLinter;
import dev.ait.daemon.memory.MemoryServices;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.server.Daemon;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Diagnosis;
import dev.ait.schema.result.FileChanges;
import dev.ait.schema.result.Finding;
import dev.ait.schema.result.InitResult;
import dev.ait.schema.result.MemoryLint;
import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The steps shared by {@code init}, {@code doctor} and their aliases. */
final class SetupSteps {
    private static final String MADE_BY_AIT = "new-repository";

    private SetupSteps() {}

    /** What a set-up did. */
    record Outcome(InitResult result, boolean madeRepository, MemoryServices.SetUp memory) {
        Outcome after(List<FileChanges.Change> earlier) {
            return new Outcome(result.after(earlier), madeRepository, memory);
        }

        ObjectNode json(Invocation call) {
            return olderKeys(call).init(result, madeRepository, memory);
        }
    }

    static PythonAitKeys olderKeys(Invocation call) {
        return new PythonAitKeys(call.location().map(RepoLayout::at), call.caller());
    }

    /** Empty if the memory cannot be read, which is no reason to fail a report on the set-up. */
    static Optional<MemoryLint> lintMemory(Invocation call) {
        try {
            return Optional.of(call.services().memory.linter.lint(call.caller(), false, MemoryLinter.MAX_CHARS));
        } catch (AitException unreadable) {
            return Optional.empty();
        }
    }

    /** Sets the repository up in full, with wrappers and direnv. */
    static Outcome init(Invocation call, List<String> agents) {
        return init(call, agents, true, true);
    }

    static Outcome init(Invocation call, List<String> agents, boolean wrappers, boolean direnv) {
        // Check the names first, so that a typo does not leave a new repository behind.
        agents.forEach(name -> InstalledAgents.wrappable(call.location().map(RepoLayout::at), call.caller(), name));
        if (call.location().isEmpty()) {
            Git.in(call.caller().cwd(), call.caller()).init();
            // The command goes on in the new repository's daemon, which learns from this file who made it.
            RepoLayout.prepare(call.requireLocation());
            Disk.publish(call.requireLocation().stateDir().resolve(MADE_BY_AIT), "", "rw-------");
            call.console().note("Made a git repository in ", call.caller().cwd());
        }
        InitResult result = call.services()
                .setup
                .init(
                        call.caller(),
                        new RepoSetup.Options(
                                agents, wrappers, direnv, call.console().assumesYes(), call::completions));
        MemoryServices.SetUp memory = call.services().memory.setUp(call.caller());
        call.services().worktrees.prepareSpare(call.caller());
        Path mark = call.services().repo.layout().state().resolve(MADE_BY_AIT);
        boolean madeRepository = Disk.exists(mark);
        Disk.delete(mark);
        return new Outcome(result, madeRepository, memory);
    }

    /** With {@code forEval}, stdout gets only the line that puts the wrappers on PATH. */
    static void report(Invocation call, Outcome outcome, boolean forEval) {
        InitResult result = outcome.result();
        call.printLazily(() -> outcome.json(call), () -> {
            Console console = call.console();
            if (forEval) {
                console.write(result.activation() + "\n");
                return;
            }
            List<String> names = result.wrappers().stream()
                    .map(wrapper -> wrapper.substring(wrapper.lastIndexOf('/') + 1))
                    .toList();
            console.line(
                    "ait is set up in ",
                    StyledText.bold(result.repoRoot()),
                    names.isEmpty() ? "" : " for " + String.join(", ", names));
            FileChangesView.print(console, call.caller().cwd(), result.changes());
            WorktreeChecks.of(call.services().repo.layout(), call.caller()).stream()
                    .filter(finding -> finding.name().equals(WorktreeChecks.DEPENDENCIES))
                    .forEach(finding -> {
                        if (finding.level() == Finding.Level.OK) {
                            console.line(finding.detail());
                        } else {
                            call.warn(finding.detail());
                        }
                    });
            if (names.isEmpty()) {
                call.hint(
                        "no agent is wrapped: install one ('ait adapter list' names them) and run 'ait init' again, or use 'ait run -- COMMAND'");
                return;
            }
            if (!result.active() && call.caller().variable(ShellKind.VARIABLE).isEmpty()) {
                call.hint(RepoSetup.activationAdvice(call.services().repo.layout(), call.caller()));
            }
            call.hint(DiagnosisView.bypassHint(names.get(0)));
        });
    }

    static Diagnosis examine(Invocation call, @Nullable String agent, boolean all) {
        return Doctor.examine(call.location().map(RepoLayout::at), call.caller(), agent, all);
    }

    private static Diagnosis examineInDepth(Invocation call, @Nullable String agent) {
        return examine(call, agent, false)
                .with(call.location().map(RepoLayout::at).map(StorageChecks::of).orElse(List.of()))
                .with(call.location()
                        .map(RepoLayout::at)
                        .map(layout -> WorktreeChecks.of(layout, call.caller()))
                        .orElse(List.of()));
    }

    /** Shows every check, and fails if one found a problem. */
    static void diagnose(Invocation call, @Nullable String agent) {
        Diagnosis diagnosis =
                examineInDepth(call, agent).with(agent == null ? HostChecks.of(call.caller()) : List.of());
        call.printLazily(
                () -> olderKeys(call).doctor(diagnosis), () -> DiagnosisView.checks(diagnosis, call.console()::line));
        call.endWith(new Reply.Exit(diagnosis.ok() ? 0 : 1, null));
    }

    /**
     * Repairs, then shows every check. A wrong PATH is not a failure, because only the caller's shell can change it.
     */
    static void repair(Invocation call, @Nullable String agent, boolean forEval) {
        if (call.daemon()
                .filter(daemon -> DatabaseRebuild.requestIfDamaged(daemon.layout()))
                .isPresent()) {
            throw call.restart();
        }
        ArrayNode before = olderKeys(call).agents();
        Outcome outcome = init(call, Stream.ofNullable(agent).toList());
        InitResult fixed = outcome.result();
        List<FileChanges.Change> changes = new ArrayList<>(fixed.changes());
        call.services()
                .evacuator
                .moveIdleOnes(call.caller())
                .forEach(path -> changes.add(new FileChanges.Change("moved", path.toString())));
        call.daemon().flatMap(Daemon::takeReplacedDatabase).ifPresent(movedTo -> {
            changes.add(0, new FileChanges.Change("moved", movedTo.toString()));
            call.warn(
                    "the database was damaged, and is now %s; the attempts that git knows are back, but not their events, memory's notes or what 'ait undo' needs"
                            .formatted(movedTo));
        });
        Diagnosis diagnosis = examineInDepth(call, agent).after(changes);
        call.printLazily(() -> olderKeys(call).repair(diagnosis, outcome.json(call), before, lintMemory(call)), () -> {
            Console console = call.console();
            Consumer<Object[]> line = forEval ? console::note : console::line;
            changes.forEach(change -> line.accept(new Object[] {
                StyledText.dim("%-9s".formatted(change.action())),
                ValueText.path(call.caller().cwd(), change.path())
            }));
            DiagnosisView.checks(diagnosis, line);
            if (forEval) {
                console.write(fixed.activation() + "\n");
            }
        });
        boolean failed = diagnosis.checks().stream()
                .anyMatch(check ->
                        check.level() == Finding.Level.PROBLEM && !check.name().equals(Doctor.PATH_CHECK));
        call.endWith(new Reply.Exit(failed ? 1 : 0, null));
    }
}
