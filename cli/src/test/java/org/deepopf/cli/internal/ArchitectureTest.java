package org.deepopf.cli.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 *
 *
 * <pre>
 * cli ─┬─► stream-app ──┬─► schemas
 *      ├─► model-export ┴─► engine
 *      └─► local-cluster
 * </pre>
 */
class ArchitectureTest {
  private static JavaClasses product;

  @BeforeAll
  static void importClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(at -> !at.contains("-tests.jar") && !at.contains("/test-classes/"))
            .importPackages("org.deepopf");
  }

  @Test
  void modulesDependOnEachOtherAsDrawn() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("cli")
        .definedBy("org.deepopf.cli..")
        .layer("stream-app")
        .definedBy("org.deepopf.stream..")
        .layer("model-export")
        .definedBy("org.deepopf.export..")
        .layer("local-cluster")
        .definedBy("org.deepopf.cluster..")
        .layer("schemas")
        .definedBy("org.deepopf.schemas..")
        .layer("engine")
        .definedBy("org.deepopf.engine..")
        .whereLayer("stream-app")
        .mayOnlyAccessLayers("schemas", "engine")
        .whereLayer("model-export")
        .mayOnlyAccessLayers("engine")
        .whereLayer("local-cluster")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .check(product);
  }

  @Test
  void theEngineAndTrainingKnowNothingOfKafkaOrAvro() {
    noClasses()
        .that()
        .resideInAnyPackage("org.deepopf.engine..", "org.deepopf.export..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..")
        .check(product);
  }

  @Test
  void theGridModelKnowsNothingOfFiles() {
    noClasses()
        .that()
        .resideInAPackage("..engine.internal.grid..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..matpower..", "..internal.text..", "..bundle..", "java.nio.file..")
        .check(product);
  }

  @Test
  void theEngineBindsNativeCodeInOnePackage() {
    noClasses()
        .that()
        .resideInAPackage("org.deepopf.engine..")
        .and()
        .resideOutsideOfPackage("..highs..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.sun.jna..")
        .check(product);
  }

  @Test
  void onlyTheEngineAndTheSchemasHaveAPublicApi() {
    classes()
        .that()
        .arePublic()
        .should()
        .resideInAnyPackage("org.deepopf.engine", "org.deepopf.schemas", "..internal..")
        .check(product);
  }
}
