package dev.ait.daemon.admin.setup;

import dev.ait.daemon.agent.adapter.HookTemplates;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.Build;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The shells that ait integrates with, and the scripts for them. */
public enum ShellKind {
    BASH,
    ZSH,
    FISH;

    /** The variable in which the integration's {@code ait} function passes the name of its shell. */
    public static final String VARIABLE = "AIT_SHELL";

    private static final String TABLE = "        # @TABLE@\n";

    /** The shell that runs the caller's command, if that is known, or else their login shell. */
    public static Optional<ShellKind> of(Caller caller) {
        String program =
                caller.variable(VARIABLE).or(() -> caller.variable("SHELL")).orElse("");
        return Arrays.stream(values())
                .filter(kind -> ("/" + program).endsWith("/" + kind.text()))
                .findFirst();
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The complete integration script. */
    public String script(Map<String, String> offers) {
        return header() + "\n" + part("hook", Map.of()) + "\n" + completion(offers);
    }

    /** The completion script. {@code offers} maps each position in a command line to the words that fit there. */
    public String completion(Map<String, String> offers) {
        String row = this == FISH ? "        case %s\n            echo %s\n" : "        %s) offer=%s ;;\n";
        String table = offers.entrySet().stream()
                .map(offer -> row.formatted(Texts.shellWord(offer.getKey()), Texts.shellWord(offer.getValue())))
                .collect(Collectors.joining());
        return part("complete", Map.of(TABLE, table));
    }

    /** The script's first line, which tells whether it is this build's. */
    String header() {
        return "# ait %s for %s. 'ait shell install' writes this file.\n"
                .formatted(Build.current().text(), text());
    }

    static String template(String name, Map<String, String> values) {
        return HookTemplates.fill("shell/" + name, values).replaceAll("(?m)^ *# shellcheck .*\n", "");
    }

    private String part(String name, Map<String, String> values) {
        return (this == FISH ? "" : template(name + ".sh", values) + "\n") + template(name + "." + text(), values);
    }
}
