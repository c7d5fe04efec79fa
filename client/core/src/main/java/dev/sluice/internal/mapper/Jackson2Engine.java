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
import dev.sluice.internal.value.Snapshots;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A mapper of Jackson 2 that follows a {@link Routing}. */
final class Jackson2Engine implements Engine {
  private static final @Nullable Class<?> SERIALIZE_OF_VERSION_3 =
      ClassPath.find("tools.jackson.databind.annotation.JsonSerialize");

  private final ObjectMapper mapper;

  /** The application's mapper is not changed, and shares no cache with this one. */
  Jackson2Engine(@Nullable Object own, Routing routing) {
    mapper = own == null ? defaults() : copyOf(own);
    LookupCache<Object, JavaType> types = new LRUMap<>(16, 200);
    SerializationConfig config = mapper.getSerializationConfig();
    mapper
        .setTypeFactory(mapper.getTypeFactory().withCache(types))
        .setAnnotationIntrospector(new Introspector(config, routing))
        .setFilterProvider(new Filters(config.getFilterProvider()))
        .registerModule(new SimpleModule("dev.sluice").setSerializerModifier(new Modifier()))
        .disable(
            SerializationFeature.FAIL_ON_SELF_REFERENCES,
            SerializationFeature.CLOSE_CLOSEABLE,
            SerializationFeature.INDENT_OUTPUT,
            SerializationFeature.WRAP_ROOT_VALUE);
    mapper
        .getSerializerProvider()
        .setNullKeySerializer(new Delegating((key, out) -> out.name("null")));
  }

  /** Unlike {@code copy()}, this also works for a subclass. */
  static ObjectMapper copyOf(Object mapper) {
    return new ObjectMapper((ObjectMapper) mapper) {};
  }

  static Predicate<Class<?>> mixInsOf(Object mapper) {
    return type -> ((ObjectMapper) mapper).getSerializationConfig().findMixInClassFor(type) != null;
  }

  @Override
  public void write(Object value, SnapshotBuilder out) throws IOException {
    mapper.writeValue(new Jackson2Generator(mapper, out), value);
  }

  static Object generator(Engine engine, SnapshotBuilder out) {
    return new Jackson2Generator(((Jackson2Engine) engine).mapper, out);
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

  private static final class Introspector extends AnnotationIntrospectorPair {
    private final SerializationConfig config;
    private final Routing routing;

    Introspector(SerializationConfig config, Routing routing) {
      super(config.getAnnotationIntrospector(), AnnotationIntrospector.nopInstance());
      this.config = config;
      this.routing = routing;
    }

    @Override
    public @Nullable Object findFilterId(Annotated annotated) {
      Object own = super.findFilterId(annotated);
      return own == null && annotated instanceof AnnotatedClass ? Routing.GUARD : own;
    }

    @Override
    public @Nullable Object findSerializer(Annotated annotated) {
      Object own = super.findSerializer(annotated);
      if (annotated instanceof AnnotatedMember member) {
        Engine replacement =
            Routing.forProperty(
                own,
                member.getRawType(),
                SERIALIZE_OF_VERSION_3 != null && member.hasAnnotation(SERIALIZE_OF_VERSION_3),
                member.getMember());
        return replacement == null ? own : new Delegating(replacement);
      }
      Class<?> type = annotated.getRawType();

      if (routing.handsBack(type)) {
        return new Delegating(Snapshots::walk);
      }
      if (Routing.isLazy(type)) {
        return new LazyContent(null);
      }
      if (Routing.needsOurWalk(type)) {
        return new Delegating(Routing::writeContents);
      }
      // A serializer that the class names would be used without a stand-in.
      return Redactable.class.isAssignableFrom(type) ? null : own;
    }

    @Override
    public VisibilityChecker<?> findAutoDetectVisibility(
        AnnotatedClass type, VisibilityChecker<?> usual) {
      return Routing.isBean(type.getRawType(), config::findMixInClassFor)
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

  private static final class Modifier extends BeanSerializerModifier {
    @Override
    public JsonSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription bean, JsonSerializer<?> chosen) {
      Engine replacement =
          Routing.replacementFor(
              chosen,
              chosen.properties().hasNext(),
              bean.getBeanClass(),
              config::findMixInClassFor);
      if (replacement != null) {
        return new Delegating(replacement);
      }
      return Redactable.class.isAssignableFrom(bean.getBeanClass()) ? new StandIn(chosen) : chosen;
    }

    @Override
    @SuppressWarnings("unchecked")
    public JsonSerializer<?> modifyKeySerializer(
        SerializationConfig config, JavaType type, BeanDescription bean, JsonSerializer<?> chosen) {
      if (!Routing.mayPrintSecret(type.getRawClass(), chosen)) {
        return chosen;
      }
      return new JsonSerializer<Object>() {
        @Override
        public void serialize(Object key, JsonGenerator json, SerializerProvider provider)
            throws IOException {
          if (!Routing.writeSecretKey(key, builderOf(json))) {
            ((JsonSerializer<Object>) chosen).serialize(key, json, provider);
          }
        }
      };
    }
  }

  /** Writes what a lazy value has loaded as the property's annotations say. */
  private static final class LazyContent extends JsonSerializer<Object>
      implements ContextualSerializer {
    private final @Nullable BeanProperty property;

    LazyContent(@Nullable BeanProperty property) {
      this.property = property;
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, BeanProperty owner) {
      return new LazyContent(owner);
    }

    @Override
    public void serialize(Object lazy, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      Object content = Routing.unwrap(lazy, builderOf(json));
      if (content != null) {
        provider
            .findPrimaryPropertySerializer(content.getClass(), property)
            .serialize(content, json, provider);
      }
    }

    @Override
    public void serializeWithType(
        Object lazy, JsonGenerator json, SerializerProvider provider, TypeSerializer type)
        throws IOException {
      serialize(lazy, json, provider);
    }
  }

  private static class Delegating extends JsonSerializer<Object> {
    private final Engine target;

    Delegating(Engine target) {
      this.target = target;
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      target.write(value, builderOf(json));
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator json, SerializerProvider provider, TypeSerializer type)
        throws IOException {
      serialize(value, json, provider);
    }
  }

  /** Writes a {@link Redactable}'s stand-in, which may be a bean of the same class. */
  private static final class StandIn extends Delegating implements ResolvableSerializer {
    private final JsonSerializer<?> asBean;

    StandIn(JsonSerializer<?> asBean) {
      super(Snapshots::walk);
      this.asBean = asBean;
    }

    @Override
    public void resolve(SerializerProvider provider) throws JsonMappingException {
      if (asBean instanceof ResolvableSerializer resolvable) {
        resolvable.resolve(provider);
      }
    }

    @Override
    @SuppressWarnings("unchecked")
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      if (builderOf(json).isStandIn(value)) {
        ((JsonSerializer<Object>) provider.handleSecondaryContextualization(asBean, null))
            .serialize(value, json, provider);
      } else {
        super.serialize(value, json, provider);
      }
    }
  }
}
