package dev.ait.daemon.agent.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.agent.adapter.AgentArguments;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.support.TestRepo;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GeminiTrustTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Path checkout = repo.checkout.path();
    private final Path parent = Disk.parent(checkout);
    private Path worktree;

    @BeforeEach
    void openAttempt() {
        worktree = repo.attempt("work", "echo x > x.txt").workspace();
    }

    @Test
    void aTrustedCheckoutAddsTheWorktreeAndKeepsOtherRules() {
        String rules = "// mine\n{'/other': 'DO_NOT_TRUST', '%s/sub': 'TRUST_PARENT'}".formatted(checkout);
        String corrected =
                "{'/other':'DO_NOT_TRUST','%s/sub':'TRUST_PARENT','%s':'TRUST_FOLDER'}".formatted(checkout, worktree);

        assertThat(rulesOfRun(checkout, rules)).contains(corrected);
        assertThat(rulesOfRun(worktree, rules)).contains(corrected);
    }

    @Test
    void aDistrustedCheckoutRemovesTheRuleThatWouldTrustTheWorktree() {
        String rules = "{'%s': 'TRUST_FOLDER', '%s': 'DO_NOT_TRUST'}".formatted(parent, checkout);
        String corrected = "{'%s':'DO_NOT_TRUST','%s':'DO_NOT_TRUST'}".formatted(checkout, worktree);

        assertThat(rulesOfRun(checkout, rules)).contains(corrected);
        assertThat(rulesOfRun(worktree, rules)).contains(corrected);
    }

    @Test
    void aCheckoutWithNoRuleLeavesTheWorktreeWithNone() {
        assertThat(rulesOfRun(checkout, "{'%s': 'TRUST_FOLDER'}".formatted(worktree.getParent())))
                .contains("{}");
    }

    @Test
    void theUsersFileServesIfItIsRightOrInvalidOrNamesTheWorktree() {
        assertThat(List.of(
                        "{}",
                        "{'%s': 'TRUST_PARENT'}".formatted(checkout),
                        "{'%s': 'TRUST_FOLDER', '/other': 'MAYBE'}".formatted(checkout),
                        "{'%s': 'TRUST_FOLDER'".formatted(checkout),
                        "{'%s': 'TRUST_FOLDER', '%s': 'DO_NOT_TRUST'}".formatted(checkout, worktree)))
                .allSatisfy(rules -> assertThat(rulesOfRun(checkout, rules)).isEmpty());
    }

    /** The copy that a run started from {@code origin} gets. Single quotes stand for JSON's double ones. */
    private Optional<String> rulesOfRun(Path origin, String usersRules) {
        repo.outside.write("home/.gemini/trustedFolders.json", usersRules.replace('\'', '"'));
        GeminiAdapter gemini = new GeminiAdapter();
        AgentLaunch launch = new AgentLaunch(
                repo.caller(),
                repo.services().repo.layout(),
                gemini,
                "gemini",
                AgentArguments.parse(gemini.grammar(), List.of()),
                new AgentLaunch.Site("id", origin, worktree, worktree, null));
        GeminiTrust.carryOver(launch);
        return launch.variable(GeminiTrust.RULES_VARIABLE)
                .flatMap(file -> Disk.read(Path.of(file)))
                .map(json -> json.replace('"', '\''));
    }
}
