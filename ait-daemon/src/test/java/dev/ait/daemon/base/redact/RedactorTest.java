package dev.ait.daemon.base.redact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedactorTest {
    private static final String ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final String BEGIN = "-----BEGIN RSA " + "PRIVATE KEY-----";
    private static final String END = "-----END RSA " + "PRIVATE KEY-----";
    private static final List<String> ORDINARY = List.of(
            "Fix token expiry",
            "token = next_token()",
            "self.token = token",
            "connect(password=password, token=self.token)",
            "if token == \"eof\":",
            "def login(password: str, token: Optional[str]):",
            "token: string;",
            "let token: Vec<u8> = Token::new();",
            "api_key = os.environ[\"API_KEY\"]",
            "export API_KEY=$OTHER_KEY",
            "API_KEY=",
            "password: ${{ secrets.PASSWORD }}",
            "getpass(\"Password: \")",
            "\"max_tokens\": 1024000",
            "USE_TOKEN=true",
            "TOKEN=/run/secrets/token",
            "SORT_KEY = \"created_at\"",
            "Unexpected token: expected a name",
            "Use bearer authentication here",
            "Authorization: Bearer $TOKEN",
            "3f786850e387550fdab836ed7e6dc881de23001b",
            "01ARZ3NDEKTSV4RRFFQ69G5FAV",
            "123e4567-e89b-12d3-a456-426614174000",
            "src/task-admin-permissions-and-more-things/token.py:120:10",
            "ssh://git@example.com:22/a/b.git",
            "https://example.com:8080/@scope/name",
            "postgres://app:${PASSWORD}@db/app",
            "curl -sS localhost | docker run -u 1000:1000 -p 80:80 app",
            "curl -u \"$USER:$PASS\" -u ada localhost",
            "mysql -P 3306 -p app",
            "  --password PASSWORD  the password",
            "pass --token to sign in, or --password-stdin",
            "password: the user's own",
            "password: plain text password",
            "password = await prompt",
            "password = given or default",
            "REQUIRE_PASSWORD=false app serve");

    private final Redactor redactor = Redactor.of(Map.of(), List.of());
    private final Random random = new Random(7);

    @Test
    void leavesOrdinaryTextAlone() {
        assertThat(ORDINARY.stream().map(redactor::redact)).containsExactlyElementsOf(ORDINARY);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "API_KEY=«value» make",
                "export DB_PASSWORD=«a(b;c,d»",
                "PGPASSWORD='«two words»' psql",
                "{\"password\": \"«va\\\"lue»\", \"user\": \"me\"}",
                "{\\\"apiKey\\\":\\\"«value»\\\"}",
                "A=1\\nTOKEN=«value»\\nB=2",
                "config['secret'] = '«value»'",
                "token := \"«value»\"",
                "secret = \"«never closed»\nnext",
                "  password: «correcthorse»\n  user: me",
                "aws_secret_access_key = «wJalr/K7MDENG+bPxRfi»",
                "login --password=«hunter» --verbose",
                "Server=db;Password=«hunter»;Port=1",
                "https://example.com/?access_token=«abcdef»&page=2",
                "STRIPE_KEY=«a1b2c3d4e5f6g7h8i9»",
                "postgres://app:«p@ss»@db:5432/app",
                "https://«a1b2c3d4e5f6g7h8i9j0k1»@example.com/repo.git",
                "curl -H 'Authorization: Basic «dXNlcjpwYXNz»' localhost",
                "{\"authorization\": \"Bearer «abcdef»\"}",
                "x-api-key: «abc123def456»",
                "send Bearer «abc123def456ghi» along",
                "curl -u ada:«pw» localhost",
                "curl -sSuada:«p:w» localhost",
                "curl localhost \\\n  --proxy-user 'ada:«two words»'",
                "{\"command\":\"curl --user=\\\"ada:«pw»\\\" localhost\"}",
                "[\"curl\", \"-u\", \"ada:«pw»\"]",
                "curl -u «key123»: localhost",
                "http -a ada:«pw» localhost",
                "mysqldump -uroot -p«pw» app",
                "sshpass -p «pw» ssh -p 22 host",
                "docker login -u ada -p «pw» registry",
                "deploy --api-key «abc123» --force",
                "PASSWORD=«a b c»",
                "A=1\nexport SMTP_PASSWORD=«lord of the rings» # mail\nB=2",
                "A=1\\nDB_PASS=«a b c»\\nB=2",
                "Log in with PASSWORD=«correct horse» and fix the form",
                "Server=db;Password=«two words»;Port=1",
                "PASSWORD=«two words» USER=ada",
                "  password: «correct horse battery»\n  user: me",
                "db.password = «correct horse battery»",
                "PGPASSWORD=«value» psql app",
                "DB_PASSWORD=«value» serve --port 80"
            })
    void redactsWhatIsMarked(String sample) {
        assertThat(redactor.redact(sample.replaceAll("[«»]", ""))).isEqualTo(sample.replaceAll("«.*»", Redactor.MARK));
    }

    @Test
    void redactsPrivateKeysWholeOrCut() {
        for (String newline : List.of("\n", "\r\n", "\\n")) {
            String body = newline + chars(64) + newline + chars(64) + newline + chars(9);
            assertThat(redactor.redact("a " + BEGIN + body + newline + END + " z"))
                    .isEqualTo("a [REDACTED] z");
            assertThat(redactor.redact("a " + BEGIN + body + " (cut)")).isEqualTo("a [REDACTED] (cut)");
            assertThat(redactor.redact("(cut)" + body + newline + END + " z")).isEqualTo("(cut)[REDACTED] z");
        }
        String mention = "text.startsWith(\"" + BEGIN + "\")";
        assertThat(redactor.redact(mention)).isEqualTo(mention);
    }

    @Test
    void knowsTheEnvironmentsSecretsButNotItsSettings() {
        String slashed = "/A1" + chars(37);
        Redactor knowing = Redactor.of(
                Map.of(
                        "SERVICE_TOKEN_2", "plain words here",
                        "AWS_SECRET_ACCESS_KEY", slashed,
                        "SHORT_SECRET", "abc",
                        "USE_TOKEN", "disabled",
                        "APP_CREDENTIALS", "/etc/app/key.json",
                        "TOKEN_NAME", "deploy-token",
                        "GIT_AUTHOR_NAME", "Ada Lovelace"),
                List.of());
        String rest = " abc disabled /etc/app/key.json deploy-token Ada Lovelace";
        assertThat(knowing.redact("plain words here, " + slashed + rest)).isEqualTo("[REDACTED], [REDACTED]" + rest);
    }

    @Test
    void removesEveryTokenFromAnyOrdinaryTextAndNothingElse() {
        List<String> gaps = List.of("\n", "\n  ", "\n\"", "\n\\n", "\n\u001b[0m", "\nx=", "\n(");
        for (int round = 0; round < 300; round++) {
            StringBuilder text = new StringBuilder();
            StringBuilder expected = new StringBuilder();
            for (String token : tokens()) {
                String before = ORDINARY.get(random.nextInt(ORDINARY.size())) + gaps.get(random.nextInt(gaps.size()));
                text.append(before).append(token).append('\n');
                expected.append(before).append(Redactor.MARK).append('\n');
            }
            assertThat(redactor.redact(text.toString())).isEqualTo(expected.toString());
            assertThat(redactor.redact(expected.toString())).isEqualTo(expected.toString());
        }
    }

    /** At this size a quadratic rule would not finish, and a recursive one would overflow the stack. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "a",
                "=",
                " ",
                "eyJ",
                "-eyJ",
                "sk-",
                "token=",
                "token:",
                "token=\"\\",
                "TOKEN=$",
                "://a:",
                "bearer ",
                "A_KEY=",
                "curl -u ",
                "curl -u '",
                "curl -u-u",
                "mysql\n",
                "--token \"",
                "PASSWORD=a b ",
                "\npassword: a",
                BEGIN,
                END,
                BEGIN + "\nAAAA "
            })
    void getsThroughHostileText(String unit) {
        String text = unit.repeat(500_000 / unit.length()) + "\n\nAPI_KEY=value";
        assertThat(redactor.redact(text)).endsWith(Redactor.MARK);
    }

    private List<String> tokens() {
        return List.of(
                "sk-" + "ant-api03-" + chars(40) + "_-" + chars(40),
                "sk-" + "proj-" + chars(60),
                "sk-" + chars(48),
                "ghp" + "_" + chars(36),
                "github" + "_pat_" + chars(22) + "_" + chars(59),
                "glpat" + "-" + chars(20),
                "AKIA" + chars(16).toUpperCase(Locale.ROOT),
                "AIza" + chars(35),
                "ya29" + "." + chars(60),
                "xoxb" + "-1234567890-" + chars(24),
                "sk" + "_live_" + chars(24),
                "npm" + "_" + chars(36),
                "pypi" + "-AgE" + chars(70),
                "hf" + "_" + chars(34),
                "eyJ" + chars(20) + ".eyJ" + chars(40) + "." + chars(43));
    }

    private String chars(int count) {
        return random.ints(count, 0, ALPHANUMERIC.length())
                .mapToObj(i -> ALPHANUMERIC.substring(i, i + 1))
                .collect(Collectors.joining());
    }
}
