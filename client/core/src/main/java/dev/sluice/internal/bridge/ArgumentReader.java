package dev.sluice.internal.bridge;

import dev.sluice.internal.value.ClassCache;
import dev.sluice.internal.value.MessageText;
import dev.sluice.internal.value.RedactableSearch;
import dev.sluice.internal.value.Reflection;
import dev.sluice.internal.value.ValueReader;
import dev.sluice.internal.value.Values;
import dev.sluice.redact.Redactable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Treats a line's arguments as their author expects, who may never have heard of Sluice. */
public final class ArgumentReader {
  private static final Set<String> OF_LOGSTASH =
      Set.of(
          "net.logstash.logback.marker.LogstashMarker",
          "net.logstash.logback.argument.StructuredArgument");

  /** The method with which each of those writes its fields. */
  private static final ClassCache<Optional<Method>> WRITERS =
      new ClassCache<>(ArgumentReader::writerOf);

  private final ValueReader values;

  ArgumentReader(ValueReader values) {
    this.values = values;
  }

  /**
   * Returns arguments for the framework to format again, with text in place of each that is or
   * holds a {@link Redactable}. Returns null if none does, so that the message stands as it is.
   */
  public @Nullable Object @Nullable [] withoutSecrets(
      @Nullable Object @Nullable [] arguments, @Nullable String message) {
    @Nullable Object[] shown = null;
    for (int i = 0; arguments != null && message != null && i < arguments.length; i++) {
      if (RedactableSearch.areIn(arguments[i], message.length())) {
        shown = shown == null ? Arrays.copyOf(arguments, arguments.length, Object[].class) : shown;
        shown[i] = values.printer().print(arguments[i]);
      }
    }
    return shown;
  }

  /** Whether each is immutable, and printed alike by every framework. */
  public static boolean areScalars(@Nullable Object[] arguments) {
    return MessageText.areScalars(arguments);
  }

  /** Returns a map's members as a field would show them, or null if that would not be a map. */
  public @Nullable Map<String, Object> membersOf(Map<?, ?> map) {
    return values.snapshotOf(map) instanceof Values.Struct struct ? struct.fields() : null;
  }

  /** Whether it is a marker or an argument of logstash-logback-encoder. */
  public static boolean carriesFields(@Nullable Object value) {
    return !(value == null || Values.isSnapshot(value))
        && WRITERS.get(value.getClass()).isPresent();
  }

  /** Passes on the fields that it carries, if any. */
  public void forEachField(@Nullable Object value, BiConsumer<String, @Nullable Object> action) {
    if (value != null && carriesFields(value)) {
      Object members = values.membersOf(value, WRITERS.get(value.getClass()).orElseThrow());
      if (members instanceof Values.Struct struct) {
        struct.fields().forEach(action);
      } else {
        action.accept(value.getClass().getSimpleName(), members);
      }
    }
  }

  /** A supplier is not lazy here: running it might block, or yield a token. */
  Object inert(@Nullable Object value) {
    return values.snapshotOf(value);
  }

  String text(@Nullable Object value) {
    return values.printer().print(value);
  }

  private static Optional<Method> writerOf(Class<?> type) {
    return Reflection.hierarchyOf(type).stream()
        .filter(owner -> OF_LOGSTASH.contains(owner.getName()))
        .flatMap(owner -> Stream.of(owner.getMethods()))
        .filter(method -> method.getName().equals("writeTo"))
        .findFirst();
  }
}
