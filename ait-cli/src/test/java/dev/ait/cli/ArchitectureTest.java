package dev.ait.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitProcess;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.ByteStrings;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ait");

    private static final List<String> GROUPS = List.of(
            "base",
            "repo",
            "workspace",
            "provenance",
            "attempt",
            "memory",
            "agent",
            "swarm",
            "report",
            "admin",
            "server");

    static List<String> groups() {
        return GROUPS;
    }

    @ParameterizedTest
    @MethodSource("groups")
    void aGroupUsesOnlyEarlierOnes(String group) {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon." + group + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Stream.concat(
                                GROUPS.stream()
                                        .skip(GROUPS.indexOf(group) + 1L)
                                        .map(later -> "dev.ait.daemon." + later + ".."),
                                Stream.of(group.equals("server") ? "dev.ait.cli.." : "dev.ait.daemon"))
                        .toArray(String[]::new))
                .check(PRODUCT);
    }

    @Test
    void everyPackageOfTheDaemonAndEveryCommandIsInAGroup() {
        assertThat(PRODUCT.getPackage("dev.ait.daemon").getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(GROUPS);
        assertThat(PRODUCT.getPackage("dev.ait.cli.command").getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .isSubsetOf(GROUPS);
    }

    @Test
    void everyPackageOfTheDaemonSaysWhatBelongsThere() {
        assertThat(PRODUCT.getPackage("dev.ait.daemon").getSubpackagesInTree())
                .extracting(JavaPackage::getName)
                .filteredOn(name -> !name.contains(".generated"))
                .allSatisfy(name -> assertThat(
                                Path.of("../ait-daemon/src/main/java", name.replace('.', '/'), "package-info.java"))
                        .exists());
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.ait.daemon.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(resideInAPackage("..generated.."), alwaysTrue())
                .check(PRODUCT);
        slices().matching("dev.ait.cli.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void noClassNameStandsTwice() {
        assertThat(PRODUCT.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getPackageName().contains(".generated"))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void gitIsGivenArgumentsOnlyInGit() {
        Set<String> raw = Set.of("run", "feed", "query", "tryRun", "onTerminal", "start", "program", "with");
        assertThat(PRODUCT.get(Git.class).getMethods())
                .extracting(JavaMethod::getName)
                .containsAll(raw);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.ait.daemon.repo.git..")
                .should()
                .accessTargetWhere(describe(
                        "runs git",
                        access -> access.getTargetOwner().isEquivalentTo(Git.class) && raw.contains(access.getName())))
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(GitProcess.class)
                .check(PRODUCT);
    }

    @Test
    void onlyOneClassOfTheDaemonReadsTheSystemsTime() {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon..")
                .and()
                .doNotBelongToAnyOf(SystemClock.class)
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    @Test
    void onlyOneClassOfTheDaemonSetsUpProcesses() {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon..")
                .and()
                .doNotBelongToAnyOf(Processes.class)
                .should()
                .callConstructorWhere(describe(
                        "makes a ProcessBuilder", call -> call.getTargetOwner().isEquivalentTo(ProcessBuilder.class)))
                .check(PRODUCT);
    }

    @Test
    void sqlLivesOnlyInTheStore() {
        onlyIn("dev.ait.daemon.repo.store..", "org.jooq..", "java.sql..", "org.sqlite..", "org.flywaydb..");
    }

    @Test
    void jgitLivesOnlyInGit() {
        onlyIn("dev.ait.daemon.repo.git..", "org.eclipse.jgit..");
    }

    @Test
    void theStoreAndGitKnowNothingOfEachOther() {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon.repo.store..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.ait.daemon.repo.git..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon.repo.git..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.ait.daemon.repo.store..")
                .check(PRODUCT);
    }

    @Test
    void servicesNeverPrint() {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.daemon..")
                .and()
                .doNotHaveSimpleName("Log")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(PRODUCT);
    }

    @Test
    void realPathsAreSpelledInOnePlace() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(ByteStrings.class)
                .should()
                .callMethod(Path.class, "toRealPath", LinkOption[].class)
                .because("on macOS such a path may not equal the same one from Path.of")
                .check(PRODUCT);
    }

    @Test
    void commandsDoNotOpenTheDatabase() {
        noClasses()
                .that()
                .resideInAPackage("dev.ait.cli..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Store.class, Transaction.class)
                .check(PRODUCT);
    }

    @Test
    void noAgentIsNamedOutsideItsPackage() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.ait.daemon.agent.builtin")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("dev\\.ait\\.daemon\\.agent\\..*[a-z]Adapter")
                .check(PRODUCT);
    }

    private static void onlyIn(String home, String... libraries) {
        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries)
                .check(PRODUCT);
    }
}
