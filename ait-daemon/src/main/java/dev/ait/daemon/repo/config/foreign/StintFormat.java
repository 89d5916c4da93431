package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.repo.config.Keys;
import java.util.List;

/** git-stint. */
final class StintFormat implements ForeignFormat {
    @Override
    public List<String> files() {
        return List.of(".stint.json");
    }

    @Override
    public void convert(JsonNode document, Importer into) {
        into.each("", document, (name, value) -> {
            switch (name) {
                case "shared_dirs" -> into.carry(name, Keys.SHARED_DIRS, value);
                case "adopt_changes" -> into.carry(name, Keys.ADOPT_CHANGES, value);
                case "main_branch_policy" -> into.carry(name, Keys.MAIN_BRANCH_POLICY, value);
                case "force_cleanup" ->
                    into.skip(name, "ait saves a worktree's files before it removes them, so nothing needs force");
                default -> into.skip(name);
            }
        });
    }
}
