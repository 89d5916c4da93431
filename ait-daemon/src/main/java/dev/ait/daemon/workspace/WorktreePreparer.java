package dev.ait.daemon.workspace;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.HostedWorktree;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.repo.git.SandboxGuards;
import dev.ait.daemon.repo.git.SandboxRules;
import dev.ait.daemon.repo.git.SandboxedWorktree;
import dev.ait.daemon.workspace.dependency.Dependencies;
import dev.ait.daemon.workspace.dependency.Dependency;
import dev.ait.daemon.workspace.dependency.DependencyFinder;
import dev.ait.daemon.workspace.dependency.DirenvApproval;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.project.PostCreateText;
import dev.ait.daemon.workspace.project.WorktreeProvisioner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a worktree that git has just checked out ready to work in. What the configuration asks for comes before what ait finds. */
final class WorktreePreparer {

    private final Repo repo;
    private final WorktreeProvisioner provisioner;
    private final Dependencies dependencies;

    /** The look at the checkout, which runs while git makes the worktree. */
    record Plan(AsyncResult<Path> checkout, AsyncResult<Optional<DependencyFinder.Found>> found) {}

    WorktreePreparer(Repo repo, Dependencies dependencies) {
        this.repo = repo;
        this.provisioner = new WorktreeProvisioner(repo);
        this.dependencies = dependencies;
    }

    /** The working tree whose dependencies a caller's new worktree gets: the caller's own, unless a sandboxed agent has made its links. */
    Path source(Caller caller) {
        return repo.checkoutOf(caller)
                .filter(checkout -> SandboxedWorktree.around(checkout).isEmpty())
                .orElse(repo.layout().root());
    }

    /** For a worktree of another attempt's code, which the caller's own attempt has nothing to do with. */
    Path userCheckout(Caller caller) {
        return Optional.of(source(caller))
                .filter(checkout -> !AttemptHome.contains(repo.layout(), checkout))
                .orElse(repo.layout().root());
    }

    Plan plan(Caller caller, Path source) {
        Path root = repo.layout().root();
        return new Plan(
                AsyncResult.start(() -> repo.hasMainCheckout(caller) ? root : source(caller)),
                AsyncResult.start(() -> dependencies
                        .find(caller, source)
                        // A worktree that someone added by hand may have nothing installed.
                        .filter(found -> source.equals(root)
                                || found.all().stream().anyMatch(each -> each.kind() != Dependency.Kind.FILE))
                        .or(() -> source.equals(root)
                                ? Optional.empty()
                                : dependencies.find(caller, root).or(() -> dependencies.find(caller, source)))));
    }

    /** direnv allows a file by its path, so a worktree needs this when it is new and whenever it has moved. */
    AsyncResult<Path> allowEnvrc(Caller caller, Path worktree) {
        return new DirenvApproval(repo, caller, userCheckout(caller), worktree).carryOverAll();
    }

    /** Accepts the untracked files of the checkout that {@link #prepare} may put into a worktree, or put something in place of. */
    Predicate<String> mayProvide(Caller caller, Plan plan) {
        Config config = Config.load(repo.layout(), caller);
        IgnorePatterns patterns =
                WorktreeProvisioner.copiedPatterns(config, plan.checkout().get());
        CopiedPaths places = new CopiedPaths(Stream.concat(
                        config.value(ConfigKeys.SHARED_DIRS).stream()
                                .map(directory -> Path.of(directory).normalize().toString()),
                        plan.found().get().stream()
                                .flatMap(found -> found.all().stream())
                                .map(Dependency::path))
                .flatMap(path -> Stream.of(path, path + "/"))
                .collect(Collectors.toSet()));
        // What a dependency needs besides itself is in files such as .envrc.
        return path ->
                places.contains(path) || patterns.matches(path, false) || path.startsWith(".") || path.contains("/.");
    }

    WorktreeProvisioner.Provided prepare(Caller caller, Plan plan, Path worktree) {
        if (HostedWorktree.isMarked(worktree)) {
            // Nothing runs in it, and files such as .env must not travel.
            return new WorktreeProvisioner.Provided(List.of(), false);
        }
        WorktreeProvisioner.Provided configured =
                provisioner.provide(caller, plan.checkout().get(), worktree);
        List<String> copies = new ArrayList<>(configured.copies());
        plan.found().get().ifPresent(found -> {
            String postCreate =
                    caller.user().skipsHooks() ? "" : PostCreateText.of(Config.load(repo.layout(), caller), worktree);
            copies.addAll(dependencies.provide(caller, found, worktree, postCreate));
            AsyncResult<Path> approval = allowEnvrc(caller, worktree);
            // These commands start at once, and may load the file.
            if (postCreate.contains("direnv")
                    || String.valueOf(worktree.getFileName()).startsWith(".scratch-")) {
                approval.get();
            }
        });
        dependencies.warnOfStaleInstalls(caller, worktree);
        return new WorktreeProvisioner.Provided(copies, configured.mayBeBuilt());
    }

    /** Marks a worktree that git has just checked out. Its submodules come first, as git cannot enter them afterwards. */
    void enclose(Caller caller, Path worktree, SandboxRules rules) {
        provisioner.addSubmodules(
                SandboxGuards.apply(caller, rules.guards()), repo.layout().root(), worktree);
        SandboxedWorktree.mark(worktree, caller, rules);
    }
}
