package dev.ait.daemon.swarm.turn;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureCauseTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            API Error: Request rejected (429) · try later                  | true
            ERROR: exceeded retry limit, last status: 429 Too Many Requests | true
            API Error: 529 Overloaded                                       | true
            Error: RESOURCE_EXHAUSTED                                       | true
            Error: 429 insufficient_quota                                   | false
            API Error: 401 invalid key                                      | false
            SyntaxError in line 429                                         | false
            """)
    void findsTheErrorAmongOtherOutputAndKnowsAnOverload(String error, boolean overload) {
        String cause = FailureCause.in("Working\n" + error + "\n    at main (error.js:1)\n}\ntokens used\n")
                .orElseThrow();

        assertThat(cause).isEqualTo(error);
        assertThat(FailureCause.isOverload(cause)).isEqualTo(overload);
    }
}
