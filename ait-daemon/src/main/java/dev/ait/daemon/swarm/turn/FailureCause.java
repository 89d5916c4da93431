package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.base.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds why an agent failed in what it said last, and whether trying again later may help. */
final class FailureCause {
    private static final int LINES_READ = 20;
    private static final int MAX_CHARS = 300;
    private static final Pattern ERROR = Pattern.compile("(?i)error|fatal|fail|denied|invalid|limit|quota|overloaded");
    private static final Pattern STACK_FRAME = Pattern.compile("at .*|hint: .*|File \".*|[\\p{Punct}\\s]*");

    private static final Pattern OVERLOAD = Pattern.compile(
            "(?i)rate.?limit|too many requests|overloaded|usage limit|hit your limit|high demand|at capacity|resource.?exhausted"
                    + "|service.?unavailable|\\b(error|status|code|http)\\b.{0,40}\\b(429|50[0234]|529)\\b");

    private static final Pattern NO_CREDIT = Pattern.compile("(?i)insufficient.quota|credit balance");

    private FailureCause() {}

    /** The last line that reads like an error, or else the last line. Empty if the agent said nothing. */
    static Optional<String> in(String output) {
        List<String> lines = new ArrayList<>(output.lines()
                .map(String::strip)
                .filter(line -> !STACK_FRAME.matcher(line).matches())
                .toList());
        Collections.reverse(lines);
        return Stream.of(OVERLOAD, ERROR)
                .flatMap(kind -> lines.stream().limit(LINES_READ).filter(kind.asPredicate()))
                .findFirst()
                .or(() -> lines.stream().findFirst())
                .map(line -> Texts.clip(line, MAX_CHARS));
    }

    static boolean isOverload(String cause) {
        return OVERLOAD.matcher(cause).find() && !NO_CREDIT.matcher(cause).find();
    }
}
