package dev.sluice.spring.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import dev.sluice.internal.bridge.EscapedError;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;

/**
 * Hands the caller's context to an {@code @Async} method. It advises Spring's proxy on both sides
 * of the change of threads, and so works with any executor without touching it.
 */
final class AsyncMethods implements BeanPostProcessor {
  private static final String CONTEXT = LogContext.class.getName();
  private static final String ERROR = EscapedError.class.getName();

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof Advised proxy && !proxy.isFrozen()) {
      Advisor[] advisors = proxy.getAdvisors();
      for (int i = advisors.length - 1; i >= 0; i--) {
        if (advisors[i] instanceof AsyncAnnotationAdvisor async) {
          proxy.addAdvisor(i + 1, beside(async, AsyncMethods::resume));
          proxy.addAdvisor(i, beside(async, AsyncMethods::capture));
        }
      }
    }
    return bean;
  }

  private static Advisor beside(AsyncAnnotationAdvisor async, MethodInterceptor advice) {
    return new DefaultPointcutAdvisor(async.getPointcut(), advice);
  }

  private static @Nullable Object capture(MethodInvocation call) throws Throwable {
    if (call instanceof ProxyMethodInvocation carrier) {
      carrier.setUserAttribute(CONTEXT, CurrentContext.get());
    }
    return call.proceed();
  }

  private static @Nullable Object resume(MethodInvocation call) throws Throwable {
    if (!(call instanceof ProxyMethodInvocation carrier
        && carrier.getUserAttribute(CONTEXT) instanceof LogContext context)) {
      return call.proceed();
    }
    EscapedError.note(null);
    CurrentContext.Scope scope = CurrentContext.use(context);
    try (scope) {
      return call.proceed();
    } catch (Throwable error) {
      // Spring logs it outside all advice. The call keeps the note alive until then.
      EscapedError escaped = new EscapedError(error, context);
      carrier.setUserAttribute(ERROR, escaped);
      EscapedError.note(escaped);
      throw error;
    }
  }
}
