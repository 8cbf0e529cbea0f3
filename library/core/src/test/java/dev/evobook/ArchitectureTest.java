package dev.evobook;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.evobook");

  /** From the bottom. */
  private static final List<String> LAYERS =
      List.of(
          "support",
          "memory",
          "random",
          "matrix",
          "checkpoint",
          "call",
          "batch",
          "history",
          "journal",
          "problem",
          "operator",
          "search",
          "cma",
          "local",
          "model",
          "bayesian");

  @Test
  void anInternalLayerUsesNoneAboveIt() {
    for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAPackage(layer(LAYERS.get(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(layers(LAYERS.subList(layer + 1, LAYERS.size())))
          .allowEmptyShould(true)
          .check(CORE);
    }
  }

  @Test
  void everythingInternalIsInALayerOfOneTree() {
    classes()
        .that()
        .resideInAPackage("..internal..")
        .should()
        .resideInAnyPackage(layers(LAYERS))
        .orShould()
        .haveNameMatching(
            "dev.evobook.internal.(evaluation.)?(Facades?|ArrayFunction|package-info)")
        .check(CORE);
  }

  private static String layer(String name) {
    return "dev.evobook.internal." + name;
  }

  private static String[] layers(List<String> names) {
    return names.stream().map(ArchitectureTest::layer).toArray(String[]::new);
  }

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
