package dev.ait.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ait.cli.support.Await;
import dev.ait.cli.support.CommandResult;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tmux;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.Build;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What {@code mvn package} leaves for others to use. */
class PackageIT {
    private static final Path TARGET = Tools.CHECKOUT.resolve("ait-cli/target");
    private static final Path JAVA_HOME = Path.of(System.getProperty("java.home"));

    @RegisterExtension
    final Sandbox box = new Sandbox();

    @Test
    void theArchiveRunsReadOnlyFromAnywhereAndGetsItsOwnClassData() {
        Shell outside = box.outside();
        List.of("tar", "gzip").forEach(box::use);
        box.onClose(() -> outside.run("chmod", "-R", "u+w", "my tools"));
        outside.with("ARCHIVE", built(".tar.gz"))
                .sh("tar -xzf \"$ARCHIVE\" && mv ait-* 'my tools' && chmod -R a-w 'my tools'")
                .ok();
        outside.run("grep", "-rlF", "-e", Tools.CHECKOUT.toString(), "-e", JAVA_HOME.toString(), "my tools")
                .exits(1);
        box.link("ait", box.root().resolve("my tools/bin/ait"));

        outside.script("old/bin/java", "exit 1");
        outside.write("old/release", "JAVA_VERSION=\"1.8.0_402\"\n");
        Shell repo = box.repo().with("JAVA_HOME", box.root().resolve("old").toString());
        repo.ait("attempt", "list").refused("cannot find Java 17 or newer");
        box.link("java", JAVA_HOME.resolve("bin/java"));
        repo.with("AIT_WARM_UP", null).attempt("hello", "echo hello > HELLO.md");
        repo.ait("daemon", "stop").ok();

        Await.until(
                "the class-data archive",
                () -> outside.sh("ls home/.cache/ait/*/ait.jsa").status() == 0);
        repo.ait("attempt", "promote").ok();
        assertThat(repo.read("HELLO.md")).isEqualTo("hello\n");
        ProcessHandle daemon = box.daemon().orElseThrow();
        // Only Linux shows that the JVM has accepted it.
        assertThat(Disk.read(Path.of("/proc/" + daemon.pid() + "/maps"))
                        .or(daemon.info()::commandLine)
                        .orElseThrow())
                .contains(box.home().resolve(".cache/ait").toString());
    }

    @Test
    void theDebianPackageHasAWorkingAitWithManPagesCompletionsAndLicences() {
        Tools.assume(!System.getProperty("os.name").startsWith("Mac"), "the package is built on Linux");
        List.of("dpkg-deb", "tar", "gzip", "groff", "troff", "grotty", "zsh", "fish")
                .forEach(box::use);
        box.outside().run("dpkg-deb", "--extract", built(".deb"), ".").ok();
        assertThat(box.outside()
                        .with("JAVA_HOME", JAVA_HOME.toString())
                        .run("usr/bin/ait", "--version")
                        .text())
                .isEqualTo("ait "
                        + box.outside()
                                .run("dpkg-deb", "--field", built(".deb"), "Version")
                                .text());

        Shell share = box.outside().in("usr/share");
        CommandResult pages = share.sh("gzip -dc man/man1/*.gz | groff -man -ww -Tutf8 -P-cbou")
                .ok();
        assertThat(pages.err()).isEmpty();
        assertThat(pages.out())
                .contains("ait-attempt(1)", "ait attempt promote [OPTIONS] [ATTEMPT]", "--strategy STRATEGY");

        assertThat(share.run("bash", "-c", """
                . bash-completion/completions/ait
                COMP_WORDS=(ait attempt prom) COMP_CWORD=2; _ait_complete; echo "${COMPREPLY[@]}"
                """).text()).isEqualTo("promote");
        assertThat(share.run("fish", "-c", "source fish/vendor_completions.d/ait.fish; complete -C 'ait attempt prom'")
                        .text())
                .isEqualTo("promote");
        new Tmux(share, "zsh", "-f")
                .enter("fpath=($PWD/zsh/vendor-completions $fpath); autoload compinit; compinit -uD; echo $((6 * 7))th")
                .await("42th")
                .type("ait attempt prom")
                .press("Tab")
                .await("ait attempt promote");

        String libraries = share.read("doc/ait/THIRD-PARTY.md");
        assertThat(Disk.list(TARGET.resolve("licenses"))).isNotEmpty().allSatisfy(directory -> {
            String artifact = directory.getFileName().toString().replaceFirst("-jar$", "");
            assertThat(libraries).containsAnyOf("`" + artifact + "`", "`" + artifact.replaceFirst("-.*", "-*") + "`");
        });
        assertThat(Pattern.compile("`(licenses/.+)`")
                        .matcher(libraries)
                        .results()
                        .map(file -> file.group(1)))
                .isNotEmpty()
                .allMatch(share.in("doc/ait")::has);
    }

    @Test
    void theSdksDocumentedProgramNeedsOnlyItsJarsAndJackson() throws Exception {
        String page = Files.readString(Tools.CHECKOUT.resolve("docs/sdk.md"));
        box.outside().write("Hello.java", page.split("```java\n", -1)[1].split("```", -1)[0]);
        List<String> jars = new ArrayList<>();
        for (String module : List.of("ait-schema", "ait-harness-sdk")) {
            jars.add(Tools.CHECKOUT
                    .resolve("%1$s/target/%1$s-%2$s.jar"
                            .formatted(module, Build.current().version()))
                    .toString());
        }
        for (Class<?> jackson : List.of(ObjectMapper.class, JsonParser.class, JsonValue.class)) {
            jars.add(Path.of(jackson.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        box.repo()
                .run(JAVA_HOME + "/bin/java", "-XX:TieredStopAtLevel=1", "-cp", String.join(":", jars), "../Hello.java")
                .ok();
        assertThat(box.repo().read("HELLO.md")).isEqualTo("hello\n");
    }

    private static String built(String suffix) {
        Optional<String> file = Disk.list(TARGET).stream()
                .map(Path::toString)
                .filter(name ->
                        name.endsWith(suffix) && name.contains(Build.current().version()))
                .findFirst();
        Tools.assume(file.isPresent(), "a quick build makes no " + suffix);
        return file.orElseThrow();
    }
}
