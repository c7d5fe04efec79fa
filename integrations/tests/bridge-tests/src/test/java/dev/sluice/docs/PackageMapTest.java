package dev.sluice.docs;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.sluice.Destination;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.http.RequestLogging;
import dev.sluice.redact.Redaction;
import dev.sluice.work.WorkLogging;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to the map of packages in the guide for contributors. */
class PackageMapTest {
  private static final String INTERNAL = "dev.sluice.internal.";
  private static final String[] SEAM =
      Stream.of("bridge", "adapter", "work.http", "work", "scope")
          .map(INTERNAL::concat)
          .toArray(String[]::new);
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("test-support"))
          .importPackages("dev.sluice");

  private static List<String> map() throws IOException {
    String page = Files.readString(Manual.ROOT.resolve("docs/contributing.md"));
    String section = page.split("## The core's packages")[1].split("\n## ")[0];
    return Manual.find("(?m)^\\| `([a-z.]+)` \\|", section).stream().map(INTERNAL::concat).toList();
  }

  private static Stream<String> packages() {
    return PRODUCT.stream().map(JavaClass::getPackageName).distinct();
  }

  @Test
  void map_listsEveryInternalPackageOfTheCore() throws IOException {
    assertThat(packages().filter(name -> name.startsWith(INTERNAL)))
        .containsExactlyInAnyOrderElementsOf(map());
  }

  @Test
  void eachPackage_usesOnlyThoseBelowIt() throws IOException {
    List<String> map = map();
    for (int i = 1; i < map.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(map.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(map.subList(0, i).toArray(String[]::new))
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheTopPackages_knowThePublicEntryPoints() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .and()
        .resideOutsideOfPackages(
            INTERNAL + "bridge", INTERNAL + "setup", INTERNAL + "adapter", INTERNAL + "work.http")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            LogClient.class,
            ReactiveLogger.class,
            Destination.class,
            RequestLogging.class,
            WorkLogging.class,
            Redaction.class)
        .check(PRODUCT);
  }

  @Test
  void integrations_reachTheCoreThroughTheSeamAlone() {
    assertThat(packages().map(name -> name.replace("dev.sluice.", "").split("\\.")[0]))
        .contains(
            "jul",
            "log4j2",
            "logback",
            "micrometer",
            "netty",
            "reactornetty",
            "spring",
            "vertx",
            "webflux");
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "dev.sluice",
            "dev.sluice.http",
            "dev.sluice.redact",
            "dev.sluice.work",
            "dev.sluice.grpc..",
            "dev.sluice.otlp..",
            INTERNAL + ".")
        .should()
        .dependOnClassesThat(resideInAPackage(INTERNAL + ".").and(not(resideInAnyPackage(SEAM))))
        .check(PRODUCT);
  }

  @Test
  void files_formNoCircle() {
    slices().assignedFrom(new ByFile()).should().beFreeOfCycles().check(PRODUCT);
  }

  private static final class ByFile implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return type.getName().startsWith("dev.sluice.")
          ? SliceIdentifier.of(type.getName().split("\\$")[0])
          : SliceIdentifier.ignore();
    }

    @Override
    public String getDescription() {
      return "source file";
    }
  }
}
