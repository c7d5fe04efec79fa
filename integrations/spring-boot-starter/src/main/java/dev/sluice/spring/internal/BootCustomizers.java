package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** Customizes Boot's factories and builders by name, as Boot 3 and 4 differ in their packages. */
final class BootCustomizers {
  private BootCustomizers() {}

  /** Returns the simple name of one of Boot's classes, and else the empty string. */
  static String nameOf(Class<?> type) {
    return type.getName().startsWith("org.springframework.boot.") ? type.getSimpleName() : "";
  }

  /** Like {@link #addElement}, for a method that takes customizers. */
  @CanIgnoreReturnValue
  static Object add(Object target, String methodName, UnaryOperator<Object> customizer) {
    return addElement(
        target,
        methodName,
        type ->
            Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) ->
                    method.getDeclaringClass() == Object.class
                        ? method.invoke(customizer, arguments)
                        : customizer.apply(arguments[0])));
  }

  /**
   * Calls a method that takes any number of elements with one.
   *
   * @return the copy that an immutable builder makes, or else the target
   */
  @CanIgnoreReturnValue
  static Object addElement(Object target, String methodName, Function<Class<?>, Object> element) {
    Method method =
        Stream.of(target.getClass().getMethods())
            .filter(each -> each.getName().equals(methodName) && each.isVarArgs())
            .findFirst()
            .orElseThrow();
    Class<?> type = method.getParameterTypes()[0].getComponentType();
    Object elements = Array.newInstance(type, 1);
    Array.set(elements, 0, element.apply(type));
    return requireNonNullElse(ReflectionUtils.invokeMethod(method, target, elements), target);
  }
}
