package dev.ait.daemon.attempt.gate;

import dev.ait.daemon.repo.git.content.ChosenHunks;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tests inside a Rust source file: its {@code #[cfg(test)]} modules, its {@code #[test]} functions and its examples. */
final class RustTests {
    private static final Pattern NOT_CODE = Pattern.compile(
            "//[^\\n]*|/\\*.*?\\*/|\\bb?r(#*)\".*?\"\\1|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:\\\\.[^']{0,8}|[^'\\\\])'",
            Pattern.DOTALL);
    private static final Pattern HEAD = Pattern.compile(
            "((?:#\\[(?:[^\\[\\]]++|\\[[^\\[\\]]*+])*+]\\s*+)++)(?:pub(?:\\([^)]*\\))?\\s+)?(?:async\\s+)?(mod|fn)\\s+(\\w+)");
    private static final Pattern TEST_MODULE = Pattern.compile("#\\[cfg\\((all\\()?test\\b");
    private static final Pattern TEST_FUNCTION = Pattern.compile("#\\[(\\w+::)*(test|rstest|test_case)\\b");
    private static final Pattern EXAMPLE =
            Pattern.compile("(?m)^[ \\t]*//[/!] ?```.*\\R(?:[ \\t]*//[/!](?! ?```).*\\R)*+[ \\t]*//[/!] ?```");

    private record Item(String name, int start, String text) {}

    private RustTests() {}

    /**
     * The attempt's source with the target's tests. Tests that it has added beside those stay, unless they could end the run.
     *
     * @param elsewhere the attempt's other changed source files, to which tests may have moved
     */
    static String withTargetTests(String target, String own, Supplier<List<String>> elsewhere) {
        String source = withTargetExamples(target, own, elsewhere);
        List<Item> missing = new ArrayList<>(items(target, true));
        StringBuilder result = new StringBuilder();
        int done = 0;
        for (Item item : items(source, true)) {
            Optional<Item> old = missing.stream()
                    .filter(other -> other.name().equals(item.name()))
                    .findFirst();
            old.ifPresent(missing::remove);
            result.append(source, done, item.start())
                    .append(old.filter(found -> !hasMoved(found, item.text(), elsewhere))
                            .map(Item::text)
                            .orElse(TestPaths.mayEndTheRun(item.text()) ? "" : item.text()));
            done = item.start() + item.text().length();
        }
        result.append(source, done, source.length());
        missing.stream()
                .filter(item -> !hasMoved(item, "", elsewhere))
                .forEach(item -> result.append('\n').append(item.text()).append('\n'));
        return result.toString();
    }

    /** An example of something that the file no longer defines goes with it. */
    private static String withTargetExamples(String target, String own, Supplier<List<String>> elsewhere) {
        Matcher example = EXAMPLE.matcher(target);
        List<String> needed = new ArrayList<>();
        while (example.find()) {
            String subject = target.substring(example.end())
                    .lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty() && !line.matches("(//|#).*"))
                    .findFirst()
                    .orElse("");
            String text = compact(example.group());
            if (own.contains(subject)
                    && (compact(own).contains(text)
                            || elsewhere.get().stream()
                                    .noneMatch(other -> compact(other).contains(text)))) {
                needed.add(text);
            }
        }
        return ChosenHunks.keep(target, own, text -> needed.stream().allMatch(compact(text)::contains));
    }

    /** Whether some of an item's tests are now in other files, and all the others are in what remains of it. */
    private static boolean hasMoved(Item item, String remainder, Supplier<List<String>> elsewhere) {
        List<String> gone = items(item.text(), false).stream()
                .map(test -> compact(test.text()))
                .filter(test -> !compact(remainder).contains(test))
                .toList();
        return !gone.isEmpty()
                && gone.stream()
                        .allMatch(test -> elsewhere.get().stream()
                                .anyMatch(other -> compact(other).contains(test)));
    }

    /** The outermost test items, or with {@code modules} false, the functions wherever they are. */
    private static List<Item> items(String source, boolean modules) {
        String code = NOT_CODE.matcher(source).replaceAll(found -> " ".repeat(found.end() - found.start()));
        List<Item> items = new ArrayList<>();
        Matcher head = HEAD.matcher(code);
        for (int at = 0; head.find(at); ) {
            at = head.end();
            if (head.group(2).equals("mod")
                    ? modules && TEST_MODULE.matcher(head.group(1)).find()
                    : TEST_FUNCTION.matcher(head.group(1)).find()) {
                at = endOfItem(code, at);
                items.add(new Item(
                        head.group(2) + " " + head.group(3), head.start(), source.substring(head.start(), at)));
            }
        }
        return items;
    }

    private static int endOfItem(String code, int start) {
        int depth = 0;
        for (int at = start; at < code.length(); at++) {
            char c = code.charAt(at);
            depth += "{[(".indexOf(c) >= 0 ? 1 : "}])".indexOf(c) >= 0 ? -1 : 0;
            if (depth == 0 && (c == '}' || c == ';')) {
                return at + 1;
            }
        }
        return code.length();
    }

    private static String compact(String text) {
        return text.replaceAll("\\s+", "");
    }
}
