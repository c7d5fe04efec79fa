package dev.sluice.contract;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.sluice.internal.bridge.EscapedError;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.testing.ChildJvm;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StructureTest {
  private static final String[] CORE = {
    "dev.sluice",
    "dev.sluice.http..",
    "dev.sluice.redact..",
    "dev.sluice.work..",
    "dev.sluice.internal.."
  };
  private static final String[] ADAPTERS = {
    "dev.sluice.netty..",
    "dev.sluice.reactornetty..",
    "dev.sluice.webflux..",
    "dev.sluice.vertx..",
    "dev.sluice.servlet..",
    "dev.sluice.grpcjava..",
    "dev.sluice.micrometer.."
  };
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("test-support"))
          .importPackages("dev.sluice");

  @Test
  void modules_dependOnlyDownwards() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("context")
        .definedBy("dev.sluice.context..")
        .layer("core")
        .definedBy(CORE)
        .layer("grpc")
        .definedBy("dev.sluice.grpc..")
        .layer("adapters")
        .definedBy(ADAPTERS)
        .layer("emulator")
        .definedBy("dev.sluice.emulator..")
        .whereLayer("context")
        .mayNotAccessAnyLayer()
        .whereLayer("emulator")
        .mayNotAccessAnyLayer()
        .whereLayer("core")
        .mayOnlyAccessLayers("context")
        .whereLayer("grpc")
        .mayOnlyAccessLayers("core", "context")
        .whereLayer("adapters")
        .mayOnlyAccessLayers("core", "context")
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  @Test
  void core_knowsNoFrameworkAndNoGrpc() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.grpc..",
            "io.netty..",
            "reactor.netty..",
            "io.vertx..",
            "org.springframework..",
            "org.slf4j..")
        .check(PRODUCT);
  }

  @Test
  void onlyTheThreadsContext_isInAThreadLocal() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(ThreadContext.class, EscapedError.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ThreadLocal.class, InheritableThreadLocal.class)
        .check(PRODUCT);
  }

  @Test
  void onlyContextPropagation_usesAGlobalHook() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.sluice.micrometer.internal")
        .and()
        .doNotHaveSimpleName("CoroutineElement") // It only asks whether propagation is on.
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(reactor.core.publisher.Hooks.class)
        .check(PRODUCT);
  }

  @Test
  void initialisingEveryClass_startsNoThread() throws Exception {
    try (ChildJvm child =
        ChildJvm.start(
            Initialiser.class,
            Map.of(),
            PRODUCT.stream()
                .map(JavaClass::getName)
                // These need optional libraries that are absent here.
                .filter(
                    name ->
                        !name.matches(".*(Jackson3|SluiceMetrics|Coroutine|ContextPropagation).*"))
                .toArray(String[]::new))) {
      assertThat(child.readLine()).isEqualTo("[]");
    }
  }

  /** Prints the threads that initialising the named classes has started. */
  static final class Initialiser {
    public static void main(String[] names) throws ClassNotFoundException {
      Set<Thread> before = Thread.getAllStackTraces().keySet();
      for (String name : names) {
        Class.forName(name);
      }
      System.out.println(
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> !before.contains(thread))
              .toList());
    }
  }
}
