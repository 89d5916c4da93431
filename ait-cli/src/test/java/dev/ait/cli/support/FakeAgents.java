package dev.ait.cli.support;

import java.util.List;

/** Scripts that replace agents in tests of ait's own behaviour. */
public final class FakeAgents {
    /**
     * Finds its hooks as Cursor's documentation says, notes its arguments in {@code $HOME/call}, and runs {@code $DO}.
     * There, {@code send EVENT [FIELDS]} calls a hook and {@code write PATH TEXT} is a reported edit.
     */
    private static final String CURSOR = """
            printf '%s\\n' "$PWD" "$@" >"$HOME/call"
            [ "$1" = --plugin-dir ] || exit 0
            hooks=$2/hooks/hooks.json
            send() {
                printf '{"hook_event_name":"%s","conversation_id":"%s","model":"%s"%s}' \\
                    "$1" "${CHAT:-chat}" "${MODEL:-composer}" "${2:+,$2}" |
                    sh -c "$(sed -n "s/.*\\"$1\\": ..\\"command\\": \\"\\(.*\\)\\"}.*/\\1/p" "$hooks")"
            }
            write() {
                echo "$2" >"$1"
                send postToolUse '"tool_name":"Write","tool_input":{"file_path":"'"$1"'"}'
            }
            send sessionStart >"$HOME/context"
            eval "$DO"
            send afterAgentResponse '"text":"Finished."'
            """;

    private FakeAgents() {}

    /** A shell in which {@code cursor-agent} is the stand-in, behind ait's wrapper. */
    public static Shell cursor(Sandbox box) {
        box.outside().script("bin/cursor-agent", CURSOR);
        return AgentScenes.wrapped(box.repo());
    }

    /** Where the stand-in last ran, and then its arguments. */
    public static List<String> lastCall(Sandbox box) {
        return box.outside().read("home/call").lines().toList();
    }
}
