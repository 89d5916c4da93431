package dev.ait.daemon.attempt.hosted;

import static dev.ait.daemon.support.TestRepo.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.attempt.SwitchTargets;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.ErrorCode;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class StartingPointsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @BeforeEach
    void addRemote() {
        repo.outside.sh("git clone -q repo origin; cd origin; git switch -qc team/colleague; echo c > c; git add c;"
                + " git commit -qm Colleague; git switch -q --detach; cd ../repo; git remote add origin ../origin");
    }

    @Test
    void workOnARemoteBranchLandsOnALocalOneThatFollowsIt() {
        String main = repo.checkout.head();
        SwitchTargets.Place place =
                repo.services().places.open(repo.caller(), from("team/colleague"), null, null, false);
        repo.worktree(place.attempt()).commit("mine", "mine\n");

        repo.promote(place.attempt());

        assertThat(repo.checkout.git("log", "--format=%s", "main..team/colleague"))
                .isEqualTo("Write mine\nColleague");
        assertThat(repo.checkout.git("rev-parse", "--abbrev-ref", "team/colleague@{u}"))
                .isEqualTo("origin/team/colleague");
        assertThat(repo.checkout.head()).isEqualTo(main);
        assertThat(repo.checkout.git("for-each-ref", "refs/ait/fetched")).isEmpty();
    }

    @Test
    void switchFindsAFetchedBranchAndReturnsToItsAttempt() {
        SwitchTargets places = repo.services().places;
        assertRefused(ErrorCode.NOT_FOUND, () -> places.findOrOpen(repo.caller(), "team/colleague"));
        repo.checkout.git("fetch", "-q");

        SwitchTargets.Place first = places.findOrOpen(repo.caller(), "team/colleague");

        assertThat(first.isNew()).isTrue();
        assertThat(first.path().resolve("c")).exists();
        assertThat(Stream.of("team/colleague", "origin/team/colleague")
                        .map(name -> places.findOrOpen(repo.caller(), name).path()))
                .containsOnly(first.path());
    }

    @Test
    void aBranchThatIsMissingOrOnTwoRemotesIsRefusedAndNothingIsMade() {
        repo.checkout.sh("git remote add second ../origin; git remote add gone ../nowhere");

        assertRefused(
                ErrorCode.AMBIGUOUS, () -> from("team/colleague"), "origin/team/colleague", "second/team/colleague");
        assertRefused(ErrorCode.NOT_FOUND, () -> from("team/coleague"), "did you mean 'team/colleague'");
        assertRefused(ErrorCode.USAGE, () -> from("--upload-pack=x"));

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("cannot fetch from gone"));
        assertThat(repo.checkout.git("branch", "--format=%(refname:short)")).isEqualTo("main");
        assertThat(from("second/team/colleague").target()).isEqualTo("team/colleague");
    }

    private StartingPoint from(String branch) {
        return new StartingPoints(repo.services().repo, repo.caller())
                .resolve(new StartingPoints.Choice(branch, null, null))
                .orElseThrow();
    }
}
