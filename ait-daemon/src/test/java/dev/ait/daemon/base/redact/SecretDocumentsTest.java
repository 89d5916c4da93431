package dev.ait.daemon.base.redact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretDocumentsTest {
    private final Redactor redactor = Redactor.of(Map.of(), List.of());

    @ParameterizedTest
    @ValueSource(
            strings = {"<server><password>%s</password></server>", "<add key=\"ClearTextPassword\" value=\"%s\" />"})
    void anXmlSettingIsRedactedUnlessItIsAPlaceholder(String setting) {
        assertThat(redactor.redact(setting.formatted("walrus"))).isEqualTo(setting.formatted(Redactor.MARK));
        assertThat(redactor.redact(setting.formatted("${env.PASS}"))).isEqualTo(setting.formatted("${env.PASS}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void onlyTheDataOfAKubernetesSecretIsRedacted(String lineEnd) {
        String documents = """
                kind: ConfigMap
                data:
                  colour: red
                ---
                data:
                  login: %1$s
                  file: |
                    %1$s
                  later: {{ .Values.later }}
                kind: Secret
                metadata:
                  name: shop
                """.replace("\n", lineEnd);

        assertThat(redactor.redact(documents.formatted("d2FscnVz"))).isEqualTo(documents.formatted(Redactor.MARK));
    }
}
