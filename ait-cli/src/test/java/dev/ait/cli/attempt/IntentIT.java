package dev.ait.cli.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.RawConnection;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.Attempt;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Intents, attempts made by hand, and how commands name and list them. */
class IntentIT {
    @RegisterExtension
    final Sandbox box = new Sandbox();

    final Shell repo = box.repo();

    @Test
    void theManualFlowFromIntentToPromotion() {
        String intent = repo.ait("intent", "new", "Fix auth expiry", "--kind", "bugfix", "--tag", "auth")
                .json()
                .get("intent_id")
                .asText();
        JsonNode created =
                repo.ait("attempt", "new", intent, "--agent-id", "cli:human").json();
        String id = created.get("attempt_id").asText();
        assertThat(created.get("base_ref_oid").asText()).isEqualTo(repo.head());
        assertThat(status(intent)).isEqualTo("open");
        repo.ait("attempt", "commit", id, "-m", "Nothing").refused("nothing to commit");

        repo.in(created.get("workspace_ref").asText()).write("auth.txt", "fixed\n");
        CommandResult committed =
                repo.ait("attempt", "commit", id, "-m", "# Fix it").ok();
        repo.ait("attempt", "promote", id, "--to", "refs/heads/main").ok();

        assertThat(committed.json().at("/attempt/verified_status").asText()).isEqualTo("succeeded");
        assertThat(committed.out())
                .doesNotContain(created.get("ownership_token").asText());
        assertThat(repo.git("log", "-1", "--format=%s")).isEqualTo("# Fix it");
        assertThat(status(intent)).isEqualTo("finished");
        assertThat(repo.ait("intent", "show", intent)
                        .json()
                        .at("/attempts/0/id")
                        .asText())
                .isEqualTo(id);
        assertThat(repo.ait("blame", "auth.txt", "--json")
                        .json()
                        .at("/lines/0/origin")
                        .asText())
                .isEqualTo("human");
        assertThat(repo.ait("intent", "list", "--tag", "auth", "--kind", "bugfix", "--format", "jsonl")
                        .text()
                        .lines())
                .hasSize(1);
        assertThat(repo.ait("intent", "list", "--status", "open", "--format", "jsonl")
                        .text())
                .isEmpty();
    }

    @Test
    void aWithdrawnIntentTakesNoMoreWork() {
        Attempt first = repo.attempt("first", "touch a");
        Attempt second = repo.attempt("second", "touch b");

        repo.ait("intent", "supersede", first.intentId(), "--by", first.intentId())
                .refused("itself");
        repo.ait("intent", "supersede", first.intentId(), "--by", second.intentId())
                .ok();
        repo.ait("intent", "abandon", "second").ok();

        assertThat(List.of(status(first.intentId()), status(second.intentId())))
                .containsExactly("superseded", "abandoned");
        repo.ait("attempt", "new", first.intentId()).refused("superseded");
        repo.ait("attempt", "promote", "second").refused("abandoned");
        assertThat(second.workspace().resolve("b")).exists();
    }

    @Test
    void attemptsAreNamedByNameIdOrPlace() {
        repo.ait("attempt", "show").refused("no open attempt");
        Attempt one = repo.attempt("one", "touch a");
        assertThat(selected(repo)).isEqualTo("one");
        Attempt two = repo.attempt("two", "touch b; exit 1");

        repo.ait("attempt", "show").refused("several attempts are open: two, one");
        repo.ait("attempt", "show", "@").refused("not in an attempt");
        repo.ait("attempt", "show", one.id().substring(0, 4)).refused("fits several");
        repo.ait("attempt", "show", "%%%%").refused("there is no attempt");
        repo.ait("run", "--name", "ONE", "--", "true").refused("is taken");
        assertThat(selected(repo, one.id().substring(16).toLowerCase(Locale.ROOT)))
                .isEqualTo("one");
        assertThat(selected(repo.in(one.workspace().resolve("sub")))).isEqualTo("one");
        assertThat(selected(repo.in(two.workspace()), "@")).isEqualTo("two");
        assertThat(selected(repo.in(two.workspace()), "-")).isEqualTo("one");
        assertThat(repo.ait("attempt", "list", "--verified-status", "failed", "--json")
                        .json()
                        .findValuesAsText("name"))
                .containsExactly("two");
        assertThat(repo.ait("--no-hints", "attempt", "list", "--limit", "1", "--offset", "1", "--json")
                        .json()
                        .findValuesAsText("name"))
                .containsExactly("one");
        assertThat(repo.ait("attempt", "list", "--json").json().findValuesAsText("name"))
                .as("options do not linger")
                .containsExactly("two", "one");
        assertThat(repo.ait("query", "--on", "intent", "files_changed = \"a\"", "--json")
                        .json()
                        .findValuesAsText("title"))
                .containsExactly("Try one");
    }

    @Test
    void aNearMissIsAnsweredWithWhatWasMeant() {
        repo.attempt("add-alpha", "echo a > a");
        repo.attempt("broken", "echo b > b; exit 1");
        RawConnection.newAttempt(repo, "unstarted");

        assertThat(repo.ait("show", "latest").exits(0).out())
                .isEqualTo(repo.ait("attempt", "show", "latest").exits(0).out());
        assertThat(repo.ait("--help").exits(0).out())
                .containsSubsequence("Every day:", "promote", "Set up:", "AIT_DISABLE=1");
        assertThat(repo.ait("lsit").exits(2).err()).contains("did you mean 'ait list'?");
        assertThat(repo.ait("merge").exits(2).err()).containsSubsequence("'ait promote'", "'ait swarm merge'");
        repo.ait("attempt", "show", "add-alph").refused("did you mean 'add-alpha'?");
        assertThat(repo.ait("attempt", "mark", "broken").exits(2).err()).contains("the text is missing");
        assertThat(repo.ait("attempt", "rename", "broken").exits(2).err()).contains("its new name is missing");
        assertThat(repo.ait("attempt", "diff", "broken", "--stat", "--name-only")
                        .exits(2)
                        .err())
                .contains("exclude each other");
        assertThat(repo.ait("query", "--sort", "cost:down").exits(2).err()).contains("asc or desc");
        assertThat(repo.ait("query", "status = \"failed\"").ok().err())
                .contains("status is never 'failed'", "did you mean verified_status?");
        assertThat(repo.ait("query", "verified_status = \"failed\"").ok().err()).isEmpty();
        Map.of("failed", "broken", "created", "unstarted", "succeeded", "add-alpha")
                .forEach((status, name) -> assertThat(repo.ait("attempt", "list", "--status", status, "--json")
                                .as(Attempt[].class))
                        .extracting(Attempt::name)
                        .containsExactly(name));
    }

    @Test
    void mistakesGetStatusTwoAndUsersTextStaysText() {
        assertThat(repo.ait("atempt").exits(2).err()).contains("did you mean 'ait attempt'?");
        assertThat(repo.ait("attempt", "list", "--limt", "1").exits(2).err()).contains("did you mean --limit?");
        assertThat(repo.ait("query", "title = ").exits(2).err())
                .contains("title = \n")
                .contains("^");
        repo.ait("intent", "new", " ").exits(2);
        repo.ait("run").exits(2);

        String title = "@hello.txt ${HOME} '); DROP TABLE intent; -- \033[2J 日本語";
        repo.sh("ait intent new \"$(printf '%s\\033[2J \\346\\227\\245\\346\\234\\254\\350\\252\\236' "
                        + Texts.shellWord(title.substring(0, title.indexOf('\033'))) + ")\"")
                .ok();
        assertThat(repo.ait("intent", "list", "--json").json().at("/0/title").asText())
                .isEqualTo(title);
        assertThat(repo.ait("intent", "list").text()).contains("␛[2J 日本語").doesNotContain("\033");
    }

    private String status(String intent) {
        return repo.ait("intent", "show", intent).json().at("/intent/status").asText();
    }

    private static String selected(Shell shell, String... selector) {
        return shell.sh("ait attempt show " + String.join(" ", selector))
                .json()
                .at("/attempt/name")
                .asText();
    }
}
