package dev.ait.cli.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.cli.support.Extended;
import dev.ait.cli.support.Sandbox;
import dev.ait.cli.support.Shell;
import dev.ait.cli.support.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Attempts on Go and Rust projects, with the machine's go and cargo. */
class CompiledProjectsIT {
    private static final String CRATE = "[package]\nname = '%s'\nversion = '0.1.0'\nedition = '2021'\n";

    @RegisterExtension
    final Sandbox box = new Sandbox();

    private final Shell repo = box.repo();

    @Test
    @Extended
    void goUsesAnIgnoredWorkspaceFileWithAModuleThatOnlyTheCheckoutHas() {
        box.use("go");
        // The cache outlives the test, since compiling the standard library takes far longer than the rest.
        Shell go = repo.with(
                        "GOCACHE",
                        Tools.CHECKOUT.resolve("ait-cli/target/go-cache").toString())
                .with("GOPROXY", "off")
                .with("GOTOOLCHAIN", "local");
        repo.write(".gitignore", "go.work\n/local/\n");
        repo.write("go.work", "go 1.18\n\nuse (\n\t.\n\t./price\n\t./local\n)\n");
        repo.write("go.mod", "module example.com/shop\ngo 1.18\n");
        repo.write("shop_test.go", """
                package shop
                import ("testing"; "example.com/local"; "example.com/price")
                func TestPrice(t *testing.T) { if price.Price != local.Expected { t.Fatal("wrong price") } }
                """);
        repo.write("price/go.mod", "module example.com/price\ngo 1.18\n");
        repo.write("price/price.go", "package price\nconst Price = 3\n");
        repo.write("local/go.mod", "module example.com/local\ngo 1.18\n");
        repo.write("local/local.go", "package local\nconst Expected = 3\n");

        assertOnlyAGoodChangeLands(go, "price/price.go", "go test -vet=off .");
    }

    @Test
    void cargoBuildsAWorkspaceAndACrateThatItExcludes() throws IOException {
        Shell cargo = withCargo();
        repo.write(".gitignore", "target/\nCargo.lock\n");
        repo.write("Cargo.toml", "[workspace]\nresolver = '2'\nmembers = ['price']\nexclude = ['extra']\n");
        repo.write("price/Cargo.toml", CRATE.formatted("price"));
        repo.write("price/src/lib.rs", "pub const PRICE: u8 = 3;\n");
        repo.write("extra/Cargo.toml", CRATE.formatted("extra") + "[dependencies]\nprice.path = '../price'\n");
        repo.write("extra/src/lib.rs", "#[test] fn price() { assert!(price::PRICE == 3, \"wrong price\") }\n");

        assertOnlyAGoodChangeLands(cargo, "price/src/lib.rs", "cargo check -q && cd extra && cargo test -q --lib");
    }

    /** With the toolchain's own programs, as rustup's stand-ins find no toolchain in another HOME. */
    private Shell withCargo() throws IOException {
        Stream.of("cc", "ld").forEach(box::use);
        Process rustc = new ProcessBuilder(Tools.require("rustc").toString(), "--print", "sysroot").start();
        try (var output = rustc.inputReader()) {
            return repo.withFirstOnPath(Path.of(output.readLine(), "bin"));
        }
    }

    private void assertOnlyAGoodChangeLands(Shell user, String file, String check) {
        box.outside().write("home/.config/ait/config.toml", "[hooks]\npre_merge = '%s'\n".formatted(check));
        user.sh("git add -A && git commit -qm Shop && " + check).ok();
        String start = user.head();

        user.attempt("broken", "sed -i s/3/4/ " + file);
        user.ait("attempt", "promote", "broken").refused("wrong price");
        assertThat(user.head()).isEqualTo(start);
        user.sh(check).ok();

        user.attempt("good", "sed -i 's/3/1 + 2/' " + file);
        user.ait("attempt", "promote", "good").ok();

        assertThat(user.git("diff", "--name-only", start, "HEAD")).isEqualTo(file);
        user.sh(check).ok();
    }
}
