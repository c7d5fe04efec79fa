package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanSerializerFactory;
import com.fasterxml.jackson.databind.ser.ResolvableSerializer;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Writes the stand-in of a {@link Redactable} that Jackson meets inside a bean. One for each class.
 */
final class RedactableSerializer extends JsonSerializer<Object> {
  /** For a stand-in of the same class. Made on first use; a race only makes it twice. */
  private volatile @Nullable JsonSerializer<Object> asBean;

  @Override
  public void serialize(Object value, JsonGenerator generator, SerializerProvider provider)
      throws IOException {
    SnapshotBuilder out = Beans.builderOf(generator);
    if (!out.isStandIn(value)) {
      Snapshots.walk(value, out);
      return;
    }
    JsonSerializer<Object> serializer = asBean;
    if (serializer == null) {
      JavaType type = provider.constructType(value.getClass());
      serializer = PlainBeans.INSTANCE.serializerFor(provider, type);
      if (serializer instanceof ResolvableSerializer resolvable) {
        resolvable.resolve(provider);
      }
      asBean = serializer;
    }
    serializer.serialize(value, generator, provider);
  }

  @Override
  public void serializeWithType(
      Object value, JsonGenerator generator, SerializerProvider provider, TypeSerializer type)
      throws IOException {
    serialize(value, generator, provider);
  }

  /** Only a subclass may ask the factory for a serializer that passes over the class's own. */
  private static final class PlainBeans extends BeanSerializerFactory {
    private static final long serialVersionUID = 1;
    static final PlainBeans INSTANCE = new PlainBeans();

    PlainBeans() {
      super(null);
    }

    @SuppressWarnings("unchecked")
    JsonSerializer<Object> serializerFor(SerializerProvider provider, JavaType type)
        throws IOException {
      return (JsonSerializer<Object>)
          _createSerializer2(provider, type, provider.getConfig().introspect(type), false);
    }
  }
}
