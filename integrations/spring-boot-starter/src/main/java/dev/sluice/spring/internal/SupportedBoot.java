package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.Library;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Fails the start under a Boot that is too old, before Spring loads a class that would not link.
 */
public final class SupportedBoot implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    Library.require(Library.SPRING_BOOT);
    return true;
  }
}
