package dev.ait.daemon.base.redact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.TestRepo;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EnvFileSecretsTest {
    @RegisterExtension
    final TestRepo repo = new TestRepo();

    @RegisterExtension
    final TestRepo other = new TestRepo();

    @Test
    void twoRepositoriesInOneProcessDoNotShareSecrets() {
        repo.services().repo.envFiles().watch(repo.checkout.write("sub/.env", "API_TOKEN=firstvalue\n"));
        other.checkout.write(".env", "API_TOKEN=secondvalue\n");
        String text = "firstvalue secondvalue";

        assertThat(repo.services().repo.redactor(repo.caller()).redact(text)).isEqualTo("[REDACTED] secondvalue");
        assertThat(other.services().repo.redactor(other.caller()).redact(text)).isEqualTo("firstvalue [REDACTED]");
    }

    @Test
    void findsSecretsByNameByFormAndInUrlsButNotSettings() {
        repo.checkout.write(".env", """
                export DB_PASSWORD="two words"
                SALT=a1b2c3d4e5f6 # generated
                DATABASE=postgres://app:pass-w0rd@localhost/app
                TOKEN_FILE=/run/secrets/token
                MODE=development
                """);

        assertThat(open().secrets()).containsExactly("two words", "a1b2c3d4e5f6", "pass-w0rd");
    }

    @Test
    void anOldValueStaysSecretAfterTheFileChanges() {
        EnvFileSecrets secrets = open();
        repo.checkout.write(".env", "API_TOKEN=oldvalue\n");
        secrets.secrets();

        repo.checkout.write(".env", "API_TOKEN=newervalue\n");

        assertThat(secrets.secrets()).containsExactly("oldvalue", "newervalue");
    }

    @Test
    void aWatchedFileIsRememberedByItsPathAlone() {
        Path file = repo.checkout.write("sub/prod.env", "API_TOKEN=somevalue\n");

        open().watch(file);

        assertThat(open().secrets()).containsExactly("somevalue");
        assertThat(repo.outside.read("state/env-files")).isEqualTo(file.toString());
    }

    @Test
    void anExampleFileIsNotWatched() {
        EnvFileSecrets secrets = open();

        secrets.watch(repo.checkout.write(".env.example", "API_TOKEN=changeme\n"));

        assertThat(secrets.secrets()).isEmpty();
    }

    private EnvFileSecrets open() {
        return new EnvFileSecrets(repo.outside.path().resolve("state"), repo.checkout.path());
    }
}
