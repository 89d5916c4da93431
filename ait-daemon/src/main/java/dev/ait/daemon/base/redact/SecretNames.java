package dev.ait.daemon.base.redact;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides which names suggest a secret, and which values are never secret whatever their name. */
final class SecretNames {
    private static final Pattern ENDING = Pattern.compile("(?:password|passwd|passphrase|secret|token|credentials?"
            + "|[_.-](?:pass|pwd)|secret_key_base"
            + "|(?:api|access|account|auth|encryption|license|master|private|secret|signing)[_.-]?key)$");
    private static final int LONGEST_ENDING = 16;

    /** Providers whose keys have no form of their own, and are known only by the name that they are assigned to. */
    private static final Pattern PROVIDERS_KEY = Pattern.compile(
            "(?:adafruit|airtable|algolia|alibaba|asana|atlassian|beamer"
                    + "|bitbucket|bittrex|cloudflare|codecov|cohere|coinbase|confluen(?:t|ce)|contentful|datadog|deepseek|discord"
                    + "|droneci|dropbox|etsy|facebook|fastly|finicity|finnhub|flickr|freshbooks|gitter|gocardless|heroku|hubspot"
                    + "|intercom|jfrog|jira|kraken|kucoin|launchdarkly|linear|linkedin|looker|mailchimp|mailgun|mapbox|mattermost"
                    + "|meraki|messagebird|mistral|netlify|newrelic|nytimes|okta|plaid|privateai|rapidapi|sendbird|sentry|snyk"
                    + "|sonar|squarespace|sumo|telegram|together|travis|twitch|twitter|vercel|yandex|zendesk)[a-z]*(?:key|pat|auth|api)$");

    private static final Set<String> VARIABLE_WORDS =
            Set.of("password", "passwd", "passphrase", "secret", "token", "credential", "credentials", "apikey");
    private static final Set<String> VARIABLE_ENDINGS = Set.of("key", "pat", "auth");
    /** A variable whose name ends in one of these words describes a secret but does not hold it. */
    private static final Set<String> DESCRIPTIONS =
            Set.of("file", "path", "dir", "url", "uri", "endpoint", "name", "id", "type", "helper", "command", "store");

    private static final Set<String> SWITCHES = Set.of(
            "true",
            "false",
            "yes",
            "no",
            "on",
            "off",
            "enabled",
            "disabled",
            "required",
            "optional",
            "null",
            "none",
            "nil",
            "undefined");
    private static final Pattern PATH = Pattern.compile("(?:~|\\.{1,2})?/");
    private static final Pattern BASE64 = Pattern.compile("(?=[^A-Z]*+[A-Z])(?=[^0-9]*+[0-9])[A-Za-z0-9+/=]{40,}+");

    private SecretNames() {}

    /**
     * Whether a name in text suggests a secret: {@code apiKey}, {@code db.password}, {@code GITHUB_TOKEN}, but not
     * {@code max_tokens}.
     */
    static boolean isSecret(String name) {
        String ending = name.substring(Math.max(0, name.length() - LONGEST_ENDING));
        return ENDING.matcher(ending.toLowerCase(Locale.ROOT)).find();
    }

    /** Whether a name may be a key's, if its value looks generated: {@code SORT_KEY}, {@code algoliaAdminKey}. */
    static boolean mayBeKey(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return name.endsWith("_KEY")
                || (Stream.of("key", "pat", "auth", "api").anyMatch(lower::endsWith)
                        && PROVIDERS_KEY.matcher(lower.replaceAll("[^a-z]", "")).find());
    }

    /**
     * Whether an environment variable's name suggests a secret. This can accept more than {@link #isSecret}, because
     * only the variable's exact value is redacted.
     */
    static boolean isVariable(String name) {
        List<String> words = List.of(name.toLowerCase(Locale.ROOT).split("_", -1));
        String last = words.get(words.size() - 1);
        return isSecret(name)
                || VARIABLE_ENDINGS.contains(last)
                || (!DESCRIPTIONS.contains(last) && !Collections.disjoint(words, VARIABLE_WORDS));
    }

    /** Whether the value is a switch or a path. A base64 key can start with a slash too. */
    static boolean isSetting(String value) {
        return SWITCHES.contains(value.toLowerCase(Locale.ROOT))
                || (PATH.matcher(value).lookingAt() && !BASE64.matcher(value).matches());
    }
}
