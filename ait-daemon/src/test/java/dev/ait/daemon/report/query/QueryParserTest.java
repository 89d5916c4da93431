package dev.ait.daemon.report.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryParserTest {
    @Test
    void blankMeansAll() {
        assertThat(QueryParser.parse(" \n", Instant.now())).isEqualTo(Filter.ALL);
    }

    @Test
    void notBindsTighterThanAndAndAndTighterThanOr() {
        assertThat(QueryParser.parse("id=\"a\" or Not id=\"b\" AND id=\"c\"", Instant.now()))
                .isEqualTo(QueryParser.parse("id=\"a\" OR ((NOT id=\"b\") AND id=\"c\")", Instant.now()));
    }

    @Test
    void readsEscapesAndKeepsOtherBackslashes() {
        assertThat(QueryParser.parse("title = \"\\n\\t\\\"\\\\\\x41\\xZ\\d\"", Instant.now()))
                .isEqualTo(Filter.equal("title", "\n\t\"\\A\\xZ\\d"));
    }

    /** The mark § stands where the caret must point. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            §titel = "a"                     | unknown field 'titel'
            title = §"a                      | this string has no closing quote
            title = §'a'                     | unexpected character
            title = §fix                     | expected text in double quotes for 'title'
            title =§                         | expected text in double quotes for 'title'
            title §"a"                       | expected an operator
            title ~ §NULL                    | NULL goes only with = and !=
            title IN ("a", §1)               | expected text in double quotes for 'title'
            title IN (§)                     | expected text in double quotes for 'title'
            title IN §"a"                    | expected '(' and a list of values
            title IN ("a"§                   | expected ',' or ')'
            (title = "a"§                    | expected AND, OR or ')'
            title = "a"§)                    | expected AND, OR or the end of the query
            title = "a" AND §OR              | expected a field name
            tags §< "a"                      | cannot use < on 'tags'
            observed.tests_run §~ 1          | cannot use ~ on 'observed.tests_run'
            observed.tests_run = §"1"        | expected a whole number for 'observed.tests_run'
            observed.lint_passed = §1        | expected TRUE or FALSE for 'observed.lint_passed'
            observed.tests_run > §99999999999999999999 | this number is too large
            """)
    void pointsAtTheMistake(String marked, String cause) {
        String query = marked.replace("§", "");
        assertThat(refusal(query)).hasMessage(cause + "\n  " + query + "\n  " + " ".repeat(marked.indexOf('§')) + "^");
    }

    @Test
    void showsOnlyTheSurroundingsOfAMistakeInALongQuery() {
        List<String> lines = refusal("id = \"a\" OR\n".repeat(99) + "? " + "x".repeat(999))
                .getMessage()
                .lines()
                .toList();
        assertThat(lines).hasSize(3).allMatch(line -> line.length() < 80);
        assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('?'));
    }

    @Test
    void countsWideCharactersTwice() {
        assertThat(refusal("id = \"漢字\" x").getMessage()).endsWith("\n  " + " ".repeat(12) + "^");
    }

    @ParameterizedTest
    @CsvSource({
        "titel,title",
        "Status,status",
        "model,agent.model",
        "tool_call,observed.tool_calls",
        "commit,commit_oid"
    })
    void suggestsTheNearestField(String typed, String meant) {
        assertThat(refusal(typed + " = 1").hints()).containsExactly("did you mean '" + meant + "'?");
    }

    @Test
    void refusesWhatPassesALimit() {
        assertThat(refusal(" ".repeat(1_000_000))).hasMessageContaining("65536 characters");
        assertThat(refusal("(".repeat(60_000))).hasMessageContaining("50 deep");
        assertThat(refusal("NOT ".repeat(51) + "id = NULL")).hasMessageContaining("50 deep");
        assertThat(refusal("id = NULL OR ".repeat(250) + "id = NULL")).hasMessageContaining("250 comparisons");
        assertThat(refusal("id IN (" + "\"\",".repeat(900) + "\"\")")).hasMessageContaining("900 values");
    }

    private static AitException refusal(String query) {
        AitException error = catchThrowableOfType(AitException.class, () -> QueryParser.parse(query, Instant.now()));
        assertThat(error.code()).isEqualTo(ErrorCode.USAGE);
        return error;
    }
}
