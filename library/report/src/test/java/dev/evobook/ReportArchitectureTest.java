package dev.evobook;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.evobook.chart.Chart;
import org.junit.jupiter.api.Test;

class ReportArchitectureTest {
  private static final JavaClasses REPORT =
      new ClassFileImporter()
          .importUrl(Chart.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.evobook.(**)").should().beFreeOfCycles().check(REPORT);
  }

  @Test
  void reportNeedsNeitherTheKernelNorSpark() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.evobook.kernel..", "dev.evobook.spark..", "org.apache.spark..")
        .check(REPORT);
  }
}
