package dev.ait.daemon.agent.builtin;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.agent.adapter.AgentLaunch;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Makes Gemini trust a worktree exactly as far as it trusts the checkout. Gemini decides by path, so the run gets a
 * corrected copy of the user's rules. {@code GEMINI_CLI_TRUST_WORKSPACE} would not do: it applies to every directory,
 * and overrides both an editor's verdict and the setting that turns folder trust off.
 */
final class GeminiTrust {
    static final String RULES_VARIABLE = "GEMINI_CLI_TRUSTED_FOLDERS_PATH";

    private static final String TRUST_FOLDER = "TRUST_FOLDER";
    private static final String TRUST_PARENT = "TRUST_PARENT";
    private static final String DO_NOT_TRUST = "DO_NOT_TRUST";

    /** On macOS, Gemini compares paths in lower case, and stores them so. */
    private static final boolean IGNORES_CASE =
            System.getProperty("os.name", "").startsWith("Mac");

    private record Rule(Path path, String level) {
        boolean trusts() {
            return !level.equals(DO_NOT_TRUST);
        }

        boolean covers(Path directory) {
            return isInside(
                    directory, level.equals(TRUST_PARENT) ? path.resolve("..").normalize() : path);
        }
    }

    private GeminiTrust() {}

    static void carryOver(AgentLaunch launch) {
        AgentLaunch.Site site = launch.site();
        if (launch.checkout().equals(site.workspace())) {
            return;
        }
        List<Rule> rules = readRules(launch);
        Path subdirectory = site.workspace().relativize(site.cwd());
        Optional<Boolean> wanted =
                decidingRule(rules, launch.checkout().resolve(subdirectory)).map(Rule::trusts);
        Optional<Rule> actual = decidingRule(rules, site.cwd());
        // The user's answer about this very worktree holds, unless they have since distrusted the checkout.
        boolean answered = actual.filter(rule -> isInside(rule.path(), site.workspace()))
                .filter(rule -> !rule.trusts() || wanted.orElse(true))
                .isPresent();
        if (answered || wanted.equals(actual.map(Rule::trusts))) {
            return;
        }
        ObjectNode corrected = Json.object();
        rules.stream()
                .filter(rule -> !rule.covers(site.cwd()))
                .forEach(rule -> corrected.put(rule.path().toString(), rule.level()));
        wanted.ifPresent(trusted -> corrected.put(site.cwd().toString(), trusted ? TRUST_FOLDER : DO_NOT_TRUST));
        Path file = copyLocation(site.workspace());
        Disk.publish(file, Json.compact(corrected), "rw-------");
        launch.setVariable(RULES_VARIABLE, file.toString());
    }

    /** The rule with the longest path as written, and the first of those that are equally long. */
    private static Optional<Rule> decidingRule(List<Rule> rules, Path directory) {
        return rules.stream()
                .filter(rule -> rule.covers(directory))
                .max(Comparator.comparingInt(rule -> rule.path().toString().length()));
    }

    /** Empty if the file is missing or invalid. Gemini then reads it itself, and reports what is wrong. */
    private static List<Rule> readRules(AgentLaunch launch) {
        Path cwd = launch.caller().cwd();
        Optional<String> text = launch.variable(RULES_VARIABLE)
                .map(path -> ByteStrings.resolve(cwd, path))
                .or(() -> GeminiExtension.home(launch.caller()).map(home -> home.resolve("trustedFolders.json")))
                .filter(Files::isRegularFile)
                .flatMap(Disk::read);
        List<Rule> rules = new ArrayList<>();
        try {
            JsonNode levels = Json.mapper()
                    .reader()
                    .with(JsonParser.Feature.ALLOW_COMMENTS)
                    .readTree(text.orElse("{}"));
            for (Map.Entry<String, JsonNode> entry : levels.properties()) {
                String level = entry.getValue().asText();
                if (!Set.of(TRUST_FOLDER, TRUST_PARENT, DO_NOT_TRUST).contains(level)) {
                    return List.of();
                }
                rules.add(new Rule(ByteStrings.resolve(cwd, entry.getKey()).normalize(), level));
            }
            return rules;
        } catch (IOException invalid) {
            return List.of();
        }
    }

    /** In the worktree's own git directory, so that it is deleted with it. */
    private static Path copyLocation(Path worktree) {
        try {
            return RepoLocation.find(worktree).orElseThrow().gitDir().resolve("ait-gemini-trust.json");
        } catch (IOException e) {
            throw Disk.failure("read", worktree.resolve(".git"), e);
        }
    }

    private static boolean isInside(Path path, Path directory) {
        return comparable(path).startsWith(comparable(directory));
    }

    private static Path comparable(Path path) {
        Path real = RealPaths.of(path);
        return IGNORES_CASE ? Path.of(real.toString().toLowerCase(Locale.ROOT)) : real;
    }
}
