package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.util.List;

/** The configuration of git-stint. */
final class GitStintFormat implements ForeignFormat {
    @Override
    public List<String> files() {
        return List.of(".stint.json");
    }

    @Override
    public void convert(JsonNode document, ConfigImporter into) {
        into.each("", document, (name, value) -> {
            switch (name) {
                case "shared_dirs" -> into.importValue(name, ConfigKeys.SHARED_DIRS, value);
                case "adopt_changes" -> into.importValue(name, ConfigKeys.ADOPT_CHANGES, value);
                case "main_branch_policy" -> into.importValue(name, ConfigKeys.MAIN_BRANCH_POLICY, value);
                case "force_cleanup" ->
                    into.skip(name, "ait saves a worktree's files before it removes them, so nothing needs force");
                default -> into.skip(name);
            }
        });
    }
}
