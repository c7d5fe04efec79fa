package dev.sluice.internal.mapper;

import static dev.sluice.internal.mapper.Jackson3Generator.builderOf;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import dev.sluice.internal.value.SnapshotBuilder;
import java.lang.reflect.Method;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotationIntrospectorPair;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.introspect.VisibilityChecker;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.FilterProvider;
import tools.jackson.databind.ser.PropertyFilter;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.util.SimpleLookupCache;

/**
 * A mapper of Jackson 3 that follows {@link Routing}. It mirrors {@link Jackson2Engine}, with which
 * it shares no type, and is loaded only if Jackson 3 is there.
 */
final class Jackson3Engine implements Engine {
  private final ObjectMapper mapper;
  private final Predicate<Class<?>> isForeign;

  Jackson3Engine(@Nullable Object own, Predicate<Class<?>> isForeign) {
    this.isForeign = isForeign;
    MapperBuilder<?, ?> builder =
        own == null
            ? JsonMapper.builder().annotationIntrospector(new JacksonAnnotationIntrospector())
            : ((ObjectMapper) own).rebuild();
    SimpleModule hooks =
        new SimpleModule("dev.sluice") {
          /** Here, so that it wraps what the application's modules have added. */
          @Override
          public void setupModule(SetupContext context) {
            super.setupModule(context);
            MapperBuilder<?, ?> owner = (MapperBuilder<?, ?>) context.getOwner();
            owner.annotationIntrospector(new Introspector(owner.annotationIntrospector()));
            owner.filterProvider(new Filters(owner.filterProvider()));
          }
        };
    hooks.setSerializerModifier(new Modifier());
    hooks.setDefaultNullKeySerializer(new Intercepting(Routing.NULL_KEY, null, null));
    mapper =
        builder
            .typeFactory(builder.typeFactory().withCache(new SimpleLookupCache<>(16, 200)))
            .addModule(hooks)
            .disable(
                SerializationFeature.FAIL_ON_SELF_REFERENCES,
                SerializationFeature.CLOSE_CLOSEABLE,
                SerializationFeature.INDENT_OUTPUT,
                SerializationFeature.WRAP_ROOT_VALUE)
            .build();
  }

  @Override
  public boolean hasMixIn(Class<?> type) {
    return mapper.serializationConfig().findMixInClassFor(type) != null;
  }

  @Override
  public void write(Object value, SnapshotBuilder out) {
    mapper.writeValue(new Jackson3Generator(ObjectWriteContext.empty(), out), value);
  }

  /** Whoever writes to it may ask its context for serializers. */
  @Override
  public Object generator(SnapshotBuilder out) {
    return new Jackson3Generator(mapper._serializationContext(), out);
  }

  private final class Introspector extends AnnotationIntrospectorPair {
    Introspector(AnnotationIntrospector own) {
      super(own, AnnotationIntrospector.nopInstance());
    }

    @Override
    public @Nullable Object findFilterId(MapperConfig<?> config, Annotated annotated) {
      Object own = super.findFilterId(config, annotated);
      return own == null && annotated instanceof AnnotatedClass ? Routing.GUARD : own;
    }

    @Override
    public @Nullable Object findSerializer(MapperConfig<?> config, Annotated annotated) {
      Object named = super.findSerializer(config, annotated);
      Class<?> type = annotated.getRawType();
      Object found =
          annotated instanceof AnnotatedMember member
              ? Routing.forProperty(
                  named, type, member.hasAnnotation(JsonSerialize.class), member.getMember())
              : Routing.forClass(named, type, isForeign.test(type));
      return found instanceof Routing.Interceptor ours ? new Intercepting(ours, null, null) : found;
    }

    @Override
    public VisibilityChecker findAutoDetectVisibility(
        MapperConfig<?> config, AnnotatedClass type, VisibilityChecker usual) {
      return Routing.isBean(type.getRawType(), Jackson3Engine.this)
          ? super.findAutoDetectVisibility(config, type, usual)
          : usual.with(JsonAutoDetect.Visibility.NONE);
    }

    @Override
    public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
      return super.hasIgnoreMarker(config, member) || Routing.skips(member.getMember());
    }

    @Override
    public @Nullable String findImplicitPropertyName(
        MapperConfig<?> config, AnnotatedMember member) {
      String own = super.findImplicitPropertyName(config, member);
      return own == null && member.getMember() instanceof Method getter
          ? KotlinProperties.nameOf(getter)
          : own;
    }
  }

  private static final class Filters extends FilterProvider {
    private final @Nullable FilterProvider own;
    private final Guard guard = new Guard();

    Filters(@Nullable FilterProvider own) {
      this.own = own;
    }

    @Override
    public PropertyFilter findPropertyFilter(SerializationContext context, Object id, Object bean) {
      PropertyFilter named =
          own == null || Routing.GUARD.equals(id)
              ? null
              : own.findPropertyFilter(context, id, bean);
      return named != null ? named : guard;
    }

    @Override
    public FilterProvider snapshot() {
      return this;
    }
  }

  private static final class Guard extends SimpleBeanPropertyFilter {
    @Override
    public void serializeAsProperty(
        Object bean, JsonGenerator json, SerializationContext context, PropertyWriter property) {
      AnnotatedMember member = property.getMember();
      Routing.writeProperty(
          bean,
          property.getName(),
          member == null ? null : member.getMember(),
          builderOf(json),
          () -> property.serializeAsProperty(bean, json, context));
    }
  }

  private final class Modifier extends ValueSerializerModifier {
    @Override
    public ValueSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> chosen) {
      boolean hasProperties = chosen.properties().hasNext();
      Class<?> type = bean.getBeanClass();
      return before(
          chosen, Routing.forSerializer(chosen, hasProperties, type, Jackson3Engine.this));
    }

    @Override
    public ValueSerializer<?> modifyKeySerializer(
        SerializationConfig config,
        JavaType type,
        BeanDescription.Supplier bean,
        ValueSerializer<?> chosen) {
      return before(chosen, Routing.forKey(type.getRawClass(), chosen));
    }

    private static ValueSerializer<?> before(
        ValueSerializer<?> chosen, Routing.@Nullable Interceptor interceptor) {
      return interceptor == null ? chosen : new Intercepting(interceptor, chosen, null);
    }
  }

  /** Writes what its interceptor leaves: with the chosen serializer, or as the property says. */
  private static final class Intercepting extends ValueSerializer<Object> {
    private final Routing.Interceptor interceptor;
    private final @Nullable ValueSerializer<?> chosen;
    private final @Nullable BeanProperty property;

    Intercepting(
        Routing.Interceptor interceptor,
        @Nullable ValueSerializer<?> chosen,
        @Nullable BeanProperty property) {
      this.interceptor = interceptor;
      this.chosen = chosen;
      this.property = property;
    }

    @Override
    public void resolve(SerializationContext context) {
      if (chosen != null) {
        chosen.resolve(context);
      }
    }

    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, BeanProperty owner) {
      return chosen != null ? this : new Intercepting(interceptor, null, owner);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
      Object rest = interceptor.intercept(value, builderOf(json));
      if (rest != null) {
        ValueSerializer<Object> serializer =
            chosen != null
                ? context.handleSecondaryContextualization(chosen, null)
                : context.findPrimaryPropertySerializer(rest.getClass(), property);
        serializer.serialize(rest, json, context);
      }
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator json, SerializationContext context, TypeSerializer type) {
      serialize(value, json, context);
    }
  }
}
