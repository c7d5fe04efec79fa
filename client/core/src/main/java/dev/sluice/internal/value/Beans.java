package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.module.SimpleSerializers;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.PropertyWriter;
import com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter;
import com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider;
import com.fasterxml.jackson.databind.ser.impl.UnknownSerializer;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/** Reads records and POJOs with Jackson, so that its annotations apply. */
final class Beans {
  /** Keeps Jackson unloaded until a bean needs it. */
  private static final class Holder {
    static final ObjectMapper MAPPER = newMapper();
  }

  private Beans() {}

  static void walk(Object bean, SnapshotBuilder out) throws IOException {
    Holder.MAPPER.writeValue(new SnapshotGenerator(Holder.MAPPER, out), bean);
  }

  /** Returns what the user's code threw, without the wrappers of Jackson and reflection. */
  static Throwable unwrap(Throwable fault) {
    boolean wrapper =
        fault instanceof JsonMappingException || fault instanceof InvocationTargetException;
    Throwable cause = wrapper ? fault.getCause() : null;
    return cause == null ? fault : unwrap(cause);
  }

  private static ObjectMapper newMapper() {
    SimpleModule unusualTypes = new SimpleModule("sluice");
    unusualTypes.setSerializers(new NonBeans());
    unusualTypes.setSerializerModifier(new PrintPropertyless());
    ObjectMapper mapper =
        JsonMapper.builder()
            .addModules(new Jdk8Module(), new JavaTimeModule(), unusualTypes)
            .annotationIntrospector(new FilterEveryClass())
            .filterProvider(new SimpleFilterProvider().setDefaultFilter(new GuardEachProperty()))
            .disable(
                SerializationFeature.FAIL_ON_SELF_REFERENCES,
                SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .build();
    mapper.getSerializerProvider().setNullKeySerializer(new NullKey());
    return mapper;
  }

  static SnapshotBuilder builderOf(JsonGenerator generator) {
    return ((SnapshotGenerator) generator).builder();
  }

  private static final class FilterEveryClass extends JacksonAnnotationIntrospector {
    @Override
    public @Nullable Object findFilterId(Annotated annotated) {
      return annotated instanceof AnnotatedClass ? "guard" : null;
    }

    /** Here, since a serializer that the class itself names would win over a module's. */
    @Override
    public @Nullable Object findSerializer(Annotated annotated) {
      return annotated instanceof AnnotatedClass
              && Redactable.class.isAssignableFrom(annotated.getRawType())
          ? new RedactableSerializer()
          : super.findSerializer(annotated);
    }
  }

  /** Makes a throwing getter or a cycle cost one property, not the whole bean. */
  private static final class GuardEachProperty extends SimpleBeanPropertyFilter {
    @Override
    public void serializeAsField(
        Object bean,
        JsonGenerator generator,
        SerializerProvider provider,
        PropertyWriter property) {
      builderOf(generator)
          .guard(property.getName(), () -> property.serializeAsField(bean, generator, provider));
    }
  }

  /** Hands back to {@link Snapshots} the types whose getters should not be called. */
  private static final class NonBeans extends SimpleSerializers {
    @Override
    public @Nullable JsonSerializer<?> findSerializer(
        SerializationConfig config, JavaType type, BeanDescription description) {
      Class<?> raw = type.getRawClass();
      if (!Snapshots.isOpaque(raw) && !Protobufs.isMessage(raw)) {
        return null;
      }
      return new JsonSerializer<Object>() {
        @Override
        public void serialize(Object value, JsonGenerator generator, SerializerProvider provider)
            throws IOException {
          Snapshots.walk(value, builderOf(generator));
        }
      };
    }
  }

  private static final class PrintPropertyless extends BeanSerializerModifier {
    @Override
    public JsonSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription description, JsonSerializer<?> serializer) {
      return serializer instanceof UnknownSerializer ? ToStringSerializer.instance : serializer;
    }
  }

  private static final class NullKey extends JsonSerializer<Object> {
    @Override
    public void serialize(
        @Nullable Object key, JsonGenerator generator, SerializerProvider provider)
        throws IOException {
      generator.writeFieldName("null");
    }
  }
}
