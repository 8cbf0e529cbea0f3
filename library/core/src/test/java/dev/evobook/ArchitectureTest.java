package dev.evobook;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.evobook");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.evobook.(**)").should().beFreeOfCycles().check(CORE);
  }

  @Test
  void theCoreKnowsNothingOfChartsTablesKernelsOrClusters() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.knowm..", "tech.tablesaw..", "org.dflib..", "org.apache.spark..", "java.awt..")
        .check(CORE);
  }

  @Test
  void noRandomnessComesFromAGlobal() {
    noClasses()
        .should()
        .callMethod(Math.class, "random")
        .orShould()
        .callMethodWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "draws from the engine's generator",
                call ->
                    call.getTargetOwner().getPackageName().startsWith("ai.djl")
                        && call.getName().matches("random[A-Z].*|setRandomSeed")))
        .check(CORE);
  }
}
