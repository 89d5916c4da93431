package dev.ait.cli.render;

import dev.ait.schema.ByteStrings;
import org.jspecify.annotations.Nullable;

/** Text with an ANSI style. Control characters in the text are made visible, so the terminal never interprets them. */
public record StyledText(String text, String code) {
    private static final int CONTROL_PICTURES = 0x2400;
    private static final int REPLACEMENT = 0xfffd;

    public static StyledText of(@Nullable Object value) {
        return value instanceof StyledText styled ? styled : new StyledText(value == null ? "" : value.toString(), "");
    }

    public static StyledText bold(String text) {
        return new StyledText(text, "1");
    }

    public static StyledText dim(String text) {
        return new StyledText(text, "2");
    }

    public static StyledText red(String text) {
        return new StyledText(text, "31");
    }

    public static StyledText green(String text) {
        return new StyledText(text, "32");
    }

    public static StyledText yellow(String text) {
        return new StyledText(text, "33");
    }

    public static StyledText cyan(String text) {
        return new StyledText(text, "36");
    }

    String render(boolean colour) {
        String safe = sanitise(text);
        return colour && !code.isEmpty() && !safe.isEmpty() ? "\033[" + code + "m" + safe + "\033[0m" : safe;
    }

    /** Replaces control characters, except line feeds and tabs, with visible ones. */
    static String sanitise(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) >= 0x7f) {
                StringBuilder safe = new StringBuilder();
                text.codePoints().map(StyledText::visible).forEach(safe::appendCodePoint);
                return safe.toString();
            }
        }
        return text;
    }

    private static int visible(int c) {
        if (c < ' ') {
            return c == '\n' || c == '\t' ? c : CONTROL_PICTURES + c;
        }
        boolean reordersText = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
        return Character.isISOControl(c) || reordersText || ByteStrings.isRawByte(c) ? REPLACEMENT : c;
    }
}
