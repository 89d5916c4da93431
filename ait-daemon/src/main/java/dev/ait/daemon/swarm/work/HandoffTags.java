package dev.ait.daemon.swarm.work;

import dev.ait.daemon.base.Texts;
import dev.ait.schema.result.ReviewRound;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses the tags in hand-off notes and agents' answers. A tag counts only at the start of a line, outside code blocks.
 */
final class HandoffTags {
    private static final Pattern TAG =
            Pattern.compile(" {0,3}(?:#+ )?[*_`]{0,2}\\[(REVIEW|REVISE|APPROVED)][*_`]{0,2}:?(.*)");
    private static final int MAX_TEXT = 12_000;

    /** {@code text} runs from the tag to the end. */
    private record Tagged(String tag, String text) {}

    record Decision(ReviewRound.Verdict verdict, String feedback) {}

    private HandoffTags() {}

    static Optional<String> request(String text) {
        return find(text).stream()
                .filter(found -> found.tag().equals("REVIEW"))
                .map(Tagged::text)
                .findFirst();
    }

    /** Returns empty if the text has no verdict. Text with both verdicts is UNCLEAR. */
    static Optional<Decision> verdict(String text) {
        List<Tagged> verdicts = find(text).stream()
                .filter(found -> !found.tag().equals("REVIEW"))
                .toList();
        if (verdicts.isEmpty()) {
            return Optional.empty();
        }
        Tagged first = verdicts.get(0);
        if (verdicts.stream().anyMatch(other -> !other.tag().equals(first.tag()))) {
            return Optional.of(
                    new Decision(ReviewRound.Verdict.UNCLEAR, "the checker both approved and asked for changes"));
        }
        ReviewRound.Verdict verdict = ReviewRound.Verdict.valueOf(first.tag());
        // If nothing follows [REVISE], the feedback is the text before it.
        boolean bare = first.text().isEmpty() && verdict == ReviewRound.Verdict.REVISE;
        return Optional.of(new Decision(
                verdict, bare ? Texts.clip(text.replace("[REVISE]", "").strip(), MAX_TEXT) : first.text()));
    }

    private static List<Tagged> find(String text) {
        List<String> lines = text.lines().toList();
        List<Tagged> found = new ArrayList<>();
        boolean fenced = false;
        for (int i = 0; i < lines.size(); i++) {
            fenced ^= lines.get(i).stripLeading().startsWith("```");
            Matcher tag = TAG.matcher(lines.get(i));
            if (!fenced && tag.matches()) {
                String rest = tag.group(2) + "\n" + String.join("\n", lines.subList(i + 1, lines.size()));
                found.add(new Tagged(tag.group(1), Texts.clip(rest.strip(), MAX_TEXT)));
            }
        }
        return found;
    }
}
