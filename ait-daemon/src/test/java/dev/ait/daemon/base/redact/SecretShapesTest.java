package dev.ait.daemon.base.redact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretShapesTest {
    private static final Map<String, String> ALPHABETS = Map.of(
            "a", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789",
            "U", "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
            "h", "0123456789abcdef");

    private final Redactor redactor = Redactor.of(Map.of(), List.of());
    private final Random random = new Random(7);

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "token-examples.tsv", delimiter = '\t')
    void redactsTheWholeTokenAndNotItsPrefixAlone(String provider, String prefix, String rest) {
        String token = Pattern.compile("<(.)(\\d+)>").matcher(prefix + rest).replaceAll(part -> {
            String alphabet = ALPHABETS.get(part.group(1));
            return random.ints(Integer.parseInt(part.group(2)), 0, alphabet.length())
                    .mapToObj(i -> alphabet.substring(i, i + 1))
                    .collect(Collectors.joining());
        });
        String mention = "a word with " + prefix + "example in it";

        assertThat(redactor.redact("try " + token + " now")).as(provider).isEqualTo("try [REDACTED] now");
        assertThat(redactor.redact(mention)).isEqualTo(mention);
    }

    @ParameterizedTest
    @ValueSource(strings = {"algoliaAdminKey = '%s'", "datadog.app.key: %s", "{\"new_relic_key\": \"%s\"}"})
    void aKeyWithoutAFormIsKnownByItsProvidersName(String assignment) {
        assertThat(redactor.redact(assignment.formatted("0123456789abcdef".repeat(2))))
                .isEqualTo(assignment.formatted(Redactor.MARK));
        assertThat(redactor.redact(assignment.formatted("ordinary"))).isEqualTo(assignment.formatted("ordinary"));
    }
}
