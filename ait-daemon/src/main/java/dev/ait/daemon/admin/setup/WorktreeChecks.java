package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.workspace.dependency.Dependency;
import dev.ait.daemon.workspace.dependency.DependencyFinder;
import dev.ait.daemon.workspace.files.WorktreeDirectory;
import dev.ait.daemon.workspace.project.PostCreateText;
import dev.ait.daemon.workspace.project.WorktreeProvisioner;
import dev.ait.schema.AitException;
import dev.ait.schema.result.Finding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says where attempts live and what they will get, for {@code ait init} and {@code ait doctor}. It changes nothing. */
public final class WorktreeChecks {
    public static final String DEPENDENCIES = "dependencies";

    private static final String WORKTREES = "worktrees";

    private WorktreeChecks() {}

    public static List<Finding> of(RepoLayout layout, Caller asking) {
        // Doctor reports a broken configuration and its warnings.
        Caller caller = new Caller(asking.cwd(), asking.env(), UserChannel.NONE);
        List<Finding> findings = new ArrayList<>();
        try {
            AttemptHome.find(layout)
                    .ifPresent(home -> findings.add(ok(WORKTREES, "ait keeps worktrees and trash in " + home)));
            List<Path> inside = new WorktreeDirectory(layout).insideCheckout(caller);
            if (!inside.isEmpty()) {
                findings.add(new Finding(
                        WORKTREES,
                        null,
                        Finding.Level.WARNING,
                        "your project's tools can find these worktrees in .ait/worktrees: "
                                + Texts.some(inside.stream()
                                        .map(path -> String.valueOf(path.getFileName()))
                                        .toList()),
                        "'ait doctor --fix' moves those out that nothing is working in"));
            }
            findings.addAll(dependencies(layout, caller));
        } catch (AitException e) {
            findings.add(new Finding(
                    DEPENDENCIES,
                    null,
                    Finding.Level.WARNING,
                    "cannot tell what attempts will get: " + e.getMessage(),
                    null));
        }
        return findings;
    }

    private static List<Finding> dependencies(RepoLayout layout, Caller caller) {
        Config config = Config.load(layout, caller);
        List<Finding> findings = new ArrayList<>();
        List<String> shared = config.value(ConfigKeys.SHARED_DIRS);
        shared.forEach(directory -> WorktreeProvisioner.harmOfSharing(layout.root(), directory)
                .ifPresent(harm -> findings.add(new Finding(
                        DEPENDENCIES, null, Finding.Level.WARNING, harm, WorktreeProvisioner.STOP_SHARING))));
        if (!config.value(ConfigKeys.DEPENDENCIES)) {
            findings.add(ok(DEPENDENCIES, "attempts get none, as worktree.dependencies is off"));
        }
        DependencyFinder finder = new DependencyFinder(layout);
        String postCreate = PostCreateText.of(config, layout.root());
        Map<String, List<String>> byOutcome = new LinkedHashMap<>();
        for (Dependency each : finder.find(caller, layout.root())
                .map(DependencyFinder.Found::all)
                .orElse(List.of())) {
            if (!new Direnv(layout, caller).isOnlyAits(each.path())
                    && shared.stream()
                            .noneMatch(directory -> layout.root()
                                    .resolve(each.path())
                                    .startsWith(layout.root().resolve(directory).normalize()))) {
                byOutcome
                        .computeIfAbsent(
                                each.ecosystem() + ": "
                                        + (finder.isInstalledBy(each, postCreate)
                                                ? "post_create is left to install"
                                                : outcome(each)),
                                key -> new ArrayList<>())
                        .add(
                                each.kind() == Dependency.Kind.ENVIRONMENT
                                                && !Path.of(each.origin()).startsWith(layout.root())
                                        ? each.origin()
                                        : each.path());
            }
        }
        byOutcome.forEach((outcome, paths) -> findings.add(ok(DEPENDENCIES, outcome + " " + inBrief(paths))));
        return findings;
    }

    /** A monorepo has a directory of the same name in each of its packages. */
    private static String inBrief(List<String> paths) {
        String first = paths.get(0);
        return paths.size() > 2 && paths.stream().skip(1).allMatch(path -> path.endsWith("/" + first))
                ? "%s, at the top and in %d other directories".formatted(first, paths.size() - 1)
                : Texts.some(paths);
    }

    private static String outcome(Dependency dependency) {
        return switch (dependency.kind()) {
            case PACKAGES -> "attempts get their own copy of";
            case ENVIRONMENT -> "attempts get their own environment, with the packages of";
            case FILE -> "attempts get, and never commit,";
        };
    }

    private static Finding ok(String name, String detail) {
        return new Finding(name, null, Finding.Level.OK, detail, null);
    }
}
