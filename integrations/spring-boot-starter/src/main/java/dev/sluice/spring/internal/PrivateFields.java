package dev.sluice.spring.internal;

import java.lang.reflect.Field;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads what Spring offers a setter for, but no getter. Sluice sets a decorator or an interceptor
 * only once it has seen the application's own, so a field that has gone costs only the trace.
 */
final class PrivateFields {
  private PrivateFields() {}

  /** Gives the action the field's value, which may be null, unless it cannot be read. */
  @SuppressWarnings("unchecked")
  static <T> void ifReadable(Object owner, String name, Consumer<@Nullable T> action) {
    Field field = ReflectionUtils.findField(owner.getClass(), name);
    // A proxy has the field too, but not the value.
    if (field != null && !AopUtils.isAopProxy(owner) && field.trySetAccessible()) {
      action.accept((T) ReflectionUtils.getField(field, owner));
    }
  }

  /** Returns null if the field cannot be read. */
  static @Nullable Object read(Object owner, String name) {
    @Nullable Object[] value = {null};
    ifReadable(owner, name, found -> value[0] = found);
    return value[0];
  }
}
