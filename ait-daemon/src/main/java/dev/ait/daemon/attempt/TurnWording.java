package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Texts;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes a short description of a change from a prompt or an answer. The rules know English; other text stays as it is. */
final class TurnWording {
    private static final int LONG_LINE = 72;
    private static final Pattern LEAD_IN = Pattern.compile(
            "(?i)^(?:(?:ok|okay|yes|yeah|sure|great|good|nice|thanks|hi|hey|next)[,.!:]+\\s*|(?:ok|okay|yes|now|then|also|and|please"
                    + "|(?:can|could|would|will) you|let['’]?s|i (?:want|need) you to|i['’]d like you to|go ahead and)[,\\s]+){1,8}");
    private static final Pattern SENTENCE_END = Pattern.compile("(?<=[\\p{L}\\p{N}`)]{3})[.?!]\\s");
    private static final Pattern REPORT = Pattern.compile(
            "(?i)^(?:done\\W+)?(?:i(?:['’]ve| have)? )?((?:\\p{L}{2,}ed|made|wrote|rewrote|built|split) .*?)(?:[.:!](?:\\s.*)?)?$");
    private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}\\p{N}]+");

    /** A prompt of only these words refers to something that was said before. */
    private static final Set<String> EMPTY_WORDS = Set.of("""
            a again ahead all and apply approve approved b both c change changes continue do fine first fix for go good great
            implement issue issues it just last lgtm looks make me now of ok okay on one option plan please proceed second so
            sounds suggestion suggestions sure thank thanks that the them then these third this those to too try two with y yeah
            yep yes you your""".split("\\s+"));

    private TurnWording() {}

    /** The request in a prompt's first line, without polite openings. Empty if it says nothing by itself. */
    static Optional<String> ofPrompt(String prompt) {
        String line = Texts.firstLine(prompt);
        // Slash commands, and the tagged messages that an agent sends to itself.
        if (line.matches("/[\\w:-]+(\\s.*)?|<[\\w-]+>.*")) {
            return Optional.empty();
        }
        String request = LEAD_IN.matcher(line).replaceFirst("");
        if (request.length() > LONG_LINE) {
            request = SENTENCE_END.split(request, 2)[0];
        }
        boolean saysNothing = NOT_A_WORD
                .splitAsStream(request.toLowerCase(Locale.ROOT))
                .allMatch(word -> word.matches("[0-9]?") || EMPTY_WORDS.contains(word));
        if (saysNothing) {
            return Optional.empty();
        }
        return Optional.of(
                line.startsWith(request) ? request : capitalise(request.replaceFirst("(?i)(,? please)?[.?!]?$", "")));
    }

    /** The first sentence of an answer, if it is short and reports a change, as in "I added a cache". */
    static Optional<String> ofAnswer(String answer) {
        Matcher report =
                REPORT.matcher(Texts.clip(Texts.firstLine(answer), 1000).replace("**", ""));
        return report.matches() && report.group(1).length() <= LONG_LINE
                ? ofPrompt(capitalise(report.group(1)))
                : Optional.empty();
    }

    private static String capitalise(String text) {
        return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }
}
