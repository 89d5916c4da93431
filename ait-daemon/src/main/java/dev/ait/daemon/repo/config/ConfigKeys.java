package dev.ait.daemon.repo.config;

import static dev.ait.daemon.repo.config.ValueType.AMOUNT;
import static dev.ait.daemon.repo.config.ValueType.ARGUMENTS;
import static dev.ait.daemon.repo.config.ValueType.FLAG;
import static dev.ait.daemon.repo.config.ValueType.INNER_PATHS;
import static dev.ait.daemon.repo.config.ValueType.PATH;
import static dev.ait.daemon.repo.config.ValueType.PATTERNS;
import static dev.ait.daemon.repo.config.ValueType.TEXT;
import static dev.ait.daemon.repo.config.ValueType.TEXTS;
import static dev.ait.daemon.repo.config.ValueType.VARIABLES;
import static dev.ait.daemon.repo.config.ValueType.WORD;
import static dev.ait.daemon.repo.config.ValueType.oneOf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The catalogue of settings. A key that is declared here is read, validated, shown, and listed by {@code ait config
 * init}.
 */
public final class ConfigKeys {
    private static final List<ConfigKey<?>> ALL = new ArrayList<>();

    public static final ConfigKey<String> MAIN_BRANCH_POLICY = key(
            "main_branch_policy",
            oneOf("allow", "block", "prompt"),
            "allow",
            "What happens when an agent without the wrapper writes in the main checkout.");

    public static final ConfigKey<Boolean> IN_PLACE = key(
            "run.in_place", FLAG, false, "Whether runs work in your checkout itself, with no worktree and no commit.");

    public static final ConfigKey<String> WORKTREE_DIR =
            key("worktree.dir", PATH, "", "Where attempts' worktrees go. Empty: beside the checkout, in REPO.ait.");
    public static final ConfigKey<String> WORKTREE_LINK = key(
            "worktree.link",
            oneOf("auto", "always", "never"),
            "auto",
            "Whether .ait/worktrees links to the worktrees. With auto it does, unless the project uses vitest or node --test.");
    public static final ConfigKey<Boolean> DEPENDENCIES = key(
            "worktree.dependencies",
            FLAG,
            true,
            "Whether a new worktree gets the checkout's installed packages, environments and instruction files.");
    public static final ConfigKey<List<String>> COPY_FILES = key(
            "worktree.copy_files",
            PATTERNS,
            List.of(),
            "Ignored files to copy into each new worktree, as gitignore patterns.");
    public static final ConfigKey<List<String>> SHARED_DIRS = key(
            "worktree.shared_dirs",
            INNER_PATHS,
            List.of(),
            "Directories that each new worktree links to. They are never committed or deleted.");
    public static final ConfigKey<String> ADOPT_CHANGES = key(
            "worktree.adopt_changes",
            oneOf("never", "prompt", "always"),
            "never",
            "Whether a new attempt takes over the checkout's uncommitted changes.");
    public static final ConfigKey<Boolean> CARRY = key(
            "worktree.carry", FLAG, true, "Whether a wrapped agent gets a copy of the checkout's uncommitted changes.");
    public static final ConfigKey<Boolean> SUBMODULES =
            key("worktree.submodules", FLAG, true, "Whether a new worktree gets its submodules checked out.");

    public static final ConfigKey<Long> SPARES = key(
            "worktree.spares",
            ValueType.COUNT,
            1L,
            "How many checkouts are kept ready for new attempts, 4 at most. 0 keeps none.");
    public static final ConfigKey<Long> SPARE_MIN_FILES = key(
            "worktree.spare_min_files",
            ValueType.COUNT,
            1000L,
            "A repository with fewer tracked files gets no spare checkout.");

    public static final ConfigKey<String> STRATEGY =
            key("promote.strategy", oneOf("rebase", "squash", "merge"), "rebase", "How an attempt lands.");
    public static final ConfigKey<String> STAGE = key(
            "promote.stage",
            oneOf("all", "tracked", "none"),
            "all",
            "Which uncommitted changes are committed before an attempt lands.");

    public static final ConfigKey<List<String>> PROMOTE_REQUIRE = key(
            "promote.require",
            ValueType.someOf("checks", "approval"),
            List.of(),
            "What an attempt needs in order to land: \"checks\", \"approval\" or both.");
    public static final ConfigKey<List<String>> CHECKS_PROTECT = key(
            "checks.protect",
            PATTERNS,
            List.of(),
            "More files that judge an attempt, as gitignore patterns. It must also pass with the target's version of them.");

    public static final ConfigKey<String> PR_BRANCH = key(
            "pr.branch",
            TEXT,
            "ait/{name}",
            "The name that 'ait attempt pr' pushes to. It may have {name}, {user}, {agent}, {date} and {issue}.");

    public static final ConfigKey<String> MESSAGE_COMMAND = runs(
            "commit.message_command",
            TEXT,
            "",
            "A shell line that reads a prompt with the diff on stdin and prints a commit message.");

    public static final ConfigKey<String> ASSISTED_BY = key(
            "commit.assisted_by",
            TEXT,
            "",
            "The value of an Assisted-by trailer on ait's commits of an agent's work, such as \"{agent}:{model}\".");
    public static final ConfigKey<Boolean> SHARE_AUTO =
            key("share.auto", FLAG, false, "Whether ait sends line provenance along whenever it pushes a branch.");
    public static final ConfigKey<Boolean> SHARE_PROMPTS = key(
            "share.prompts", FLAG, false, "Whether 'ait share push' sends prompts. Only your own file can turn it on.");

    public static final ConfigKey<Boolean> SANDBOX =
            key("sandbox.enabled", FLAG, false, "Whether runs are sandboxed. A project's file can only turn it on.");
    public static final ConfigKey<Boolean> SANDBOX_NETWORK = key(
            "sandbox.network", FLAG, true, "Whether a sandbox has the network. A project's file can only turn it off.");
    public static final ConfigKey<Boolean> SANDBOX_ALLOW_COMMANDS = key(
            "sandbox.allow_commands",
            FLAG,
            false,
            "Whether a sandboxed agent without a terminal runs commands unasked. Only your own file counts.");
    public static final ConfigKey<List<String>> SANDBOX_COMMAND = key(
            "sandbox.command",
            TEXTS,
            List.of(),
            "A container's command, in place of bubblewrap. Only your own file counts.");
    public static final ConfigKey<List<String>> SANDBOX_READ =
            key("sandbox.read", TEXTS, List.of(), "More paths that a sandbox may read. Only your own file counts.");
    public static final ConfigKey<List<String>> SANDBOX_WRITE =
            key("sandbox.write", TEXTS, List.of(), "More paths that a sandbox may change. Only your own file counts.");
    public static final ConfigKey<List<String>> SANDBOX_KEEP_ENV = key(
            "sandbox.keep_env",
            TEXTS,
            List.of(),
            "Variables with credentials that a sandbox keeps. Only your own file counts.");

    public static final ConfigKey<List<String>> HOST_COMMAND = key(
            "hosts.NAME.command",
            ARGUMENTS,
            List.of(),
            "A command that starts 'ait worker' on another machine. Only your own file counts, as for the whole table.");
    public static final ConfigKey<Long> HOST_SLOTS =
            key("hosts.NAME.slots", ValueType.COUNT, 1L, "How many agents and checks run there at once.");
    public static final ConfigKey<Long> HOST_SILENCE = key(
            "hosts.NAME.silence_seconds", ValueType.COUNT, 60L, "The silence after which each end gives the other up.");
    public static final ConfigKey<Long> HOST_START = key(
            "hosts.NAME.start_seconds",
            ValueType.COUNT,
            0L,
            "How long the command may take to start a worker. 0 is no limit, as a cluster's queue needs.");
    public static final ConfigKey<Long> HOST_MEGABYTES =
            key("hosts.NAME.max_megabytes", ValueType.COUNT, 1024L, "The most that one run there may send back.");
    public static final ConfigKey<List<String>> HOST_KEEP_ENV =
            key("hosts.NAME.keep_env", TEXTS, List.of(), "More variables that the command gets.");

    public static final ConfigKey<Boolean> NOTIFY_DESKTOP = key(
            "notify.desktop",
            FLAG,
            true,
            "Whether the desktop shows a notification when an agent waits, fails or is done.");
    public static final ConfigKey<String> NOTIFY_COMMAND = runs(
            "notify.command",
            TEXT,
            "",
            "A shell line that runs for each notification, with AIT_EVENT, AIT_TITLE and AIT_MESSAGE.");

    public static final ConfigKey<List<String>> POST_CREATE =
            hook("post_create", "in a new worktree, before the agent starts");
    public static final ConfigKey<List<String>> POST_START = hook("post_start", "in a new worktree, in the background");
    public static final ConfigKey<List<String>> PRE_COMMIT = hook("pre_commit", "before ait commits");
    public static final ConfigKey<List<String>> PRE_MERGE =
            hook("pre_merge", "on the tree that is about to land; a failure stops it");
    public static final ConfigKey<List<String>> POST_MERGE = hook("post_merge", "after an attempt has landed");
    public static final ConfigKey<List<String>> PRE_REMOVE = hook("pre_remove", "before a worktree is removed");

    public static final ConfigKey<List<String>> AGENT_COMMAND = runs(
            "agents.NAME.command",
            ARGUMENTS,
            List.of(),
            "The agent's program and arguments. {task} stands for the task.");
    public static final ConfigKey<Map<String, String>> AGENT_ENV =
            runs("agents.NAME.env", VARIABLES, Map.of(), "Variables for the agent.");
    public static final ConfigKey<String> AGENT_MODEL =
            key("agents.NAME.model", WORD, "", "The model that the agent uses.");
    public static final ConfigKey<List<String>> AGENT_FLAGS =
            runs("agents.NAME.flags", ARGUMENTS, List.of(), "More arguments for the agent.");

    public static final ConfigKey<String> AGENT_DONE_SIGNAL =
            key("agents.NAME.done_signal", TEXT, "", "Text in the agent's output on which a swarm ends it as done.");

    public static final ConfigKey<String> SWARM_AGENT =
            key("swarm.agent", WORD, "", "The agent of a role that has none. Empty: the first that is installed.");
    public static final ConfigKey<Long> SWARM_MAX_AGENTS =
            key("swarm.max_agents", ValueType.COUNT, 4L, "How many subtasks of a swarm run at once.");
    public static final ConfigKey<List<String>> SWARM_CHECK =
            runs("swarm.check", TEXTS, List.of(), "Shell lines that a swarm's work must pass, besides pre_merge.");
    public static final ConfigKey<Boolean> SWARM_AUTO_MERGE =
            key("swarm.auto_merge", FLAG, false, "Whether a swarm lands what passes when it ends.");
    public static final ConfigKey<String> SWARM_ON_CONFLICT = key(
            "swarm.on_conflict",
            oneOf("ask", "skip", "agent"),
            "ask",
            "What the merge queue does with work that conflicts or fails.");
    public static final ConfigKey<Long> SWARM_REPAIR_ROUNDS = key(
            "swarm.repair_rounds",
            ValueType.COUNT,
            2L,
            "How often a failing check, or one merge, sends an attempt back to its agent.");
    public static final ConfigKey<Long> SWARM_RETRIES = key(
            "swarm.retries",
            ValueType.COUNT,
            5L,
            "How often a turn is tried again after a rate limit, a long silence or the loss of its host.");
    public static final ConfigKey<Long> SWARM_RETRY_SECONDS = key(
            "swarm.retry_seconds", ValueType.COUNT, 30L, "The wait after a first rate limit. It doubles each time.");
    public static final ConfigKey<Long> SWARM_SILENCE_MINUTES = key(
            "swarm.silence_minutes",
            ValueType.COUNT,
            30L,
            "How long an agent with hooks may be silent outside a tool call. 0 is no limit.");
    public static final ConfigKey<String> ROLE_AGENT =
            key("roles.ROLE.agent", WORD, "", "The agent for a role, such as coder, tester, planner or reviewer.");

    public static final ConfigKey<String> PLANNER_PROVIDER = runs(
            "planner.provider",
            oneOf("agent", "anthropic", "openai", "ollama"),
            "agent",
            "What splits a swarm's task: an installed agent, or an API.");
    public static final ConfigKey<String> PLANNER_MODEL = key("planner.model", WORD, "", "The API's model.");
    public static final ConfigKey<String> PLANNER_URL =
            runs("planner.url", TEXT, "", "The API's base URL. Empty: the provider's own.");
    public static final ConfigKey<String> PLANNER_KEY_VARIABLE = runs(
            "planner.api_key_env", TEXT, "", "The variable that has the API's key. Empty: the provider's usual one.");
    public static final ConfigKey<Long> PLANNER_TIMEOUT =
            key("planner.timeout_seconds", ValueType.COUNT, 600L, "How long one answer of the planner may take.");

    public static final ConfigKey<Double> PRICE_INPUT =
            key("prices.MODEL.input", AMOUNT, 0.0, "Dollars per million input tokens.");
    public static final ConfigKey<Double> PRICE_CACHED =
            key("prices.MODEL.cached", AMOUNT, 0.0, "Dollars per million cached input tokens.");
    public static final ConfigKey<Double> PRICE_OUTPUT =
            key("prices.MODEL.output", AMOUNT, 0.0, "Dollars per million output tokens.");

    private ConfigKeys() {}

    public static List<ConfigKey<?>> all() {
        return List.copyOf(ALL);
    }

    private static <T> ConfigKey<T> key(String name, ValueType<T> type, T fallback, String description) {
        return add(new ConfigKey<>(name, type, fallback, false, description));
    }

    private static <T> ConfigKey<T> runs(String name, ValueType<T> type, T fallback, String description) {
        return add(new ConfigKey<>(name, type, fallback, true, description));
    }

    private static ConfigKey<List<String>> hook(String name, String when) {
        return runs("hooks." + name, TEXTS, List.of(), "Shell lines that run " + when + ".");
    }

    private static <T> ConfigKey<T> add(ConfigKey<T> key) {
        ALL.add(key);
        return key;
    }
}
