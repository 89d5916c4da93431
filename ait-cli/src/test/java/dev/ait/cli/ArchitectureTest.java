package dev.ait.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.Transaction;
import org.junit.jupiter.api.Test;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.ait");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.ait.daemon.(*)..").should().beFreeOfCycles().check(PRODUCT);
        slices().matching("dev.ait.cli.(*)..").should().beFreeOfCycles().check(PRODUCT);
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
                .resideOutsideOfPackage("dev.ait.daemon.agent..")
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
