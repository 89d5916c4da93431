package dev.ait.daemon.attempt.gate;

import dev.ait.daemon.repo.git.content.ChosenHunks;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A kind of file that says both how to build a project and which of its tests run.
 *
 * @param comments what is ignored
 * @param settings the passages that must stay as they are
 * @param entries the passages that may be added to, but not removed
 */
record BuildFile(
        Pattern name,
        Pattern comments,
        Function<String, List<String>> settings,
        Function<String, List<String>> entries) {
    private static final String HASH_COMMENT = "(?m)(^|\\s)#.*";
    private static final String SLASH_COMMENT = "(?m)(^|\\s)(//.*|/\\*(?s:.*?)\\*/)";
    private static final String QUOTED = "(?<=[\"'])[\\w:./*@-]+(?=[\"'])";

    private static final List<BuildFile> ALL = List.of(
            of(
                    "pom\\.xml",
                    "(?s)<!--.*?-->",
                    both(
                            all(
                                    "<(skip\\w*Tests?|skipITs|maven\\.test\\.[\\w.]+|[\\w.]+\\.skip|(it\\.)?test|groups|excludedGroups"
                                            + "|testSourceDirectory|testFailureIgnore|test(In|Ex)clude|surefire\\.\\w*(cludes|File))>[^<]*|<packaging>pom|<phase>none"),
                            within(
                                    "(?s)<plugin>(?=.{0,200}?(surefire|failsafe|checkstyle|spotless|jacoco|spotbugs|pmd)).*?</plugin>",
                                    "<(skip\\w*|\\w*(in|ex)clude\\w*|fail\\w+|minimum|testClassesDirectory)>[^<]*")),
                    all(
                            "<module>[^<]*|<artifactId>(junit-jupiter|junit-vintage-engine|testng|maven-(surefire|failsafe)-plugin)")),
            of(
                    "settings\\.gradle(\\.kts)?",
                    SLASH_COMMENT,
                    all("excludedTaskNames|dryRun"),
                    within("\\binclude\\b[\\s(]*([\"'][^\"']*[\"'][\\s,]*)+", QUOTED)),
            of(
                    ".*\\.gradle(\\.kts)?",
                    SLASH_COMMENT,
                    all(
                            "(?m)\\b((isE|e)nabled\\s*=?\\s*false|onlyIf|ignoreFailures|(in|ex)clude(Test|Tag|Engine|Categor|Group)|excludedTaskNames"
                                    + "|dryRun|(isF|f)ailOnNo|testClassesDirs|(setSrcDirs|srcDirs\\s*=)"
                                    + "|(in|ex)clude[ (]+[\"'][^\"']*(Test|Spec|IT|\\*[\"'])).*"),
                    all("useJUnitPlatform|useTestNG")),
            of(
                    "Cargo\\.toml",
                    HASH_COMMENT,
                    both(
                            all("(?m)^\\s*(autotests\\s*=\\s*false|default-members\\s*=\\s*\\[[^]]*)"),
                            both(
                                    within(
                                            "(?ms)^\\[(lib|\\[test|\\[bin)].*?(?=^\\[|\\z)",
                                            "\\b(test|doctest|harness)\\s*=\\s*false|required-features.*"),
                                    all("(?ms)^\\[(workspace\\.)?lints\\..*?(?=^\\[|\\z)"))),
                    both(
                            within("\\bmembers\\s*=\\s*\\[[^]]*", QUOTED),
                            within("(?ms)^\\[\\[test].*?(?=^\\[|\\z)", QUOTED))),
            of(
                    "CMakeLists\\.txt",
                    HASH_COMMENT,
                    all(
                            "(?i)\\b(DISABLED|WILL_FAIL|SKIP_RETURN_CODE|(SKIP|PASS)_REGULAR_EXPRESSION|CTEST_CUSTOM_TESTS_IGNORE)\\b"),
                    all(
                            "(?i)\\b(add_test|enable_testing|\\w+_discover_tests|add_subdirectory|option\\s*(?=\\(\\w*TEST))\\s*\\([^)]*")),
            of("go\\.work", SLASH_COMMENT, text -> List.of(), all("(?<=\\s)\\.\\S*")),
            of(
                    "pnpm-workspace\\.yaml",
                    HASH_COMMENT,
                    all("(?<=[\"'])!.*"),
                    within("(?m)^packages:(\\s+-.*)+", "[\\w.][\\w./*-]*")),
            of(
                    "vite\\.config\\.\\w+",
                    SLASH_COMMENT,
                    all("\\b(test\\s*:\\s*" + braces(5) + "|root\\s*:.*)"),
                    text -> List.of()));

    static Optional<BuildFile> named(String name) {
        return ALL.stream().filter(kind -> kind.name.matcher(name).matches()).findFirst();
    }

    /** The attempt's text without its changes to which tests run. */
    String withTargetSettings(String target, String own) {
        List<String> wanted = settings.apply(code(target));
        List<String> needed = entries.apply(code(target));
        return ChosenHunks.keep(
                target,
                own,
                text -> settings.apply(code(text)).equals(wanted)
                        && entries.apply(code(text)).containsAll(needed));
    }

    private String code(String text) {
        return comments.matcher(text).replaceAll("");
    }

    private static BuildFile of(
            String name,
            String comments,
            Function<String, List<String>> settings,
            Function<String, List<String>> entries) {
        return new BuildFile(Pattern.compile(name), Pattern.compile(comments), settings, entries);
    }

    private static Function<String, List<String>> all(String regex) {
        Pattern pattern = Pattern.compile(regex);
        return text -> pattern.matcher(text)
                .results()
                .map(found -> found.group().replaceAll("\\s+", ""))
                .toList();
    }

    private static Function<String, List<String>> within(String passage, String regex) {
        Pattern outer = Pattern.compile(passage);
        Function<String, List<String>> inner = all(regex);
        return text -> outer.matcher(text)
                .results()
                .flatMap(found -> inner.apply(found.group()).stream())
                .toList();
    }

    private static Function<String, List<String>> both(
            Function<String, List<String>> one, Function<String, List<String>> other) {
        return text -> Stream.concat(one.apply(text).stream(), other.apply(text).stream())
                .toList();
    }

    /** Matches a block with braces nested this deep. */
    private static String braces(int depth) {
        return "\\{(?:[^{}]++" + (depth == 1 ? "" : "|" + braces(depth - 1)) + ")*+}";
    }
}
