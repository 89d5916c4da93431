package dev.ait.daemon.workspace;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.text.Normalizer;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Validates and generates attempt names. A name is also the worktree's directory name and the end of the branch name.
 */
public final class AttemptNames {
    public static final String BRANCH_PREFIX = "ait/";
    public static final String PREFIX_TAKEN =
            "a branch is named ait, so git cannot make the branches ait/NAME that attempts need";
    public static final String FREE_PREFIX = "rename it: git branch -m ait ait-work";

    /** Selects the newest attempt, so ait never gives this name by itself. */
    public static final String LATEST = "latest";

    private static final int MAX_LENGTH = 60;
    private static final int SLUG_LENGTH = 40;
    private static final Pattern VALID = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}\\p{M}._-]*");
    private static final Pattern LATIN_ACCENTS = Pattern.compile("(?<=[a-z])\\p{M}+");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}\\p{M}]*");

    private static final int TRIED_IN_ORDER = 8;

    private AttemptNames() {}

    public static boolean isPrefixTaken(Git git) {
        return git.refs().branchTip("ait").isPresent();
    }

    public static String requireValid(String name) {
        if (Redactor.hasToken(name)) {
            throw new AitException(
                            ErrorCode.USAGE, "that name looks like a secret token, and would become a branch's name")
                    .hint("choose another, such as fix-auth-expiry");
        }
        if (name.length() > MAX_LENGTH || !VALID.matcher(name).matches() || !Refs.isValidBranchName(name)) {
            throw new AitException(ErrorCode.USAGE, "'%s' cannot be an attempt's name".formatted(Texts.clip(name, 80)))
                    .hint("use up to %d letters, digits, dots, dashes and underscores, as in fix-auth-expiry"
                            .formatted(MAX_LENGTH));
        }
        return name;
    }

    /** The title's first words, joined by dashes. */
    public static String slug(String title) {
        String decomposed = Normalizer.normalize(Texts.clip(title, 200).toLowerCase(Locale.ROOT), Normalizer.Form.NFD);
        String plain = Normalizer.normalize(LATIN_ACCENTS.matcher(decomposed).replaceAll(""), Normalizer.Form.NFC);
        StringBuilder slug = new StringBuilder();
        for (Matcher words = WORD.matcher(plain.replace("'", "")); words.find(); ) {
            if (slug.isEmpty()) {
                words.group().codePoints().limit(SLUG_LENGTH).forEach(slug::appendCodePoint);
            } else if (slug.length() + words.group().length() < SLUG_LENGTH) {
                slug.append('-').append(words.group());
            } else {
                break;
            }
        }
        return slug.isEmpty() ? "attempt" : slug.toString();
    }

    /**
     * Returns the stem if it is free, otherwise the stem with a free number added. The first few numbers are tried in
     * order. Beyond them a binary search finds a free number that follows a used one, so that the thousandth attempt
     * with a name is as quick to create as the first.
     */
    public static String firstFree(String stem, Predicate<String> taken) {
        IntFunction<String> numbered = number -> number == 1 ? stem : stem + "-" + number;
        int low = 0;
        int high = 1;
        while (taken.test(numbered.apply(high))) {
            low = high;
            high = high < TRIED_IN_ORDER ? high + 1 : high * 2;
        }
        while (high - low > 1) {
            int middle = low + (high - low) / 2;
            if (taken.test(numbered.apply(middle))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return numbered.apply(high);
    }
}
