package dev.sluice.internal.mapper;

import static dev.sluice.internal.mapper.Jackson3Generator.builderOf;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.io.UncheckedIOException;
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
 * A mapper of Jackson 3 that follows a {@link Routing}. It mirrors {@link Jackson2Engine}, with
 * which it shares no type, and is loaded only if Jackson 3 is there.
 */
final class Jackson3Engine implements Engine {
  private final ObjectMapper mapper;

  private Jackson3Engine(ObjectMapper mapper) {
    this.mapper = mapper;
  }

  static Engine create(@Nullable Object own, Routing routing) {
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
            owner.annotationIntrospector(new Introspector(owner.annotationIntrospector(), routing));
            owner.filterProvider(new Filters(owner.filterProvider()));
          }
        };
    hooks.setSerializerModifier(new Modifier());
    hooks.setDefaultNullKeySerializer(new Delegating((key, out) -> out.name("null")));
    return new Jackson3Engine(
        builder
            .typeFactory(builder.typeFactory().withCache(new SimpleLookupCache<>(16, 200)))
            .addModule(hooks)
            .disable(
                SerializationFeature.FAIL_ON_SELF_REFERENCES,
                SerializationFeature.CLOSE_CLOSEABLE,
                SerializationFeature.INDENT_OUTPUT,
                SerializationFeature.WRAP_ROOT_VALUE)
            .build());
  }

  static Predicate<Class<?>> mixInsOf(Object mapper) {
    return type -> ((ObjectMapper) mapper).serializationConfig().findMixInClassFor(type) != null;
  }

  @Override
  public void write(Object value, SnapshotBuilder out) {
    mapper.writeValue(new Jackson3Generator(ObjectWriteContext.empty(), out), value);
  }

  /** Whoever writes to it may ask its context for serializers. */
  static Object generator(Engine engine, SnapshotBuilder out) {
    return new Jackson3Generator(((Jackson3Engine) engine).mapper._serializationContext(), out);
  }

  private static final class Introspector extends AnnotationIntrospectorPair {
    private final Routing routing;

    Introspector(AnnotationIntrospector own, Routing routing) {
      super(own, AnnotationIntrospector.nopInstance());
      this.routing = routing;
    }

    @Override
    public @Nullable Object findFilterId(MapperConfig<?> config, Annotated annotated) {
      Object own = super.findFilterId(config, annotated);
      return own == null && annotated instanceof AnnotatedClass ? Routing.GUARD : own;
    }

    @Override
    public @Nullable Object findSerializer(MapperConfig<?> config, Annotated annotated) {
      Object own = super.findSerializer(config, annotated);
      if (annotated instanceof AnnotatedMember member) {
        Engine replacement =
            Routing.forProperty(
                own,
                member.getRawType(),
                member.hasAnnotation(com.fasterxml.jackson.databind.annotation.JsonSerialize.class),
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
      return Redactable.class.isAssignableFrom(type) ? null : own;
    }

    @Override
    public VisibilityChecker findAutoDetectVisibility(
        MapperConfig<?> config, AnnotatedClass type, VisibilityChecker usual) {
      return Routing.isBean(type.getRawType(), config::findMixInClassFor)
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

  private static final class Modifier extends ValueSerializerModifier {
    @Override
    public ValueSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> chosen) {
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
    public ValueSerializer<?> modifyKeySerializer(
        SerializationConfig config,
        JavaType type,
        BeanDescription.Supplier bean,
        ValueSerializer<?> chosen) {
      if (!Routing.mayPrintSecret(type.getRawClass(), chosen)) {
        return chosen;
      }
      return new ValueSerializer<Object>() {
        @Override
        public void serialize(Object key, JsonGenerator json, SerializationContext context) {
          if (!Routing.writeSecretKey(key, builderOf(json))) {
            ((ValueSerializer<Object>) chosen).serialize(key, json, context);
          }
        }
      };
    }
  }

  /** Writes what a lazy value has loaded as the property's annotations say. */
  private static final class LazyContent extends ValueSerializer<Object> {
    private final @Nullable BeanProperty property;

    LazyContent(@Nullable BeanProperty property) {
      this.property = property;
    }

    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, BeanProperty owner) {
      return new LazyContent(owner);
    }

    @Override
    public void serialize(Object lazy, JsonGenerator json, SerializationContext context) {
      Object content = Routing.unwrap(lazy, builderOf(json));
      if (content != null) {
        context
            .findPrimaryPropertySerializer(content.getClass(), property)
            .serialize(content, json, context);
      }
    }

    @Override
    public void serializeWithType(
        Object lazy, JsonGenerator json, SerializationContext context, TypeSerializer type) {
      serialize(lazy, json, context);
    }
  }

  private static class Delegating extends ValueSerializer<Object> {
    private final Engine target;

    Delegating(Engine target) {
      this.target = target;
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
      try {
        target.write(value, builderOf(json));
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }

    @Override
    public void serializeWithType(
        Object value, JsonGenerator json, SerializationContext context, TypeSerializer type) {
      serialize(value, json, context);
    }
  }

  private static final class StandIn extends Delegating {
    private final ValueSerializer<?> asBean;

    StandIn(ValueSerializer<?> asBean) {
      super(Snapshots::walk);
      this.asBean = asBean;
    }

    @Override
    public void resolve(SerializationContext context) {
      asBean.resolve(context);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
      if (builderOf(json).isStandIn(value)) {
        context.handleSecondaryContextualization(asBean, null).serialize(value, json, context);
      } else {
        super.serialize(value, json, context);
      }
    }
  }
}
