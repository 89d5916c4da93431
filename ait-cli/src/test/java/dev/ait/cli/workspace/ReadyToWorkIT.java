package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Await;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.schema.result.ReportedStatus;
import dev.ait.schema.result.RunResult;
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
    void aFailingHookShowsItsOutputAndNoVerifySkipsIt() {
        repo.attempt("work", "echo raw > a");
        box.outside().write("home/.config/ait/config.toml", "[hooks]\npre_merge = ['echo no network; exit 3']");

        repo.ait("attempt", "promote").refused("no network", "status 3");
        repo.ait("attempt", "promote", "--no-verify").ok();

        assertThat(repo.read("a")).isEqualTo("raw\n");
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
                .await("ait promote asked");

        assertThat(repo.read("hello.txt")).isEqualTo("hello\n");
        assertThat(repo.git("show", "ait/asked:hello.txt")).isEqualTo("mine");
        repo.ait("undo").ok();
        assertThat(repo.read("hello.txt")).isEqualTo("mine\n");
        assertThat(repo.show("asked").attempt().reportedStatus()).isEqualTo(ReportedStatus.FINISHED);
    }
}
