package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides how each object is read, and reads those for which the mapper is not needed. */
public final class ValueWalker extends SnapshotBuilder {
  private final ValuePrinter printer;
  private final @Nullable ValueMapper mapper;

  /** The latest stand-in that has its original's class, and so must not be asked for its own. */
  private @Nullable Object redactedCopy;

  public ValueWalker(ValuePrinter printer, @Nullable ValueMapper mapper) {
    this.printer = printer;
    this.mapper = mapper;
  }

  @Override
  public void value(@Nullable Object value) {
    if (value == null) {
      scalar(Values.Null.VALUE);
    } else if (Values.isSnapshot(value)) {
      scalar(value);
    } else if (isPlainNumber(value)) {
      number((Number) value);
    } else if (value instanceof byte[] bytes) {
      binary(bytes, 0, bytes.length);
    } else if (!writeStandIn(value)) {
      walkObject(value, ClassProfile.of(value.getClass()));
    }
  }

  @Override
  public boolean writeStandIn(Object value) {
    if (!(value instanceof Redactable original) || value == redactedCopy) {
      return false;
    }
    Object standIn = original.redacted(printer.keysToHide());
    redactedCopy = standIn != null && standIn.getClass() == original.getClass() ? standIn : null;
    value(standIn);
    return true;
  }

  @Override
  public void contents(Object value) {
    walkContents(value, ClassProfile.of(value.getClass()));
  }

  @Override
  public void key(@Nullable Object key) {
    name(printer.print(key));
  }

  private void walkObject(Object value, ClassProfile profile) {
    boolean custom = mapper != null && mapper.isCustom();
    if (!profile.goesToMapper(custom)) {
      walkContents(value, profile);
    } else if (!(value instanceof Record) || custom || !PlainRecords.walk(value, this)) {
      if (mapper == null) {
        walkContents(value, profile);
      } else {
        mapper.write(value, this);
      }
    }
  }

  private void walkContents(Object value, ClassProfile profile) {
    ContentAccess access = profile.access();
    switch (profile.kind()) {
      case TEXT -> scalar(profile.mayMask() ? Text.of(value) : head((CharSequence) value));
      case ENUM -> scalar(((Enum<?>) value).name());
      case MAP, MAP_VIEW ->
          walkMap(value, (Map<?, ?>) requireNonNull(access.content().apply(value)));
      case ENTRIES -> walkMap(value, grouped((Iterable<?>) value));
      case COLLECTION, ITERABLE -> walkItems(value, (Iterable<?>) value);
      case ARRAY -> walkItems(value, Reflection.elementsOf(value));
      case PROTOBUF -> value(ProtobufContent.of(value, !printer.keysToHide().isEmpty()));
      case OPTIONAL ->
          value(
              value instanceof Optional<?> ofJdk
                  ? ofJdk.orElse(null)
                  : access.contentOrNull(value));
      case LAZY -> {
        if (access.isPresent().test(value)) {
          value(access.content().apply(value));
        } else {
          notLoaded();
        }
      }
      case BUFFER -> {
        String text = Text.of(value); // Unless decoding has spoilt it.
        value(text.indexOf('\uFFFD') < 0 ? text : access.content().apply(value));
      }
      case PROXY -> scalar(describeProxy(value.getClass()));
      case PRINTED, OPAQUE -> scalar(Text.of(value));
      case JSON, BEAN, OTHER -> walkText(value, profile);
    }
  }

  private void walkMap(Object source, Map<?, ?> map) {
    startStruct(source);
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      key(entry.getKey());
      guard(null, () -> value(entry.getValue()));
    }
    end();
  }

  private void walkItems(Object source, Iterable<?> elements) {
    startItems(source);
    for (Object element : elements) {
      guard(null, () -> value(element));
    }
    end();
  }

  private void walkText(Object value, ClassProfile profile) {
    String text = printer.ownText(value);
    boolean mayBeJson =
        profile.kind() == ClassProfile.Kind.JSON
            || (!profile.isOfJdk()
                && (text.startsWith("{") || text.startsWith("[") || text.equals("null")));
    if (mayBeJson) {
      JsonReader.walk(text, this);
    } else {
      scalar(text);
    }
  }

  private static String head(CharSequence text) {
    return text.subSequence(0, Math.min(text.length(), Limits.ENTRY_BYTES + 1)).toString();
  }

  /** A key that is repeated, as a header may be, gets a list of its values. */
  private static Map<?, ?> grouped(Iterable<?> entries) {
    Map<Object, List<Object>> groups = new LinkedHashMap<>();
    Iterator<?> each = entries.iterator();
    for (int i = 0; i < Values.MOST_MEMBERS && each.hasNext(); i++) {
      Map.Entry<?, ?> entry = (Map.Entry<?, ?>) each.next();
      groups.computeIfAbsent(entry.getKey(), key -> new ArrayList<>(1)).add(entry.getValue());
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    groups.forEach((key, values) -> map.put(key, values.size() == 1 ? values.get(0) : values));
    return map;
  }

  private static boolean isPlainNumber(Object value) {
    return value instanceof Long
        || value instanceof Double
        || value instanceof Float
        || value instanceof Short
        || value instanceof Byte
        || value instanceof BigInteger
        || value instanceof BigDecimal;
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
