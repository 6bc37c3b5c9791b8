package org.tenfour;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.conditions.ArchConditions;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.tenfour");

  @Test
  void formatsDependOnNothingElse() {
    noClasses()
        .that()
        .resideInAPackage("org.tenfour.wire..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.tenfour..").and(resideOutsideOfPackage("org.tenfour.wire..")))
        .check(SOURCE);
  }

  @Test
  void stateMachinesKnowNoServletSocketOrContainer() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.tenfour.call..",
            "org.tenfour.floor..",
            "org.tenfour.affiliation..",
            "org.tenfour.participating..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "javax.servlet..",
            "java.net..",
            "java.nio.channels..",
            "io.netty..",
            "org.tenfour.container..",
            "org.tenfour.sip..")
        .check(SOURCE);
  }

  @Test
  void onlyTheContainerKnowsItsEngines() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.tenfour.container..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.mobicents..",
            "org.restcomm..",
            "gov.nist..",
            "javax.sip..",
            "org.apache.catalina..",
            "org.apache.tomcat..")
        .check(SOURCE);
  }

  @Test
  void theClientNeedsNoContainer() {
    noClasses()
        .that()
        .resideInAPackage("org.tenfour.client..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "javax.servlet..", "jakarta..", "org.tenfour.container..", "org.tenfour.store..")
        .allowEmptyShould(true)
        .check(SOURCE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.tenfour.(*)..").should().beFreeOfCycles().check(SOURCE);
    slices().matching("org.tenfour.(**)").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void everyPackageIsNullMarked() {
    classes()
        .should(
            ArchConditions.be(
                DescribedPredicate.describe(
                    "in a null-marked package",
                    type -> type.getPackage().isAnnotatedWith(NullMarked.class))))
        .check(SOURCE);
  }
}
