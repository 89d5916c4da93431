package dev.ait.daemon.workspace.dependency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRepo;
import dev.ait.schema.result.Attempt;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NodePackagesTest {
    private static final String INJECTED = "node_modules/.pnpm/lib@file+lib/node_modules/lib/index.js";
    private static final String PNPM_STATE = "node_modules/.pnpm-workspace-state-v1.json";
    /** In 2001. */
    private static final long VALIDATED_MS = 1_000_000_000_000L;

    @RegisterExtension
    final TestRepo repo = new TestRepo();

    private final Dir checkout = repo.checkout;

    @BeforeEach
    void commitProject() {
        checkout.sh("""
                mkdir lib; echo '{"name": "lib"}' > lib/package.json; echo checkout > lib/index.js
                echo '{}' > package.json; echo 'patchedDependencies: {a: a.patch}' > pnpm-workspace.yaml; touch a.patch
                echo node_modules > .gitignore; git add -A; git commit -qm Project""");
    }

    @Test
    void huskysScriptsComeAlongAndAreNotCommitted() {
        checkout.commit(".husky/pre-commit", "true\n");
        checkout.write(".husky/_/.gitignore", "*\n");
        checkout.write(".husky/_/husky.sh", "generated\n");

        Attempt attempt = repo.attempt("work", "touch work");

        assertThat(repo.worktree(attempt).read(".husky/_/husky.sh")).isEqualTo("generated\n");
        assertThat(checkout.git("diff", "--name-only", "main", attempt.headOid()))
                .isEqualTo("work");
    }

    @Test
    void anInjectedPackageFollowsTheAttemptsEdits() {
        inject();

        Attempt attempt = repo.attempt("work", "echo attempt > lib/index.js");

        assertThat(repo.worktree(attempt).read(INJECTED)).isEqualTo("attempt\n");
        assertThat(checkout.read(INJECTED)).isEqualTo("checkout\n");
    }

    @Test
    void aPassOnAnOutdatedInjectedPackageDoesNotCount() {
        inject();
        repo.configure("hooks.pre_merge = 'true'");
        Attempt attempt = repo.attempt("work", "rm lib/index.js; echo attempt > lib/index.js");

        repo.promote(attempt);

        assertThat(repo.user.warnings).anyMatch(warning -> warning.contains("an older copy of lib/index.js"));
        assertThat(repo.services().reader.detail(attempt.id()).checks()).isEmpty();
    }

    @Test
    void pnpmsLastCheckHoldsForTheSameFilesInAWorktree() {
        validate();

        Dir worktree = repo.worktree(repo.attempt("work", "touch work"));

        assertThat(validatedAt(worktree))
                .isGreaterThanOrEqualTo(
                        worktree.path().resolve("lib/package.json").toFile().lastModified());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "touch lib/package.json",
                "touch a.patch",
                "echo uncommitted > a.patch; touch -t 200001010000 a.patch"
            })
    void pnpmChecksAgainAfterAChange(String change) {
        validate();
        checkout.sh(change);

        assertThat(validatedAt(repo.worktree(repo.attempt("work", "touch work"))))
                .isEqualTo(VALIDATED_MS);
    }

    @ParameterizedTest
    @CsvSource({"'{}', true", "'{\"extraneous\": true}', false", "'{\"link\": true}', false"})
    void aPackageThatNpmsLockFileHasDroppedIsReported(String entry, boolean reported) {
        checkout.write("package-lock.json", "{\"packages\": {\"\": {}}}");
        checkout.write(
                "node_modules/.package-lock.json", "{\"packages\": {\"node_modules/old\": %s}}".formatted(entry));

        assertThat(new NodeLockFiles()
                        .compare(checkout.path().resolve("node_modules"))
                        .isPresent())
                .isEqualTo(reported);
    }

    @Test
    void yarnNeedNotInstallWhatOnlyAnotherPlatformsPackageDependsOn() {
        assertThat(NodeLockFiles.yarnPackages("""
                        "for-wasm@npm:1.0.0":
                          resolution: "for-wasm@npm:1.0.0"
                          dependencies:
                            "@wasm/runtime": "npm:^2.0.0"
                          conditions: cpu=wasm32

                        "@wasm/runtime@npm:^2.0.0, @wasm/runtime@npm:^2.1.0":
                          resolution: "@wasm/runtime@npm:2.1.0"
                          dependencies:
                            helper: ^1.0.0

                        "helper@npm:^1.0.0":
                          resolution: "helper@npm:1.0.0"

                        "helper@npm:^3.0.0":
                          resolution: "helper@npm:3.0.0"
                        """)).containsExactly("helper@npm:3.0.0");
    }

    private void inject() {
        checkout.write("node_modules/.pnpm/lock.yaml", "    resolution: {directory: lib, type: directory}\n");
        checkout.write(INJECTED, "checkout\n");
    }

    private void validate() {
        checkout.sh("touch -t 200001010000 package.json lib/package.json pnpm-workspace.yaml a.patch");
        checkout.write(
                PNPM_STATE,
                "{\"lastValidatedTimestamp\": %d, \"projects\": {\"%s/lib\": {}}}"
                        .formatted(VALIDATED_MS, checkout.path()));
    }

    private static long validatedAt(Dir worktree) {
        return NodeLockFiles.parse(worktree.read(PNPM_STATE))
                .path("lastValidatedTimestamp")
                .asLong();
    }
}
