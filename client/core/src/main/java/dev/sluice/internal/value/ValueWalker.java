package dev.sluice.internal.value;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes what an object contains, or else its text, without asking the mapper about it. */
public final class ValueWalker {
  /** One more than fill an entry. */
  private static final int MOST_ENTRIES = Limits.ENTRY_BYTES / Values.OVERHEAD + 1;

  private ValueWalker() {}

  public static void walk(Object value, SnapshotBuilder out) throws IOException {
    walk(value, ClassProfile.of(value.getClass()), out);
  }

  static void walk(Object value, ClassProfile shape, SnapshotBuilder out) throws IOException {
    switch (shape.kind()) {
      case TEXT -> out.scalar(shape.mayMask() ? Text.of(value) : head((CharSequence) value));
      case ENUM -> out.scalar(((Enum<?>) value).name());
      case MAP -> walkMap(value, (Map<?, ?>) value, out);
      case COLLECTION, ITERABLE -> walkItems(value, (Iterable<?>) value, out);
      case ARRAY -> walkArray(value, out);
      case PROTOBUF -> ProtobufContent.Walker.walk(value, out);
      case OPTIONAL -> Snapshots.walk(contentOf(value, shape), out);
      case MAP_VIEW -> walkMap(value, (Map<?, ?>) shape.call(0, value), out);
      case ENTRIES -> walkMap(value, grouped((Iterable<?>) value), out);
      case BUFFER -> walkBuffer(value, shape, out);
      case LAZY -> walkLazy(value, out);
      case PROXY -> out.scalar(describeProxy(value.getClass()));
      case PRINTED, OPAQUE -> out.scalar(Text.of(value));
      case JSON, BEAN, OTHER -> walkText(value, shape, out);
    }
  }

  /** Returns the name under which a map's key is logged. */
  public static String nameOf(@Nullable Object key, SnapshotBuilder out) {
    return MessageText.print(key, out.settings().keysToHide());
  }

  /** Views any array, primitive or not, as a list. */
  static List<Object> elementsOf(Object array) {
    return new AbstractList<>() {
      @Override
      public Object get(int index) {
        return Array.get(array, index);
      }

      @Override
      public int size() {
        return Array.getLength(array);
      }
    };
  }

  private static String head(CharSequence text) {
    return text.subSequence(0, Math.min(text.length(), Limits.ENTRY_BYTES + 1)).toString();
  }

  private static void walkMap(Object source, Map<?, ?> map, SnapshotBuilder out) {
    out.startStruct(source);
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      out.name(nameOf(entry.getKey(), out));
      out.guard(null, () -> Snapshots.walk(entry.getValue(), out));
    }
    out.end();
  }

  private static void walkArray(Object array, SnapshotBuilder out) {
    if (array instanceof byte[] bytes) {
      out.binary(bytes, 0, bytes.length);
    } else {
      walkItems(array, elementsOf(array), out);
    }
  }

  private static void walkItems(Object source, Iterable<?> elements, SnapshotBuilder out) {
    out.startItems(source);
    for (Object element : elements) {
      out.guard(null, () -> Snapshots.walk(element, out));
    }
    out.end();
  }

  private static @Nullable Object contentOf(Object optional, ClassProfile shape)
      throws IOException {
    if (optional instanceof Optional<?> ofJdk) {
      return ofJdk.orElse(null);
    }
    return (Boolean) shape.call(0, optional) ? shape.call(1, optional) : null;
  }

  /** A key that is repeated, as a header may be, gets a list of its values. */
  private static Map<?, ?> grouped(Iterable<?> entries) {
    Map<Object, List<Object>> groups = new LinkedHashMap<>();
    Iterator<?> each = entries.iterator();
    for (int i = 0; i < MOST_ENTRIES && each.hasNext(); i++) {
      Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each.next();
      groups.computeIfAbsent(entry.getKey(), key -> new ArrayList<>(1)).add(entry.getValue());
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    groups.forEach((key, values) -> map.put(key, values.size() == 1 ? values.get(0) : values));
    return map;
  }

  /** Its text, unless decoding has spoilt that. */
  private static void walkBuffer(Object buffer, ClassProfile shape, SnapshotBuilder out)
      throws IOException {
    String text = Text.of(buffer);
    if (text.indexOf('\uFFFD') < 0) {
      out.scalar(text);
    } else {
      walkArray(shape.call(0, buffer), out);
    }
  }

  private static void walkText(Object value, ClassProfile shape, SnapshotBuilder out)
      throws IOException {
    String text = RedactableSearch.print(value, out.settings().keysToHide());
    boolean mayBeJson =
        shape.kind() == ClassProfile.Kind.JSON
            || (!shape.isOfJdk()
                && (text.startsWith("{") || text.startsWith("[") || text.equals("null")));
    if (mayBeJson) {
      out.json(text);
    } else {
      out.scalar(text);
    }
  }

  private static void walkLazy(Object lazy, SnapshotBuilder out) throws IOException {
    if (LazyValues.isUnloaded(lazy)) {
      out.notLoaded();
    } else {
      Snapshots.walk(LazyValues.contentOf(lazy), out);
    }
  }

  private static String describeProxy(Class<?> type) {
    Class<?> target =
        type.getInterfaces().length > 0
                && (Proxy.isProxyClass(type) || type.getSuperclass() == Object.class)
            ? type.getInterfaces()[0]
            : type.getSuperclass();
    return "[proxy of " + target.getName() + "]";
  }
}
