package dev.sluice.internal.value;

import static dev.sluice.internal.value.ContentAccess.ITSELF;

import com.google.protobuf.MessageOrBuilder;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Signal;

/**
 * How the objects of a class are read. It goes by what a class offers, and by its name only where
 * trying would do harm.
 *
 * @param access how the content is reached, for the kinds that wrap one
 * @param printer the class that declares its {@code toString}
 * @param mayMask whether someone wrote that {@code toString}, and so may have left a secret out
 */
public record ClassProfile(
    Kind kind,
    ContentAccess access,
    JacksonUse jackson,
    boolean isOfJdk,
    Class<?> printer,
    boolean mayMask) {
  /** What a class is to us. */
  public enum Kind {
    TEXT,
    ENUM,
    MAP,
    COLLECTION,
    ARRAY,
    PROTOBUF,
    /** One of the JDK's types whose text is its value. */
    PRINTED,
    /** Reading it would consume it, wait for it or drag in its surroundings. */
    OPAQUE,
    /** It fetches its content when that is first used. */
    LAZY,
    /** Each of its methods, even {@code toString}, may create its target or call a server. */
    PROXY,
    /** A node of another library's JSON tree, whose text is JSON. */
    JSON,
    /** It has a test for a value, and a getter of it. */
    OPTIONAL,
    /** It has a method that shows it as a map. */
    MAP_VIEW,
    /** It iterates over entries of a map. */
    ENTRIES,
    ITERABLE,
    /** It has a method that returns its bytes. */
    BUFFER,
    /** It is read property by property. */
    BEAN,
    /** Only its text tells what it is, unless the mapper knows it. */
    OTHER
  }

  private static final List<Class<?>> PRINTED =
      List.of(
          Character.class, UUID.class, TemporalAccessor.class, TemporalAmount.class, Path.class);

  private static final Set<String> OPAQUE =
      Set.of(
          "java.lang.Throwable",
          "java.lang.Thread",
          "java.lang.ClassLoader",
          "java.io.InputStream",
          "java.util.Iterator",
          "java.util.Enumeration",
          "java.util.Spliterator",
          "java.util.stream.BaseStream",
          "java.util.concurrent.Future",
          "java.util.concurrent.CompletionStage",
          "java.util.concurrent.Flow$Publisher",
          Publisher.class.getName(),
          Signal.class.getName(),
          "org.springframework.beans.factory.ObjectFactory",
          "jakarta.inject.Provider",
          "kotlin.sequences.Sequence",
          "io.vavr.collection.Stream");

  /** What marks the proxies that are subclasses. */
  private static final Set<String> PROXIES =
      Set.of(
          "org.springframework.aop.SpringProxy",
          "org.springframework.cglib.proxy.Factory",
          "org.springframework.context.annotation.ConfigurationClassEnhancer$EnhancedConfiguration",
          "io.quarkus.arc.ClientProxy");

  /** These proxies only present data. The first are Spring Data's projections. */
  private static final Set<String> DATA_PROXIES =
      Set.of("org.springframework.data.projection.TargetAware", "java.lang.annotation.Annotation");

  /** What Gson, kotlinx.serialization, Jakarta JSON and BSON call the base of their nodes. */
  private static final Pattern JSON_NODE =
      Pattern.compile("(.*\\.)?(JsonElement|JsonValue|BsonValue)");

  private static final ClassCache<ClassProfile> KNOWN = new ClassCache<>(ClassProfile::examine);

  public static ClassProfile of(Class<?> type) {
    return KNOWN.get(type);
  }

  /** Whether the value is lazy, and has yet to fetch its content. */
  static boolean isUnloaded(@Nullable Object value) {
    ClassProfile profile = value == null ? null : of(value.getClass());
    return profile != null && profile.kind == Kind.LAZY && !profile.access.isPresent().test(value);
  }

  /** Whether the mapper gets the first look, because it may have been told how to write this. */
  boolean goesToMapper(boolean mapperIsCustom) {
    return switch (kind) {
      case BEAN, OTHER -> true;
      case ARRAY, PROTOBUF, OPAQUE, LAZY, PROXY -> false;
      case ENUM, PRINTED -> jackson.any() || mapperIsCustom;
      default -> !isOfJdk && (jackson.any() || mapperIsCustom);
    };
  }

  private static ClassProfile examine(Class<?> type) {
    boolean ofJdk = Reflection.isOfJdk(type) && !Proxy.isProxyClass(type);
    try {
      Method toString =
          (type.isInterface() || type.isPrimitive() ? Object.class : type).getMethod("toString");
      Class<?> printer = toString.getDeclaringClass();
      ContentAccess lazy = ofJdk ? null : ContentAccess.ofLazy(type);
      if (lazy != null) {
        return new ClassProfile(Kind.LAZY, lazy, JacksonUse.NONE, false, printer, false);
      } else if (!ofJdk && isProxy(type)) {
        return new ClassProfile(Kind.PROXY, ITSELF, JacksonUse.NONE, false, printer, false);
      }
      Kind kind = byInterface(type);
      JacksonUse jackson =
          (ofJdk || kind == Kind.PROTOBUF || kind == Kind.OPAQUE)
              ? JacksonUse.NONE
              : JacksonUse.of(type, kind == Kind.MAP || kind == Kind.COLLECTION);
      if (kind == null) {
        boolean ownText = printer != Object.class && !Proxy.isProxyClass(type);
        kind = ofJdk ? Kind.OTHER : byMembers(type, jackson, ownText);
      }
      // The compiler's toString of a record is final.
      boolean generated = type.isRecord() && Modifier.isFinal(toString.getModifiers());
      // The text could load the very relations that the annotations keep out of the JSON.
      boolean mayMask =
          !Reflection.isOfJdk(printer)
              && !generated
              && !jackson.ignoresRelation()
              && !printer.getName().contains(".jackson.databind.");
      ContentAccess access = Objects.requireNonNullElse(accessOf(type, kind), ITSELF);
      return new ClassProfile(kind, access, jackson, ofJdk, printer, mayMask);
    } catch (LinkageError | NoSuchMethodException signatureNamesAnAbsentClass) {
      Kind kind = Objects.requireNonNullElse(byInterface(type), Kind.OPAQUE);
      return new ClassProfile(kind, ITSELF, JacksonUse.NONE, ofJdk, type, false);
    }
  }

  private static boolean isProxy(Class<?> type) {
    return (Proxy.isProxyClass(type) || Reflection.isAny(type, PROXIES::contains))
        && !Reflection.isAny(type, DATA_PROXIES::contains);
  }

  private static @Nullable Kind byInterface(Class<?> type) {
    if (CharSequence.class.isAssignableFrom(type)) {
      return Kind.TEXT;
    } else if (Enum.class.isAssignableFrom(type)) {
      return Kind.ENUM;
    } else if (type == Optional.class) {
      return Kind.OPTIONAL;
    } else if (Reflection.isAny(type, JSON_NODE.asMatchPredicate())) {
      return Kind.JSON;
    } else if (Map.class.isAssignableFrom(type)) {
      return Kind.MAP;
    } else if (Collection.class.isAssignableFrom(type)) {
      return Kind.COLLECTION;
    } else if (type.isArray()) {
      return Kind.ARRAY;
    } else if (PRINTED.stream().anyMatch(printed -> printed.isAssignableFrom(type))) {
      return Kind.PRINTED;
    } else if (Reflection.isAny(type, OPAQUE::contains)) {
      return Kind.OPAQUE;
    }
    return isProtobuf(type) ? Kind.PROTOBUF : null;
  }

  private static boolean isProtobuf(Class<?> type) {
    try {
      return MessageOrBuilder.class.isAssignableFrom(type);
    } catch (LinkageError theOptionalJarIsAbsent) {
      return false;
    }
  }

  private static Kind byMembers(Class<?> type, JacksonUse jackson, boolean ownText) {
    if (type.isRecord() || jackson.any()) {
      return Kind.BEAN;
    }
    GetterSurvey getters = GetterSurvey.of(type);
    if (Supplier.class.isAssignableFrom(type) && !Iterable.class.isAssignableFrom(type)) {
      return Kind.OTHER; // A getter would most likely yield what it supplies.
    }
    if (getters.doIo() && (ownText || !getters.mirrorFields())) {
      return Kind.OTHER;
    }
    if (accessOf(type, Kind.OPTIONAL) != null && !getters.exposeMoreThanElements()) {
      return Kind.OPTIONAL;
    }
    if (Iterable.class.isAssignableFrom(type)) {
      return getters.exposeMoreThanElements() ? Kind.BEAN : ofIterable(type, getters, ownText);
    }
    if (!ownText || getters.mirrorFields()) {
      return Kind.BEAN;
    }
    return Stream.of(Kind.MAP_VIEW, Kind.BUFFER)
        .filter(kind -> accessOf(type, kind) != null)
        .findFirst()
        .orElse(Kind.OTHER);
  }

  private static Kind ofIterable(Class<?> type, GetterSurvey getters, boolean ownText) {
    Method iterator = Reflection.method(type, "iterator");
    if (iterator != null
        && iterator.getGenericReturnType().getTypeName().contains("<java.util.Map$Entry")) {
      return Kind.ENTRIES;
    }
    if (accessOf(type, Kind.MAP_VIEW) != null) {
      return Kind.MAP_VIEW;
    }
    // One without a size may be a future or a result, whose elements are not the whole of it.
    if (Reflection.method(type, "size") != null || Reflection.method(type, "length") != null) {
      return Kind.ITERABLE;
    }
    if (ownText || getters.exist()) {
      return ownText ? Kind.OTHER : Kind.BEAN;
    }
    // Unless it holds its elements, it makes them, as a cursor or a stream does.
    boolean holds =
        Reflection.fieldsOf(type).stream().anyMatch(field -> isContainer(field.getType()));
    return holds ? Kind.ITERABLE : Kind.OPAQUE;
  }

  private static boolean isContainer(Class<?> type) {
    return type.isArray()
        || Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type);
  }

  private static @Nullable ContentAccess accessOf(Class<?> type, Kind kind) {
    return switch (kind) {
      case OPTIONAL -> ContentAccess.ofOptional(type);
      case MAP_VIEW -> ContentAccess.ofView(type, Map.class, "asMap", "toJavaMap", "toMap");
      case BUFFER -> ContentAccess.ofView(type, byte[].class, "getBytes");
      default -> null;
    };
  }
}
