package dev.sluice.internal.mapper;

import static dev.sluice.internal.mapper.Jackson2Generator.builderOf;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotationIntrospectorPair;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.introspect.VisibilityChecker;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.FilterProvider;
import com.fasterxml.jackson.databind.ser.PropertyFilter;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.ser.ResolvableSerializer;
import com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter;
import com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider;
import com.fasterxml.jackson.databind.util.LRUMap;
import com.fasterxml.jackson.databind.util.LookupCache;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.value.SnapshotBuilder;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A mapper of Jackson 2 that follows {@link Routing}. */
final class Jackson2Engine implements Engine {
  private static final @Nullable Class<?> SERIALIZE_OF_VERSION_3 =
      ClassPath.find("tools.jackson.databind.annotation.JsonSerialize");

  private final ObjectMapper mapper;
  private final Predicate<Class<?>> isForeign;

  /** The application's mapper is not changed, and shares no cache with this one. */
  Jackson2Engine(@Nullable Object own, Predicate<Class<?>> isForeign) {
    this.isForeign = isForeign;
    mapper = own == null ? defaults() : copyOf(own);
    LookupCache<Object, JavaType> types = new LRUMap<>(16, 200);
    SerializationConfig config = mapper.getSerializationConfig();
    mapper
        .setTypeFactory(mapper.getTypeFactory().withCache(types))
        .setAnnotationIntrospector(new Introspector(config.getAnnotationIntrospector()))
        .setFilterProvider(new Filters(config.getFilterProvider()))
        .registerModule(new SimpleModule("dev.sluice").setSerializerModifier(new Modifier()))
        .disable(
            SerializationFeature.FAIL_ON_SELF_REFERENCES,
            SerializationFeature.CLOSE_CLOSEABLE,
            SerializationFeature.INDENT_OUTPUT,
            SerializationFeature.WRAP_ROOT_VALUE);
    mapper
        .getSerializerProvider()
        .setNullKeySerializer(new Intercepting(Routing.NULL_KEY, null, null));
  }

  /** Unlike {@code copy()}, this also works for a subclass. */
  static ObjectMapper copyOf(Object mapper) {
    return new ObjectMapper((ObjectMapper) mapper) {};
  }

  @Override
  public boolean hasMixIn(Class<?> type) {
    return mapper.getSerializationConfig().findMixInClassFor(type) != null;
  }

  @Override
  public void write(Object value, SnapshotBuilder out) {
    try {
      mapper.writeValue(generator(out), value);
    } catch (IOException failure) {
      throw new UndeclaredThrowableException(failure);
    }
  }

  @Override
  public JsonGenerator generator(SnapshotBuilder out) {
    return new Jackson2Generator(mapper, out);
  }

  private static ObjectMapper defaults() {
    return JsonMapper.builder()
        .addModules(new Jdk8Module(), new JavaTimeModule())
        .annotationIntrospector(new JacksonAnnotationIntrospector())
        .disable(
            SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
            SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
        .build();
  }

  private final class Introspector extends AnnotationIntrospectorPair {
    Introspector(AnnotationIntrospector own) {
      super(own, AnnotationIntrospector.nopInstance());
    }

    @Override
    public @Nullable Object findFilterId(Annotated annotated) {
      Object own = super.findFilterId(annotated);
      return own == null && annotated instanceof AnnotatedClass ? Routing.GUARD : own;
    }

    @Override
    public @Nullable Object findSerializer(Annotated annotated) {
      Object named = super.findSerializer(annotated);
      Class<?> type = annotated.getRawType();
      Object found =
          annotated instanceof AnnotatedMember member
              ? Routing.forProperty(
                  named,
                  type,
                  SERIALIZE_OF_VERSION_3 != null && member.hasAnnotation(SERIALIZE_OF_VERSION_3),
                  member.getMember())
              : Routing.forClass(named, type, isForeign.test(type));
      return found instanceof Routing.Interceptor ours ? new Intercepting(ours, null, null) : found;
    }

    @Override
    public VisibilityChecker<?> findAutoDetectVisibility(
        AnnotatedClass type, VisibilityChecker<?> usual) {
      return Routing.isBean(type.getRawType(), Jackson2Engine.this)
          ? super.findAutoDetectVisibility(type, usual)
          : usual.with(JsonAutoDetect.Visibility.NONE);
    }

    @Override
    public boolean hasIgnoreMarker(AnnotatedMember member) {
      return super.hasIgnoreMarker(member) || Routing.skips(member.getMember());
    }

    @Override
    public @Nullable String findImplicitPropertyName(AnnotatedMember member) {
      String own = super.findImplicitPropertyName(member);
      return own == null && member.getMember() instanceof Method getter
          ? KotlinProperties.nameOf(getter)
          : own;
    }
  }

  private static final class Filters extends SimpleFilterProvider {
    private final @Nullable FilterProvider own;

    Filters(@Nullable FilterProvider own) {
      this.own = own;
      setDefaultFilter(new Guard());
    }

    @Override
    public PropertyFilter findPropertyFilter(Object id, Object bean) {
      PropertyFilter named =
          own == null || Routing.GUARD.equals(id) ? null : own.findPropertyFilter(id, bean);
      return named != null ? named : getDefaultFilter();
    }
  }

  /** Makes a throwing getter or a cycle cost one property, not the whole bean. */
  private static final class Guard extends SimpleBeanPropertyFilter {
    @Override
    public void serializeAsField(
        Object bean, JsonGenerator json, SerializerProvider provider, PropertyWriter property) {
      AnnotatedMember member = property.getMember();
      Routing.writeProperty(
          bean,
          property.getName(),
          member == null ? null : member.getMember(),
          builderOf(json),
          () -> property.serializeAsField(bean, json, provider));
    }
  }

  private final class Modifier extends BeanSerializerModifier {
    @Override
    public JsonSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription bean, JsonSerializer<?> chosen) {
      boolean hasProperties = chosen.properties().hasNext();
      Class<?> type = bean.getBeanClass();
      return before(
          chosen, Routing.forSerializer(chosen, hasProperties, type, Jackson2Engine.this));
    }

    @Override
    public JsonSerializer<?> modifyKeySerializer(
        SerializationConfig config, JavaType type, BeanDescription bean, JsonSerializer<?> chosen) {
      return before(chosen, Routing.forKey(type.getRawClass(), chosen));
    }

    private static JsonSerializer<?> before(
        JsonSerializer<?> chosen, Routing.@Nullable Interceptor interceptor) {
      return interceptor == null ? chosen : new Intercepting(interceptor, chosen, null);
    }
  }

  /** Writes what its interceptor leaves: with the chosen serializer, or as the property says. */
  private static final class Intercepting extends JsonSerializer<Object>
      implements ContextualSerializer, ResolvableSerializer {
    private final Routing.Interceptor interceptor;
    private final @Nullable JsonSerializer<?> chosen;
    private final @Nullable BeanProperty property;

    Intercepting(
        Routing.Interceptor interceptor,
        @Nullable JsonSerializer<?> chosen,
        @Nullable BeanProperty property) {
      this.interceptor = interceptor;
      this.chosen = chosen;
      this.property = property;
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
      if (chosen instanceof ResolvableSerializer resolvable) {
        resolvable.resolve(provider);
      }
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, BeanProperty owner) {
      return chosen != null ? this : new Intercepting(interceptor, null, owner);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      Object rest = interceptor.intercept(value, builderOf(json));
      if (rest != null) {
        JsonSerializer<Object> serializer =
            chosen != null
                ? (JsonSerializer<Object>) provider.handleSecondaryContextualization(chosen, null)
                : provider.findPrimaryPropertySerializer(rest.getClass(), property);
        serializer.serialize(rest, json, provider);
      }
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator json, SerializerProvider provider, TypeSerializer type)
        throws IOException {
      serialize(value, json, provider);
    }
  }
}
