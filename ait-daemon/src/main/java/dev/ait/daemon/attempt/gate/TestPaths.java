package dev.ait.daemon.attempt.gate;

import java.util.regex.Pattern;

/** Recognises tests and their data by the usual names of their files and directories. */
public final class TestPaths {
    private static final Pattern TEST = Pattern.compile(
            "(^|/)(tests?|e2e|__(tests|snapshots|mocks|fixtures)__|testdata|fixtures|golden|src/(it|\\w+Test|testFixtures))/"
                    + "|(^|/)(test[_-][^/]*|conftest\\.py|tests?\\.\\w+|expected([._-][^/]*)?)$"
                    + "|[._-]tests?(-d)?\\.\\w+$|[a-z0-9](Tests?|IT)\\.\\w+$|\\.(snap|golden|expected|bats)$"
                    // In other languages, a spec is as likely to be part of the program.
                    + "|((^|/)specs?/.*|[._-]spec|[a-z0-9]Spec)\\.(rb|[cm]?[jt]sx?|coffee|lua|cr|php|scala|groovy|hs|swift|sh)$");

    /** Where the language's own rules say that a file is part of the program, whatever its name. */
    private static final Pattern PROGRAM = Pattern.compile(
            "^(?!.*(^|/)(tests?|testdata|e2e|fixtures|src/it)/(.*/)?src/main/)(.*/)?src/main/(java|kotlin|scala|groovy|resources)/.*|(?!.*(^|/)(tests?|testdata|e2e)/).*(?<!_test)\\.go");

    private static final Pattern ENDS_THE_RUN = Pattern.compile(
            "\\b(_exit|_Exit|[rR]eallyExit|halt|os\\.exec\\w+|(pytest|process|os|System|syscall)(\\.|::)[eE]xit|exitProcess)\\s*\\("
                    + "|\\bexit[( ]0\\b|\\bTestMain\\b|\\.only\\b|\\bf(it|describe)\\(|\\bload_tests\\b|\\bpytest_plugins\\b"
                    + "|\\bTestCase\\.\\w+\\s*=|\\bsys\\.modules\\[|\\batexit\\b|(?m:^raise )|allow_module_level");

    private TestPaths() {}

    public static boolean isTest(String path) {
        return TEST.matcher(path).find() && !PROGRAM.matcher(path).matches();
    }

    /** Whether a new test has something that could end the runner, or keep it from running the other tests. */
    static boolean mayEndTheRun(String text) {
        return ENDS_THE_RUN.matcher(text).find();
    }
}
