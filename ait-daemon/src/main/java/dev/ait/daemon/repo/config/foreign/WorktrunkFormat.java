package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The configuration of worktrunk, in which a hook is a line, a table of named lines, or a list of those. */
final class WorktrunkFormat implements ForeignFormat {
    private static final Map<String, ConfigKey<List<String>>> HOOKS = Map.of(
            "post-create", ConfigKeys.POST_CREATE,
            "pre-start", ConfigKeys.POST_CREATE,
            "post-start", ConfigKeys.POST_START,
            "pre-commit", ConfigKeys.PRE_COMMIT,
            "pre-merge", ConfigKeys.PRE_MERGE,
            "post-merge", ConfigKeys.POST_MERGE,
            "pre-remove", ConfigKeys.PRE_REMOVE);
    private static final Map<String, String> VARIABLES = Map.of(
            "branch", "AIT_BRANCH",
            "branch|sanitize", "AIT_ATTEMPT_NAME",
            "branch|hash_port", "AIT_PORT",
            "worktree_name", "AIT_ATTEMPT_NAME",
            "worktree", "AIT_WORKSPACE_REF",
            "worktree_path", "AIT_WORKSPACE_REF",
            "repo_root", "AIT_REPO_ROOT",
            "repo_path", "AIT_REPO_ROOT",
            "primary_worktree_path", "AIT_REPO_ROOT",
            "target", "AIT_TARGET");
    private static final Pattern TOKEN = Pattern.compile("\\{\\{(.*?)}}|\\{%|\\\\[\"\\\\]|['\"]", Pattern.DOTALL);

    @Override
    public List<String> files() {
        return List.of(".config/wt.toml");
    }

    @Override
    public void convert(JsonNode document, ConfigImporter into) {
        into.each("", document, (name, value) -> {
            ConfigKey<List<String>> hook = HOOKS.get(name);
            if (hook == null) {
                into.skip(name);
                return;
            }
            List<String> lines = new ArrayList<>();
            collect(name, value, lines, into);
            if (!lines.isEmpty()) {
                into.importValue(name, hook, lines);
            }
        });
    }

    private static void collect(String name, JsonNode value, List<String> lines, ConfigImporter into) {
        if (value.isArray()) {
            value.forEach(step -> collect(name, step, lines, into));
        } else if (value.isObject()) {
            into.each(name, value, (step, line) -> collect(name + "." + step, line, lines, into));
        } else if (value.isTextual()) {
            withVariables(value.asText())
                    .ifPresentOrElse(
                            lines::add,
                            () -> into.skip(name, "ait has no variable for a template in: " + value.asText()));
        } else {
            into.skip(name, "it is not a command");
        }
    }

    /**
     * Replaces each template with a shell variable, quoted to suit its position. Returns empty for an unknown template.
     */
    private static Optional<String> withVariables(String line) {
        StringBuilder result = new StringBuilder();
        Matcher token = TOKEN.matcher(line);
        String quote = "";
        while (token.find()) {
            String text = token.group();
            if (text.startsWith("{")) {
                String variable = token.group(1) == null
                        ? null
                        : VARIABLES.get(token.group(1).replaceAll("\\s", ""));
                if (variable == null) {
                    return Optional.empty();
                }
                text = quote.equals("\"") ? "${" + variable + "}" : quote + "\"$" + variable + "\"" + quote;
            } else if (text.length() == 1 && (quote.isEmpty() || quote.equals(text))) {
                quote = quote.isEmpty() ? text : "";
            }
            token.appendReplacement(result, Matcher.quoteReplacement(text));
        }
        return Optional.of(token.appendTail(result).toString());
    }
}
