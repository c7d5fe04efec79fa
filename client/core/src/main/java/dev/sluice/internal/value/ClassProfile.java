package dev.sluice.internal.value;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Signal;

/**
 * How the objects of a class are read. It goes by what a class offers, and by its name only where
 * trying would do harm.
 *
 * @param accessors the methods that its kind names
 * @param printer the class that declares its {@code toString}
 * @param mayMask whether someone wrote that {@code toString}, and so may have left a secret out
 */
public record ClassProfile(
    Kind kind,
    List<Method> accessors,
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
    /** It fetches its content when that is first used: see {@link LazyValues}. */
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

  private static final List<Class<?>> OPAQUE =
      List.of(
          Throwable.class,
          Publisher.class,
          Signal.class,
          Future.class,
          CompletionStage.class,
          Iterator.class,
          Enumeration.class,
          Spliterator.class,
          Flow.Publisher.class,
          BaseStream.class,
          InputStream.class,
          Thread.class,
          ClassLoader.class);

  private static final Set<String> OPAQUE_BY_NAME =
      Set.of(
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
  private static final Set<String> JSON_NODES = Set.of("JsonElement", "JsonValue", "BsonValue");

  private static final ClassCache<ClassProfile> KNOWN = new ClassCache<>(ClassProfile::examine);

  public static ClassProfile of(Class<?> type) {
    return KNOWN.get(type);
  }

  boolean hasOwnText() {
    return printer != Object.class;
  }

  Object call(int accessor, Object value) throws IOException {
    try {
      return accessors.get(accessor).invoke(value);
    } catch (ReflectiveOperationException fault) {
      throw new SnapshotBuilder.Unreadable(fault);
    }
  }

  /** Whether the mapper gets the first look, because it may have been told how to write this. */
  boolean goesTo(ValueMapper mapper) {
    return switch (kind) {
      case BEAN, OTHER -> true;
      case ARRAY, PROTOBUF, OPAQUE, LAZY, PROXY -> false;
      case ENUM, PRINTED -> jackson.any() || mapper.isCustom();
      default -> !isOfJdk && (jackson.any() || mapper.isCustom());
    };
  }

  private static ClassProfile examine(Class<?> type) {
    boolean ofJdk = Reflection.isOfJdk(type) && !Proxy.isProxyClass(type);
    try {
      Method toString = Reflection.toStringOf(type);
      Class<?> printer = toString.getDeclaringClass();
      List<Method> lazy = ofJdk ? List.of() : LazyValues.accessorsOf(type);
      if (!lazy.isEmpty() || (!ofJdk && isProxy(type))) {
        Kind kind = lazy.isEmpty() ? Kind.PROXY : Kind.LAZY;
        return new ClassProfile(kind, lazy, JacksonUse.NONE, false, printer, false);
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
      return new ClassProfile(kind, accessorsOf(type, kind), jackson, ofJdk, printer, mayMask);
    } catch (LinkageError signatureNamesAnAbsentClass) {
      Kind kind = Objects.requireNonNullElse(byInterface(type), Kind.OPAQUE);
      return new ClassProfile(kind, List.of(), JacksonUse.NONE, ofJdk, type, false);
    }
  }

  private static boolean isProxy(Class<?> type) {
    return (Proxy.isProxyClass(type) || Reflection.isAny(type, PROXIES))
        && !Reflection.isAny(type, DATA_PROXIES);
  }

  private static @Nullable Kind byInterface(Class<?> type) {
    if (CharSequence.class.isAssignableFrom(type)) {
      return Kind.TEXT;
    } else if (Enum.class.isAssignableFrom(type)) {
      return Kind.ENUM;
    } else if (type == Optional.class) {
      return Kind.OPTIONAL;
    } else if (isJsonNode(type)) {
      return Kind.JSON;
    } else if (Map.class.isAssignableFrom(type)) {
      return Kind.MAP;
    } else if (Collection.class.isAssignableFrom(type)) {
      return Kind.COLLECTION;
    } else if (type.isArray()) {
      return Kind.ARRAY;
    } else if (PRINTED.stream().anyMatch(printed -> printed.isAssignableFrom(type))) {
      return Kind.PRINTED;
    } else if (OPAQUE.stream().anyMatch(opaque -> opaque.isAssignableFrom(type))
        || Reflection.isAny(type, OPAQUE_BY_NAME)) {
      return Kind.OPAQUE;
    }
    return ProtobufContent.isMessage(type) ? Kind.PROTOBUF : null;
  }

  private static Kind byMembers(Class<?> type, JacksonUse jackson, boolean ownText) {
    if (type.isRecord() || jackson.any()) {
      return Kind.BEAN;
    }
    GetterSurvey getters = new GetterSurvey(type);
    if (Supplier.class.isAssignableFrom(type) && !Iterable.class.isAssignableFrom(type)) {
      return Kind.OTHER; // A getter would most likely yield what it supplies.
    }
    if (getters.doIo() && (ownText || !getters.mirrorFields())) {
      return Kind.OTHER;
    }
    if (accessorsOf(type, Kind.OPTIONAL).size() == 2 && !getters.exposeMoreThanElements()) {
      return Kind.OPTIONAL;
    }
    if (Iterable.class.isAssignableFrom(type)) {
      return getters.exposeMoreThanElements() ? Kind.BEAN : ofIterable(type, getters, ownText);
    }
    if (!ownText || getters.mirrorFields()) {
      return Kind.BEAN;
    }
    return Stream.of(Kind.MAP_VIEW, Kind.BUFFER)
        .filter(kind -> !accessorsOf(type, kind).isEmpty())
        .findFirst()
        .orElse(Kind.OTHER);
  }

  private static Kind ofIterable(Class<?> type, GetterSurvey getters, boolean ownText) {
    Method iterator = Reflection.method(type, "iterator");
    if (iterator != null
        && iterator.getGenericReturnType().getTypeName().contains("<java.util.Map$Entry")) {
      return Kind.ENTRIES;
    }
    if (!accessorsOf(type, Kind.MAP_VIEW).isEmpty()) {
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
    return Reflection.fieldsOf(type).stream()
            .map(Field::getType)
            .anyMatch(ClassProfile::isContainer)
        ? Kind.ITERABLE
        : Kind.OPAQUE;
  }

  private static boolean isContainer(Class<?> type) {
    return type.isArray()
        || Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type);
  }

  private static List<Method> accessorsOf(Class<?> type, Kind kind) {
    Stream<Method> found =
        switch (kind) {
          case OPTIONAL ->
              Stream.concat(
                  first(type, boolean.class, "isPresent", "isDefined"),
                  first(type, Object.class, "get"));
          case MAP_VIEW -> first(type, Map.class, "asMap", "toJavaMap", "toMap");
          case BUFFER -> first(type, byte[].class, "getBytes");
          default -> Stream.empty();
        };
    return found.toList();
  }

  private static Stream<Method> first(Class<?> type, Class<?> returned, String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.ofNullable(Reflection.method(type, name)))
        .filter(method -> returned.isAssignableFrom(method.getReturnType()))
        .limit(1);
  }

  private static boolean isJsonNode(Class<?> type) {
    return Reflection.hierarchyOf(type).stream()
        .map(Class::getName)
        .anyMatch(name -> JSON_NODES.contains(name.substring(name.lastIndexOf('.') + 1)));
  }
}
