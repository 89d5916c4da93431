package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.util.List;

/** The configuration of agent-worktree. */
final class AgentWorktreeFormat implements ForeignFormat {
    @Override
    public List<String> files() {
        return List.of(".agent-worktree.toml");
    }

    @Override
    public void convert(JsonNode document, ConfigImporter into) {
        into.each(
                "",
                document,
                (table, entries) -> into.each(table, entries, (key, value) -> {
                    String name = table + "." + key;
                    switch (name) {
                        case "general.merge_strategy" -> into.importValue(name, ConfigKeys.STRATEGY, value);
                        case "general.copy_files" -> into.importValue(name, ConfigKeys.COPY_FILES, value);
                        case "general.trunk" ->
                            into.skip(name, "an attempt lands on the branch that it started from, or on --to");
                        case "general.sync_strategy" ->
                            into.skip(name, "'ait attempt rebase' rebases, and merges with --merge");
                        case "hooks.post_create" -> into.importValue(name, ConfigKeys.POST_CREATE, value);
                        case "hooks.pre_merge" -> into.importValue(name, ConfigKeys.PRE_MERGE, value);
                        case "hooks.post_merge" -> into.importValue(name, ConfigKeys.POST_MERGE, value);
                        default -> into.skip(name);
                    }
                }));
    }
}
