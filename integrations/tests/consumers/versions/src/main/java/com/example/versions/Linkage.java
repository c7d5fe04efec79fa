package com.example.versions;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Checks the paths that no run takes. Each member that Sluice uses must exist in the jars of the
 * given folder, and its module descriptors must allow each use of one of its own packages.
 */
public final class Linkage {
  /** What Sluice uses only after it has seen that it is there. */
  private static final Pattern OPTIONAL =
      Pattern.compile(
          "io.vertx.ext.web.Route.getSubRouter|io.opentelemetry|.*\\.health\\.|kotlin|.*\\.kafka\\."
              + "|org.springframework.(cloud|grpc)"
              // Only with Spring 7.
              + "|.*PropagationContextElement|.*isAutomaticContextPropagationEnabled");

  private Linkage() {}

  public static void main(String[] arguments) {
    Map<String, ModuleDescriptor> byPackage = new HashMap<>();
    for (ModuleReference jar : ModuleFinder.of(Path.of(arguments[0])).findAll()) {
      if (jar.descriptor().name().startsWith("dev.sluice")) {
        jar.descriptor().packages().forEach(name -> byPackage.put(name, jar.descriptor()));
      }
    }
    Set<String> faults = new TreeSet<>();
    int uses = 0;
    for (JavaClass type : new ClassFileImporter().importPackages("dev.sluice")) {
      for (JavaAccess<?> access : type.getAccessesFromSelf()) {
        uses++;
        if (!exists(access) && !OPTIONAL.matcher(access.getTarget().getFullName()).lookingAt()) {
          faults.add("Missing: " + access.getDescription());
        }
      }
      ModuleDescriptor user = byPackage.get(type.getPackageName());
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        String used = dependency.getTargetClass().getPackageName();
        ModuleDescriptor owner = byPackage.get(used);
        if (owner != null && !owner.equals(user) && !exports(owner, used, user)) {
          faults.add("Not exported to " + user.name() + ": " + used);
        }
      }
    }
    faults.forEach(System.err::println);
    System.out.println(uses + " uses checked");
    System.exit(faults.isEmpty() && uses > 0 ? 0 : 1);
  }

  private static boolean exists(JavaAccess<?> access) {
    return access.getTargetOwner().isArray()
        || access.getTargetOwner().getName().startsWith("java")
        || access.getTarget().resolveMember().isPresent();
  }

  private static boolean exports(ModuleDescriptor owner, String name, ModuleDescriptor user) {
    return owner.exports().stream()
        .filter(export -> export.source().equals(name))
        .anyMatch(export -> !export.isQualified() || export.targets().contains(user.name()));
  }
}
