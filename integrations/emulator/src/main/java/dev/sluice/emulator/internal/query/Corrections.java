package dev.sluice.emulator.internal.query;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What a word that a filter may not have was likely meant to be, the likeliest first. */
final class Corrections {
  /** The levels of other logging libraries. */
  private static final Map<String, String> LEVELS =
      Map.of("TRACE", "DEBUG", "FINE", "DEBUG", "SEVERE", "ERROR", "FATAL", "CRITICAL");

  private Corrections() {}

  static List<String> ofSeverity(Literal value) {
    String given = value.text().toUpperCase(Locale.ROOT);
    String meant = LEVELS.getOrDefault(given, given);
    return LogSeverity.getDescriptor().getValues().stream()
        .map(EnumValueDescriptor::getName)
        .filter(name -> !meant.isEmpty() && (name.startsWith(meant) || meant.startsWith(name)))
        .toList();
  }

  /** A row shows a field without the path to it, so that is how people ask for it. */
  static List<String> ofField(Literal name) {
    List<String> paths = new ArrayList<>();
    for (String parent : List.of("jsonPayload.", "labels.", "resource.labels.")) {
      paths.add(parent + name.written());
    }
    if (has(HttpRequest.getDescriptor(), name.text())) {
      paths.add(0, "httpRequest." + name.written());
    } else if (Set.of("level", "loglevel").contains(name.text().toLowerCase(Locale.ROOT))) {
      paths.add(0, "severity");
    }
    return paths;
  }

  private static boolean has(Descriptor message, String field) {
    return message.getFields().stream().anyMatch(one -> one.getJsonName().equalsIgnoreCase(field));
  }
}
