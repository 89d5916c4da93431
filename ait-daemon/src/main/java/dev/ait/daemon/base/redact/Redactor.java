package dev.ait.daemon.base.redact;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * Replaces secrets with {@link #MARK}. All text passes through here before it is stored. It runs in linear time on any
 * input.
 */
public final class Redactor {
    public static final String MARK = "[REDACTED]";

    /** A shorter value would turn up in ordinary text. */
    private static final int MIN_ENV_VALUE = 8;

    private final List<String> known;

    private Redactor(List<String> known) {
        this.known = known;
    }

    /** A redactor that also knows the values of the environment's secret-like variables, and these other secrets. */
    public static Redactor of(Map<String, String> env, List<String> secrets) {
        List<String> known = new ArrayList<>(secrets);
        env.forEach((name, raw) -> {
            String value = raw.strip();
            if (isSecretVariable(name, value)) {
                known.add(value);
            }
        });
        return new Redactor(known);
    }

    /** Whether the text holds something in the form of a provider's token. */
    public static boolean hasToken(String text) {
        return SecretShapes.hasToken(text);
    }

    static boolean isSecretVariable(String name, String value) {
        return value.length() >= MIN_ENV_VALUE && SecretNames.isVariable(name) && !SecretNames.isSetting(value);
    }

    /** Replaces only the secrets that it was given, and nothing that merely looks like one. */
    public String redactKnown(String text) {
        String clean = text;
        for (String value : known) {
            clean = clean.replace(value, MARK);
        }
        return clean;
    }

    /** Every rule sees the original text, so that a match of one cannot hide a secret from another. */
    public String redact(String text) {
        BitSet secret = new BitSet();
        for (String value : known) {
            for (int at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length())) {
                secret.set(at, at + value.length());
            }
        }
        SecretShapes.mark(text, secret);
        PrivateKeys.mark(text, secret);
        SecretAssignments.mark(text, secret);
        SecretOptions.mark(text, secret);
        SecretDocuments.mark(text, secret);
        if (secret.isEmpty()) {
            return text;
        }
        StringBuilder clean = new StringBuilder(text.length());
        int copied = 0;
        for (int at = secret.nextSetBit(0); at >= 0; at = secret.nextSetBit(copied)) {
            clean.append(text, copied, at).append(MARK);
            copied = secret.nextClearBit(at);
        }
        return clean.append(text, copied, text.length()).toString();
    }
}
