package dev.sluice.spring.internal;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Like {@code ConditionalOnProperty}, but it knows "no", "off" and a trailing space too. */
@Retention(RetentionPolicy.RUNTIME)
@Conditional(IfEnabled.Check.class)
public @interface IfEnabled {
  /** The property, which is true unless it is set. */
  String value();

  /** Reads it. */
  final class Check implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return PropertyBinder.isOn(
          context.getEnvironment(),
          metadata.getAnnotations().get(IfEnabled.class).getString("value"));
    }
  }
}
