package org.wardcast;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final String[] LAYERS =
      Stream.of(
              "core",
              "view",
              "numerics",
              "data",
              "contacts",
              "transmission",
              "hospital",
              "estimation",
              "forecast",
              "nowcast",
              "power",
              "fitting",
              "projection",
              "evaluation",
              "report")
          .map(name -> "org.wardcast." + name + "..")
          .toArray(String[]::new);

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.wardcast");

  @Test
  void aPackageUsesOnlyThePackagesBeforeIt() {
    for (int i = 0; i < LAYERS.length - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS[i])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(LAYERS, i + 1, LAYERS.length))
          .allowEmptyShould(true)
          .check(LIBRARY);
    }
  }

  @Test
  void everyClassBelongsToALayer() {
    classes().should().resideInAnyPackage(LAYERS).allowEmptyShould(true).check(LIBRARY);
  }
}
