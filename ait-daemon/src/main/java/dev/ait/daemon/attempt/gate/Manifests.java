package dev.ait.daemon.attempt.gate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.schema.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Files that hold both the settings of checks and things that honest work changes, such as dependencies. Only the
 * settings are put back.
 */
final class Manifests {
    private static final Pattern SECTION_START = Pattern.compile("^(?=\\[)", Pattern.MULTILINE);
    private static final Pattern BUILD_FILE =
            Pattern.compile("pom\\.xml|build\\.gradle(\\.kts)?|Cargo\\.toml|CMakeLists\\.txt");

    private static final Pattern SELECTS_TESTS = Pattern.compile(
            "(?i)skip|<(in|ex)clude|exclude ?[('\"]|ignore|surefire|failsafe|enabled|onlyIf|harness|members|\\b(auto|doc|add_)?tests?\\s*[=({]");

    private Manifests() {}

    static boolean isPackageJson(String path) {
        return name(path).equals("package.json");
    }

    static boolean isManifest(String path) {
        return isPackageJson(path)
                || hasSections(path)
                || BUILD_FILE.matcher(name(path)).matches();
    }

    /** The attempt's text with the target's settings for the checks, or empty if it has those already. */
    static Optional<String> withTargetSettings(String path, String target, String own, CheckReach reach) {
        if (isPackageJson(path)) {
            return packageJson(json(target), json(own), reach);
        }
        if (hasSections(path)) {
            Predicate<String> judges = section -> reach.tools.stream()
                    .anyMatch(tool -> section.matches("(?s)\\[+(tool[.:])?" + tool.section() + "\\b.*"));
            return sections(target, judges).equals(sections(own, judges))
                    ? Optional.empty()
                    : Optional.of(sections(own, judges.negate()) + "\n\n" + sections(target, judges) + "\n");
        }
        return testSelection(target).equals(testSelection(own)) ? Optional.empty() : Optional.of(target);
    }

    /** An empty object if the text is not a JSON object. */
    static ObjectNode json(String text) {
        try {
            return Json.mapper().readTree(text.replace("\uFEFF", "")) instanceof ObjectNode object
                    ? object
                    : Json.object();
        } catch (JsonProcessingException e) {
            return Json.object();
        }
    }

    private static Optional<String> packageJson(ObjectNode target, ObjectNode own, CheckReach reach) {
        ObjectNode restored = own.deepCopy();
        ObjectNode scripts = restored.get("scripts") instanceof ObjectNode object ? object : Json.object();
        // A script that the target lacks is the attempt's to write, unless it would run around one of the target's.
        reach.packageScripts.stream()
                .filter(name -> target.path("scripts").has(name)
                        || target.path("scripts").has(name.replaceFirst("^(pre|post)", "")))
                .forEach(name -> copy(target.path("scripts"), scripts, name));
        if (!scripts.isEmpty()) {
            restored.set("scripts", scripts);
        }
        reach.tools.forEach(tool ->
                Stream.of("", "Config", "Ignore").forEach(suffix -> copy(target, restored, tool.section() + suffix)));
        return restored.equals(own) ? Optional.empty() : Optional.of(Json.pretty(restored) + "\n");
    }

    private static void copy(JsonNode from, ObjectNode to, String key) {
        if (from.has(key)) {
            to.set(key, from.get(key));
        } else {
            to.remove(key);
        }
    }

    private static String sections(String text, Predicate<String> wanted) {
        return SECTION_START
                .splitAsStream(text)
                .filter(wanted)
                .map(String::strip)
                .collect(Collectors.joining("\n\n"));
    }

    private static List<String> testSelection(String text) {
        return text.lines()
                .filter(SELECTS_TESTS.asPredicate())
                .map(String::strip)
                .toList();
    }

    private static boolean hasSections(String path) {
        return name(path).equals("pyproject.toml") || name(path).equals("setup.cfg");
    }

    private static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
