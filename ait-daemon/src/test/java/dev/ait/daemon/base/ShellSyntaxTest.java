package dev.ait.daemon.base;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.base.ShellSyntax.Destination;
import dev.ait.daemon.base.ShellSyntax.Step;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShellSyntaxTest {
    @Test
    void aSubstitutionStaysInItsWordAndItsCommandsComeFirst() {
        List<Step> steps = new ShellSyntax("\"$(dirname \"$0\")/a b.sh\" `pwd` '$(no)' \"\\`no\" $((1 + (2)))").steps();

        assertThat(steps)
                .extracting(Step::words)
                .containsExactly(
                        List.of("dirname", "$0"),
                        List.of("pwd"),
                        List.of("$(dirname \"$0\")/a b.sh", "`pwd`", "$(no)", "`no", "$((1 + (2)))"));
        assertThat(steps).extracting(Step::substituted).containsExactly(true, true, false);
    }

    @Test
    void aHereDocumentInASubstitutionIsText() {
        List<Step> steps = new ShellSyntax("git commit -m \"$(cat <<'EOF'\nDon't \"rm x\" :)\nEOF\n)\" && ls").steps();

        assertThat(steps).extracting(step -> step.words().get(0)).containsExactly("cat", "git", "ls");
        assertThat(steps.get(0).input()).containsExactly("Don't \"rm x\" :)");
    }

    @Test
    void saysWhereStandardOutputGoes() {
        assertThat(new ShellSyntax("a 2>&1 | b || c 2> err; d > out; e > /dev/null").steps())
                .extracting(Step::destination)
                .containsExactly(
                        Destination.PIPE,
                        Destination.INHERITED,
                        Destination.INHERITED,
                        Destination.FILE,
                        Destination.INHERITED);
    }

    @Test
    void acceptsUnclosedAndDeeplyNestedText() {
        assertThat(new ShellSyntax("a " + "$(\"`".repeat(20_000) + "<<E\nx").steps())
                .last()
                .satisfies(step -> assertThat(step.words()).startsWith("a"));
    }
}
