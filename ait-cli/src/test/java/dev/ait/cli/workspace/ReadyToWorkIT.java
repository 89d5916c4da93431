package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.RunResult;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a new worktree gets beyond git's checkout, and the approval of a project's commands. */
class ReadyToWorkIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void copiesAndLinksAreThereAndNeverCommittedOrDeleted() {
        repo.commit(".gitignore", ".env*\nnode_modules/\ncache/\n");
        repo.commit(
                ".ait.toml",
                "[worktree]\ncopy_files = ['.env', '.env.*', '!.env.prod', 'cache/keep/*.bin']\nshared_dirs = ['node_modules']\n");
        repo.commit(".worktreeinclude", "\ufeff# local settings\r\nlocal.json\r\n");
        List.of(
                        ".env",
                        "sub/.env.test",
                        ".env.prod",
                        "local.json",
                        "node_modules/pkg/.env",
                        "cache/keep/a.bin",
                        "cache/other.bin")
                .forEach(file -> repo.write(file, "mine\n"));

        CommandResult idle = repo.ait("run", "--name", "idle", "--", "sh", "-c", "sleep 0.1; echo data > .env.new")
                .ok();
        Attempt attempt = repo.attempt(
                "work",
                "find . -name .git -prune -o -type f -print | sort > $HOME/files; echo changed > .env; touch a; git add -A");

        assertThat(idle.err()).contains("ignored files went with the worktree", ": .env.new\n");
        assertThat(repo.has(".ait/worktrees/idle")).isFalse();
        assertThat(box.outside().read("home/files").lines())
                .contains("./.env", "./sub/.env.test", "./local.json", "./cache/keep/a.bin")
                .doesNotContain("./.env.prod", "./cache/other.bin");
        assertThat(attempt.workspace().resolve("node_modules")).isSymbolicLink();
        assertThat(repo.git("diff", "--name-only", "main", "ait/work")).isEqualTo("a");
        repo.sh("ait attempt promote && ait clean --empty-trash").ok();
        assertThat(repo.read(".env") + repo.read("node_modules/pkg/.env")).isEqualTo("mine\nmine\n");
    }

    @Test
    void aProjectsHooksRunOnlyOnceApprovedAndGetNamesAsVariables() {
        String hooks = Stream.of("post_create", "pre_commit", "pre_merge", "post_merge", "pre_remove")
                .map(hook -> "%1$s = ['echo \"%1$s $AIT_ATTEMPT_NAME $AIT_INTENT_TITLE $AIT_PORT\" >> $HOME/ran']\n"
                        .formatted(hook))
                .collect(Collectors.joining(
                        "",
                        "[hooks]\n",
                        "post_start = ['echo $$ > $HOME/pid; mv $HOME/pid $HOME/server; exec sleep 200']\n"));
        repo.commit(".ait.toml", hooks);
        String title = "$(touch $HOME/owned) '; `id`";

        repo.ait("run", "--", "touch", "a").refused("not approved", "ait config approve");
        repo.ait("run", "--no-verify", "--name", "unhooked", "--", "touch", "b").ok();
        assertThat(box.home().resolve("ran")).doesNotExist();

        repo.ait("config", "approve", "--yes").ok();
        RunResult run = repo.ait("run", "--name", "work", "--intent", title, "--", "sh", "-c", "echo $AIT_PORT > a")
                .ok()
                .as(RunResult.class);
        Await.file(box.home().resolve("server"));
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(box.outside().read("home/server").strip()))
                .orElseThrow();
        repo.ait("attempt", "promote", "work").ok();

        Await.end(server);
        int port = run.attempt().attempt().port();
        assertThat(repo.read("a")).isEqualTo(port + "\n");
        assertThat(repo.show("unhooked").attempt().port()).isNotEqualTo(port);
        assertThat(box.outside().read("home/ran").lines())
                .containsExactlyElementsOf(
                        Stream.of("post_create", "pre_commit", "pre_merge", "pre_remove", "post_merge")
                                .map(hook -> hook + " work " + title + " " + port)
                                .toList());
        assertThat(box.home().resolve("owned")).doesNotExist();

        repo.commit(".ait.toml", hooks.replace("pre_remove $", "changed $"));
        repo.ait("attempt", "discard", "unhooked").refused("not approved", "changed");
    }

    @Test
    void aFailingHookStopsItsStepAndWhatAHookWritesIsNotTheAgents() {
        Consumer<String> configure = hooks -> box.outside()
                .write("home/.config/ait/config.toml", "[worktree]\ndir = '~/trees/{repo}'\n[hooks]\n" + hooks);
        configure.accept("post_create = ['echo no network; exit 3']");
        repo.ait("run", "--", "touch", "a").refused("no network", "status 3");
        assertThat(repo.git("worktree", "list").lines()).hasSize(1);

        configure.accept(
                "post_create = ['echo generated > lock.txt']\npre_commit = ['echo formatted > a']\npre_remove = ['false']\npre_merge = ['echo meddled > a']");
        Attempt attempt = repo.attempt("work", "echo raw > a");
        assertThat(attempt.workspace()).isEqualTo(box.home().resolve("trees/repo/work"));
        assertThat(repo.git("show", "ait/work:a")).isEqualTo("formatted");
        repo.ait("attempt", "discard").refused("pre_remove");
        repo.ait("attempt", "promote").refused("changed what it was to judge");
        repo.ait("attempt", "promote", "--no-verify").ok();
        assertThat(repo.ait("blame", "lock.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("unknown");
    }

    @Test
    void theConfigurationCanAdoptChangesAlwaysOrAfterAsking() {
        repo.commit(".ait.toml", "[worktree]\nadopt_changes = 'prompt'\n");
        repo.write("hello.txt", "mine\n");

        assertThat(repo.ait("run", "--", "cat", "hello.txt").as(RunResult.class).commandStdout())
                .isEqualTo("hello\n");
        new Tmux(repo)
                .enter("ait run --name asked -- cat hello.txt")
                .await("into the attempt?")
                .enter("y")
                .await("ait attempt promote asked");

        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");
        assertThat(repo.git("show", "ait/asked:hello.txt")).isEqualTo("mine");
        repo.ait("undo").ok();
        assertThat(repo.read("hello.txt")).isEqualTo("mine\n");
        assertThat(repo.show("asked").attempt().reportedStatus()).isEqualTo(ReportedStatus.FINISHED);
    }
}
