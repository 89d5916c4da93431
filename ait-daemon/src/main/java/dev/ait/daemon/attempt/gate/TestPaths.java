package dev.ait.daemon.attempt.gate;

import java.util.regex.Pattern;

/** Recognises tests and their data by the usual names of their files and directories. */
public final class TestPaths {
    private static final Pattern TEST =
            Pattern.compile("(^|/)(tests?|specs?|e2e|__tests__|__snapshots__|__mocks__|testdata|fixtures|golden)/"
                    + "|(^|/)(test[_-][^/]*|conftest\\.py|tests?\\.\\w+|expected([._-][^/]*)?)$"
                    + "|[._-](tests?|spec)\\.\\w+$|[a-z0-9](Tests?|IT|Spec)\\.\\w+$|\\.(snap|golden|expected|bats)$");

    private TestPaths() {}

    public static boolean isTest(String path) {
        return TEST.matcher(path).find();
    }
}
