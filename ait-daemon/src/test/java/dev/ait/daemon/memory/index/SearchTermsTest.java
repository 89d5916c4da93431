package dev.ait.daemon.memory.index;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SearchTermsTest {
    @Test
    void spellingsOfAnIdentifierGiveTheSameTerms() {
        assertThat(List.of(SearchTerms.query("TokenRefresher"), SearchTerms.query("token_refresher")))
                .containsOnly(List.of("token", "refresher", "tokenrefresher"));
    }

    @Test
    void wordsOfGrammarCountOnlyInAQueryWithNoOthers() {
        assertThat(SearchTerms.query("what is the quota")).containsExactly("quota");
        assertThat(SearchTerms.query("what is it")).containsExactly("what", "is", "it");
    }

    @Test
    void onlyTheFirst32DistinctTermsOfAQueryCount() {
        String query = IntStream.rangeClosed(1, 40).mapToObj(n -> n + " " + n).collect(Collectors.joining(" "));

        assertThat(SearchTerms.query(query)).hasSize(32).startsWith("1", "2").endsWith("32");
    }
}
