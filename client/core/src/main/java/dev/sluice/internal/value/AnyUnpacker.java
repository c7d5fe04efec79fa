package dev.sluice.internal.value;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks an {@code Any}. protobuf-java has no registry of types, so this looks for the generated
 * class under the names that such classes usually have.
 */
public final class AnyUnpacker {
  /** A package in lower case, a message, and any messages nested in it. */
  private static final Pattern NAME =
      Pattern.compile("((?:[a-z]\\w{0,63}\\.){0,12})([A-Z]\\w{0,127})((?:\\.\\w{1,127}){0,8})");

  /**
   * Names may come from the network, and a class loader keeps something for each that it is asked.
   */
  private static final int MOST_NAMES = 512;

  /**
   * Default instances by name and class loader, held weakly so that they keep no class loader
   * alive. Empty for none.
   */
  private static final Map<String, WeakReference<@Nullable Message>> KNOWN =
      new ConcurrentSkipListMap<>();

  private AnyUnpacker() {}

  /** Returns null if the type has no class that can be found, or if the bytes do not fit it. */
  public static @Nullable Message parse(String typeUrl, ByteString bytes) {
    Matcher name = NAME.matcher(typeUrl.substring(typeUrl.lastIndexOf('/') + 1));
    if (!name.matches()) {
      return null;
    }
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    String key = name.group() + "@" + System.identityHashCode(loader);
    WeakReference<@Nullable Message> known = KNOWN.get(key);
    if (known == null && KNOWN.size() < MOST_NAMES) {
      Message found = find(name, loader);
      known =
          new WeakReference<>(found != null ? found : find(name, Message.class.getClassLoader()));
      KNOWN.put(key, known);
    }
    Message type = known == null ? null : known.get();
    try {
      return type == null ? null : type.getParserForType().parseFrom(bytes);
    } catch (InvalidProtocolBufferException garbled) {
      return null;
    }
  }

  private static @Nullable Message find(Matcher name, @Nullable ClassLoader loader) {
    String top = name.group(2);
    String nested = top + name.group(3).replace('.', '$');
    for (String root : List.of("com.", "", "io.", "org.")) {
      for (String outer : List.of("", top + "OuterClass$", top + "Proto$", top + "Protos$")) {
        Message found = defaultInstance(root + name.group(1) + outer + nested, loader);
        if (found != null && found.getDescriptorForType().getFullName().equals(name.group())) {
          return found;
        }
      }
    }
    return null;
  }

  /** Runs no code of a class that is not a message. */
  private static @Nullable Message defaultInstance(String className, @Nullable ClassLoader loader) {
    try {
      return (Message)
          Class.forName(className, false, loader)
              .asSubclass(Message.class)
              .getMethod("getDefaultInstance")
              .invoke(null);
    } catch (ReflectiveOperationException | ClassCastException | LinkageError absent) {
      return null;
    }
  }
}
