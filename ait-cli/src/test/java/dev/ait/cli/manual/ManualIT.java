package dev.ait.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.CommandTree;
import dev.ait.cli.core.CommandHelp;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.config.ConfigKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The manual says what the product does. */
class ManualIT {
    private static final Path DOCS = Tools.CHECKOUT.resolve("docs");
    private static final Pattern STEP = Pattern.compile("^\\$ (.+)\\n((?:(?!\\$ |```).*\\n)*)", Pattern.MULTILINE);
    private static final Pattern VARYING = Pattern.compile(
            "\\b[0-9a-f]{8}\\b|\\b[0-9A-Z]{26}\\b|\\d{4}-\\d\\d-\\d\\dT\\S+|\\b(now|\\d+[sm])\\b|(?<= )/\\S*(?=/tutorial)");

    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void theTutorialsCommandsPrintWhatItShows() {
        Tmux terminal = new Tmux(box.outside().with("PAGER", "cat"));
        List<MatchResult> steps = STEP.matcher(page("tutorial.md")).results().toList();
        assertThat(steps).hasSizeGreaterThan(10);
        for (int i = 0; i < steps.size(); i++) {
            String start = "<" + i + ">";
            String end = "</" + i + ">";
            terminal.enter("printf '<%%s>\\n' %1$d; %2$s; printf '</%%s>\\n' %1$d"
                            .formatted(i, steps.get(i).group(1)))
                    .await(end);
            String screen = terminal.screen();
            String shown = screen.substring(screen.indexOf(start) + start.length(), screen.indexOf(end));
            assertThat(steady(shown))
                    .as(steps.get(i).group(1))
                    .isEqualTo(steady(steps.get(i).group(2)));
        }
    }

    @Test
    void theReferenceIsThatOfTheHelpAndEverySettingIsListed() {
        assertThat(page("commands.md"))
                .withFailMessage("docs/commands.md is stale; to refresh it: ./packaging/update-reference.sh")
                .isEqualTo(CommandReference.of(CommandHelp.of(CommandTree.ROOT)));
        // A row may give several keys of one table, and name the table once.
        assertThat(ConfigKeys.all()).allSatisfy(key -> {
            int dot = key.name().lastIndexOf('.') + 1;
            assertThat(page("configuration.md"))
                    .containsPattern("`" + Pattern.quote(key.name().substring(0, dot)) + "([^|]*`)?"
                            + key.name().substring(dot) + "`");
        });
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        assertThat(pages(DOCS))
                .isNotEmpty()
                .allSatisfy(page -> assertThat(page("../README.md")).contains("docs/" + DOCS.relativize(page)));
    }

    @Test
    void everyLinkLeadsSomewhereInTheInstalledCopyAndInTheSource() throws IOException {
        Path installed = Tools.DIST.resolve("share/doc/ait");
        List<Path> pages = pages(installed);
        assertThat(pages)
                .contains(installed.resolve("CONTRIBUTING.md"), installed.resolve("docs/internals/launcher.md"));
        assertThat(pages.stream().flatMap(ManualIT::brokenLinks)).isEmpty();
        assertThat(pages.stream()
                        .map(page -> Tools.CHECKOUT.resolve(installed.relativize(page)))
                        .filter(Files::exists)
                        .flatMap(ManualIT::brokenLinks))
                .isEmpty();
    }

    private static List<Path> pages(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.filter(ManualIT::isPage).toList();
        }
    }

    private static Stream<String> brokenLinks(Path page) {
        return Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)")
                .matcher(Disk.read(page).orElseThrow())
                .results()
                .filter(link -> {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    return !Files.exists(target)
                            || (link.group(2) != null && anchors(target).noneMatch(link.group(2)::equals));
                })
                .map(link -> page.getFileName() + ": " + link.group());
    }

    private static Stream<String> anchors(Path page) {
        return Disk.read(page)
                .orElseThrow()
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^a-z0-9 _-]", "")
                        .strip()
                        .replace(' ', '-'));
    }

    private static boolean isPage(Path file) {
        return file.toString().endsWith(".md");
    }

    private static String steady(String output) {
        return VARYING.matcher(output)
                .replaceAll("…")
                .replaceAll(" +", " ")
                .replaceAll(" ?\n ?", "\n")
                .strip();
    }

    private static String page(String name) {
        return Disk.read(DOCS.resolve(name)).orElseThrow();
    }
}
