package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.schema.Json;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The configuration of SwarmGit. */
final class SwarmGitFormat implements ForeignFormat {
    private static final Pattern WORD =
            Pattern.compile("(?:'[^']*+'|\"[^\"\\\\$`]*+\"|[^\\s'\"\\\\$`|&;<>()*?~#]++)++");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");
    private static final Set<String> ROLES = Set.of("architect", "coder", "tester", "reviewer", "writer", "planner");
    private static final Pattern REFERENCE = Pattern.compile("\\{\\w+}");

    @Override
    public List<String> files() {
        return List.of("swarm.yml", "swarm.yaml");
    }

    @Override
    public void convert(JsonNode document, ConfigImporter into) {
        into.each("", document, (name, value) -> {
            switch (name) {
                case "agent_config", "custom_agents" ->
                    into.each(name, value, (agent, table) -> agent(name + "." + agent, agent, table, into));
                case "max_agents" -> into.importValue(name, ConfigKeys.SWARM_MAX_AGENTS, value);
                case "auto_merge" -> into.importValue(name, ConfigKeys.SWARM_AUTO_MERGE, value);
                case "on_conflict" -> into.importValue(name, ConfigKeys.SWARM_ON_CONFLICT, value);
                case "default_agent" -> agentName(name, ConfigKeys.SWARM_AGENT, "", value, into);
                case "agents" ->
                    into.each(name, value, (key, entry) -> roleOrAgent(name + "." + key, key, entry, into));
                case "splitter" ->
                    into.each(name, value, (key, setting) -> planner(name + "." + key, key, setting, into));
                case "worktree_dir" ->
                    into.skip(name, "ait does not share a directory with another tool; worktree.dir moves its own");
                case "branch_prefix" -> into.skip(name, "ait's branches start with ait/");
                default -> into.skip(name);
            }
        });
    }

    private static String adapter(String agent) {
        return agent.equals("claudecode") ? "claude-code" : agent;
    }

    private static void agentName(
            String from, ConfigKey<String> key, String member, JsonNode value, ConfigImporter into) {
        if (value.isTextual() && !value.asText().isBlank()) {
            into.importValue(from, key, member, adapter(value.asText()));
        } else {
            into.skip(from, "it is not an agent's name");
        }
    }

    /** An entry names a role's agent, or is a table that does so, or is a table of an agent's own settings. */
    private static void roleOrAgent(String from, String key, JsonNode entry, ConfigImporter into) {
        if (!entry.isObject() || entry.isEmpty()) {
            agentName(from, ConfigKeys.ROLE_AGENT, key, entry, into);
        } else if (entry.has("agent") || (ROLES.contains(key) && !entry.has("command"))) {
            into.each(from, entry, (setting, value) -> {
                if (setting.equals("agent")) {
                    agentName(from + ".agent", ConfigKeys.ROLE_AGENT, key, value, into);
                } else {
                    into.skip(
                            from + "." + setting,
                            "in ait a role only names its agent, whose settings are under [agents.NAME]");
                }
            });
        } else {
            agent(from, key, entry, into);
            if (ROLES.contains(key)) {
                into.importValue(from, ConfigKeys.ROLE_AGENT, key, key);
            }
        }
    }

    private static void planner(String name, String key, JsonNode value, ConfigImporter into) {
        switch (key) {
            case "provider" -> into.importValue(name, ConfigKeys.PLANNER_PROVIDER, value);
            case "model" -> into.importValue(name, ConfigKeys.PLANNER_MODEL, value);
            case "api_key_env" -> into.importValue(name, ConfigKeys.PLANNER_KEY_VARIABLE, value);
            default -> into.skip(name);
        }
    }

    private static void agent(String from, String agent, JsonNode table, ConfigImporter into) {
        String member = adapter(agent);
        into.each(from, table, (key, value) -> {
            String name = from + "." + key;
            switch (key) {
                case "model" -> into.importValue(name, ConfigKeys.AGENT_MODEL, member, value);
                case "extra_flags" -> into.importValue(name, ConfigKeys.AGENT_FLAGS, member, value);
                case "command" -> command(name, member, value, into);
                case "env" -> variables(name, member, value, into);
                case "done_signal" -> into.importValue(name, ConfigKeys.AGENT_DONE_SIGNAL, member, value);
                case "workdir_flag" -> into.skip(name, "an agent starts in its worktree");
                default -> into.skip(name);
            }
        });
    }

    private static void command(String name, String member, JsonNode value, ConfigImporter into) {
        if (!value.isTextual()) {
            into.importValue(name, ConfigKeys.AGENT_COMMAND, member, value);
        } else if (WORD.matcher(value.asText()).replaceAll("").isBlank()
                && !value.asText().matches("(?s)\\s*\\w+=.*")) {
            into.importValue(
                    name,
                    ConfigKeys.AGENT_COMMAND,
                    member,
                    WORD.matcher(value.asText())
                            .results()
                            .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
                            .toList());
        } else {
            into.skip(name, "it needs a shell, and ait takes a list of arguments; put it in a script");
        }
    }

    private static void variables(String name, String member, JsonNode table, ConfigImporter into) {
        ObjectNode fixed = Json.object();
        into.each(name, table, (variable, value) -> {
            if (REFERENCE.matcher(value.asText()).find()) {
                into.skip(
                        name + "." + variable,
                        "ait does not expand %s; export %s, and the agent inherits it"
                                .formatted(value.asText(), variable));
            } else {
                fixed.set(variable, value);
            }
        });
        if (!fixed.isEmpty()) {
            into.importValue(name, ConfigKeys.AGENT_ENV, member, fixed);
        }
    }
}
