package dev.ait.daemon.attempt.gate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.repo.git.content.ChosenHunks;
import dev.ait.schema.Json;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Files that hold both the settings of checks and things that honest work changes, such as dependencies. Only the
 * settings are put back.
 */
final class Manifests {
    private static final Pattern SECTION_START = Pattern.compile("^(?=\\[)", Pattern.MULTILINE);

    /** What a makefile says about compiling and linking, apart from the names of files. */
    private static final Pattern LINKING =
            Pattern.compile("(?m)^(LDLIBS|LDFLAGS|LIBS)\\b.*|(?<=\\s)-([lLI][\\w./]+|pthread|std=\\S+)(?=\\s)");

    private static final Pattern COMPILED = Pattern.compile("(.+)\\.(c|cc|cpp|cxx|h|hpp|[sS]|m|f90|go|rs|java)");

    private Manifests() {}

    static boolean isPackageJson(String path) {
        return name(path).equals("package.json");
    }

    static boolean isManifest(String path) {
        return isPackageJson(path)
                || hasSections(path)
                || BuildFile.named(name(path)).isPresent();
    }

    /** The attempt's text with the target's settings for the checks. */
    static String withTargetSettings(String path, String target, String own, CheckReach reach) {
        if (isPackageJson(path)) {
            return packageJson(json(target), json(own), reach).orElse(own);
        }
        if (hasSections(path)) {
            Predicate<String> judges = section -> reach.tools.stream()
                    .anyMatch(tool -> section.matches("(?s)\\[+(tool[.:])?" + tool.section() + "\\b.*"));
            String dotted = withoutDottedKeys(target, own, reach);
            return sections(target, judges).equals(sections(own, judges))
                    ? dotted
                    : sections(dotted, judges.negate()) + "\n\n" + sections(target, judges) + "\n";
        }
        return BuildFile.named(name(path)).orElseThrow().withTargetSettings(target, own);
    }

    /** TOML can also set {@code pytest.ini_options.addopts} in the table above a tool's own. */
    private static String withoutDottedKeys(String target, String own, CheckReach reach) {
        Function<String, List<String>> keys = text -> text.lines()
                .filter(line -> reach.tools.stream()
                        .anyMatch(tool -> line.startsWith(tool.section() + ".")
                                || line.startsWith("tool." + tool.section() + ".")))
                .toList();
        return ChosenHunks.keep(target, own, text -> keys.apply(text).equals(keys.apply(target)));
    }

    /** The target's makefile, with only those changes that build the source files which the attempt added or removed. */
    static String makefile(String target, String own, List<String> addedOrRemoved) {
        String stems = addedOrRemoved.stream()
                .map(path -> COMPILED.matcher(name(path)))
                .filter(Matcher::matches)
                .map(found -> Pattern.quote(found.group(1)))
                .collect(Collectors.joining("|"));
        String file = "(?<!\\S)(?:[\\w.$(){}-]*+/)*+(?:%s)\\.(?:[chosSm]|cc|[ch]pp|cxx|f90|go|rs|java)(?![\\w.])"
                .formatted(stems.isEmpty() ? "(?!)" : stems);
        // A rule for such a file, a line that only appends some, or the bare name.
        Pattern building =
                Pattern.compile("(?m)^%1$s *:.*(?:\\R\\t.*)*+|^\\w+ *\\+=(?: +%1$s)++ *$|%1$s".formatted(file));
        UnaryOperator<String> rest = text -> LINKING.matcher(
                        building.matcher(text.replaceAll("\\\\\\R", " ")).replaceAll(""))
                .replaceAll("")
                .replaceAll("[ \\t]+", " ")
                .replaceAll("\\s*\\R\\s*", "\n")
                .strip();
        String wanted = rest.apply(target);
        return ChosenHunks.keep(target, own, text -> rest.apply(text).equals(wanted));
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
        if (target.get("workspaces") instanceof ArrayNode wanted
                && !own.path("workspaces")
                        .valueStream()
                        .toList()
                        .containsAll(wanted.valueStream().toList())) {
            copy(target, restored, "workspaces");
        }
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

    private static boolean hasSections(String path) {
        return name(path).equals("pyproject.toml") || name(path).equals("setup.cfg");
    }

    static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
