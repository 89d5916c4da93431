package dev.ait.daemon.workspace.dependency;

import dev.ait.daemon.base.Caller;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Maven and Gradle keep their packages in a cache outside the project. A worktree lacks only their untracked
 * settings and lock files. Their outputs are not copied, as a build could take them to be newer than its sources.
 */
record BuildSettings(String name, List<String> manifests, List<String> files) implements Ecosystem {
    static final BuildSettings MAVEN =
            new BuildSettings("Maven", List.of("pom.xml"), List.of(".mvn", "mvnw", ".java-version", ".sdkmanrc"));
    static final BuildSettings GRADLE = new BuildSettings(
            "Gradle",
            List.of("settings.gradle", "settings.gradle.kts", "build.gradle", "build.gradle.kts"),
            List.of(
                    "gradle.properties",
                    "local.properties",
                    "gradle/wrapper",
                    "gradlew",
                    ".java-version",
                    ".sdkmanrc"));

    @Override
    public List<Dependency> find(CheckoutScan checkout, Caller caller) {
        // A large build has thousands of manifests, and most have nothing untracked near them.
        Set<String> near = new HashSet<>();
        checkout.untracked().forEach(path -> {
            String directory = CheckoutScan.parentOf(path);
            while (near.add(directory)) {
                directory = CheckoutScan.parentOf(directory);
            }
        });
        Stream<String> wanted = checkout.manifests(manifests.toArray(String[]::new)).stream()
                .filter(manifest -> near.contains(CheckoutScan.parentOf(manifest)))
                .flatMap(manifest -> files.stream().map(file -> CheckoutScan.sibling(manifest, file)));
        return checkout.files(this, checkout.untrackedAt(wanted)).toList();
    }
}
