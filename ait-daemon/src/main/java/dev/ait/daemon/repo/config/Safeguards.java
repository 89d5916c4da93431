package dev.ait.daemon.repo.config;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The user's settings that a project's file may not weaken without approval. */
final class Safeguards {
    private static final Set<ConfigKey<?>> LISTS = Set.of(
            ConfigKeys.PRE_COMMIT,
            ConfigKeys.PRE_MERGE,
            ConfigKeys.PRE_REMOVE,
            ConfigKeys.SWARM_CHECK,
            ConfigKeys.PROMOTE_REQUIRE,
            ConfigKeys.CHECKS_PROTECT,
            ConfigKeys.COPY_FILES);

    /** Switches that a project may not turn on even if the user has never set them. */
    static final Set<ConfigKey<Boolean>> OPT_IN = Set.of(ConfigKeys.IN_PLACE, ConfigKeys.SHARE_AUTO);

    private Safeguards() {}

    static boolean weakens(Setting<?> project, Setting<?> user) {
        if (LISTS.contains(project.key())) {
            return !((List<?>) project.value()).containsAll((List<?>) user.value());
        }
        if (project.key().equals(ConfigKeys.MAIN_BRANCH_POLICY)) {
            return project.value().equals("allow") && !user.value().equals("allow");
        }
        return (project.key().equals(ConfigKeys.SWARM_AUTO_MERGE) || OPT_IN.contains(project.key()))
                && project.value().equals(true)
                && user.value().equals(false);
    }

    /** What holds until the user approves: their own setting, and of files to copy also the project's. */
    static Setting<?> meanwhile(Setting<?> project, Setting<?> user) {
        if (!user.key().equals(ConfigKeys.COPY_FILES)) {
            return user;
        }
        List<String> both = Stream.of(project, user)
                .flatMap(setting -> ((List<?>) setting.value()).stream())
                .map(String::valueOf)
                .distinct()
                .toList();
        return new Setting<>(ConfigKeys.COPY_FILES, user.path(), both, user.source());
    }
}
