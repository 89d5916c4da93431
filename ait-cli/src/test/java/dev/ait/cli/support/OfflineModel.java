package dev.ait.cli.support;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ait.schema.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The scripted model server of {@code test-tools}, for real agents. As root on Linux, it and the agents share a network
 * of their own with nothing but loopback.
 */
public final class OfflineModel {
    public static final String KEY = "dummy-key-for-the-stub";

    private final Sandbox box;
    private final String url;
    private final Shell shell;

    /** {@code model_stub.py --help} describes the script. */
    public OfflineModel(Sandbox box, String script) {
        this(box, script, List.of());
    }

    /** {@code network} are words that start the server in a network that the test has made. */
    OfflineModel(Sandbox box, String script, List<String> network) {
        this.box = box;
        script(script);
        List<String> argv = new ArrayList<>(List.of(
                Tools.require("python3").toString(),
                Tools.CHECKOUT.resolve("test-tools/model_stub.py").toString(),
                box.root().resolve("model-script.json").toString(),
                "--log",
                box.root().resolve("model-requests.jsonl").toString()));
        argv.addAll(0, network);
        boolean isolated = network.isEmpty()
                && Stream.of("unshare", "nsenter", "ip")
                        .allMatch(tool -> Tools.find(tool).isPresent())
                && box.outside()
                                .run(Tools.require("unshare").toString(), "--net", "true")
                                .status()
                        == 0;
        if (isolated) {
            argv.addAll(
                    0,
                    List.of(
                            Tools.require("unshare").toString(),
                            "--net",
                            "sh",
                            "-c",
                            Tools.require("ip") + " link set lo up && exec \"$@\"",
                            "sh"));
        }
        RunningProcess server = box.outside().start(argv.toArray(String[]::new));
        Await.until(
                () -> "the model server: " + server.err(), () -> server.out().endsWith("\n"));
        url = server.out().strip();
        List<String> join = isolated
                ? List.of(
                        Tools.require("nsenter").toString(),
                        "--net",
                        "--target",
                        String.valueOf(server.handle().pid()))
                : List.of();
        String tmp = box.repo().env().get("TMPDIR");
        shell = new Shell(box, box.repo().dir(), box.repo().env(), join)
                .with("SHELL", box.bin().resolve("bash").toString())
                .with("XDG_RUNTIME_DIR", tmp);
    }

    /** Replaces the script, from the next request on. */
    public void script(String script) {
        box.outside().write("model-script.json", script);
    }

    public String url() {
        return url;
    }

    /** Every request so far, one JSON line each. */
    public String requests() {
        return box.outside().read("model-requests.jsonl");
    }

    /**
     * A shell in the repository that can reach the server. The agent installed by {@code .ci/install-agents} is on
     * PATH.
     */
    public Shell withAgent(String binary) {
        String directory = System.getenv("AIT_AGENTS_DIR");
        Tools.assume(
                directory != null && Files.isExecutable(Path.of(directory, "bin", binary)),
                binary + " is not installed: run .ci/install-agents and set AIT_AGENTS_DIR");
        box.link(binary, Path.of(directory, "bin", binary));
        return shell;
    }

    /** The real Codex, without its background server. */
    public Shell codex() {
        box.use("node");
        box.outside()
                .write("home/.codex/config.toml", """
                model = "gpt-6-sol"
                model_provider = "stub"
                check_for_update_on_startup = false
                analytics.enabled = false
                feedback.enabled = false
                features = {daemon_auto_start = false, daemon_updates = false, remote_plugin = false}
                model_providers.stub = {name = "stub", base_url = "%s/v1", env_key = "OPENAI_API_KEY", wire_api = "responses"}
                projects."%s".trust_level = "trusted"
                """.formatted(url, box.repo().dir()));
        return withAgent("codex").with("OPENAI_API_KEY", KEY);
    }

    /** The real Gemini CLI, trusting the repository. A fixed model avoids the request that would choose one. */
    public Shell gemini() {
        box.use("node");
        box.outside().write("home/.gemini/settings.json", """
                {"security": {"auth": {"selectedType": "gemini-api-key"}},
                 "general": {"enableAutoUpdate": false, "enableAutoUpdateNotification": false},
                 "privacy": {"usageStatisticsEnabled": false}, "telemetry": {"enabled": false}}""");
        box.outside()
                .write(
                        "home/.gemini/trustedFolders.json",
                        Json.compact(Json.object().put(box.repo().dir().toString(), "TRUST_FOLDER")));
        return withAgent("gemini")
                .with("GOOGLE_GEMINI_BASE_URL", url)
                .with("GEMINI_API_KEY", KEY)
                .with("GEMINI_MODEL", "gemini-2.5-pro");
    }

    /** The real OpenCode, which downloads nothing. */
    public Shell openCode() {
        box.use("node");
        box.outside().write("home/.config/opencode/opencode.json", """
                {"model": "anthropic/claude-sonnet-4-5", "share": "disabled", "autoupdate": false,
                 "enabled_providers": ["anthropic"],
                 "provider": {"anthropic": {"options": {"baseURL": "%s/v1", "apiKey": "%s"}}}}""".formatted(url, KEY));
        Shell openCode = withAgent("opencode").with("npm_config_offline", "true");
        for (String off : List.of("AUTOUPDATE", "MODELS_FETCH", "LSP_DOWNLOAD", "DEFAULT_PLUGINS")) {
            openCode = openCode.with("OPENCODE_DISABLE_" + off, "1");
        }
        return openCode;
    }

    /** The real GitHub Copilot CLI, offline and trusting the repository. */
    public Shell copilot() {
        box.use("node");
        ObjectNode state = Json.object();
        state.putArray("trustedFolders").add(box.repo().dir().toString());
        box.outside().write("home/.copilot/config.json", Json.compact(state));
        return withAgent("copilot")
                .with("COPILOT_OFFLINE", "true")
                .with("COPILOT_AUTO_UPDATE", "false")
                .with("COPILOT_PROVIDER_TYPE", "anthropic")
                .with("COPILOT_PROVIDER_BASE_URL", url)
                .with("COPILOT_PROVIDER_API_KEY", KEY)
                .with("COPILOT_MODEL", "claude-sonnet-4.5");
    }

    /** The real Aider. Streaming is off, because only then does it get the server's token counts. */
    public Shell aider() {
        box.outside().write("home/.aider.conf.yml", """
                model: gpt-4o
                stream: false
                analytics: false
                check-update: false
                show-release-notes: false
                """);
        return withAgent("aider")
                .with("OPENAI_API_BASE", url + "/v1")
                .with("OPENAI_API_KEY", KEY)
                .with("LITELLM_LOCAL_MODEL_COST_MAP", "True");
    }

    /** The real Claude Code, past its onboarding and trusting the repository. */
    public Shell claude() {
        ObjectNode settings = Json.object().put("hasCompletedOnboarding", true);
        settings.putObject("customApiKeyResponses").putArray("approved").add(KEY.substring(KEY.length() - 20));
        settings.putObject("projects").putObject(box.repo().dir().toString()).put("hasTrustDialogAccepted", true);
        box.outside().write("home/.claude.json", Json.compact(settings));
        Shell claude = withAgent("claude")
                .with("ANTHROPIC_BASE_URL", url)
                .with("ANTHROPIC_API_KEY", KEY)
                .with("CLAUDE_CODE_TMPDIR", shell.env().get("TMPDIR"));
        for (String off : List.of(
                "DISABLE_AUTOUPDATER",
                "DISABLE_TELEMETRY",
                "DISABLE_ERROR_REPORTING",
                "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC")) {
            claude = claude.with(off, "1");
        }
        return claude;
    }
}
