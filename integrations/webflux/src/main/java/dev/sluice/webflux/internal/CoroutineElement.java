package dev.sluice.webflux.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import java.util.Map;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ThreadContextElement;
import kotlinx.coroutines.reactor.ReactorContext;
import org.springframework.core.PropagationContextElement;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Hooks;

/**
 * Gives a {@code suspend} handler its own context on each thread that resumes it. That may be the
 * thread of another request, which has sent to a channel or released a mutex.
 */
final class CoroutineElement extends AbstractCoroutineContextElement
    implements ThreadContextElement<CurrentContext.Scope> {
  /** The value of {@code CoWebFilter.COROUTINE_CONTEXT_ATTRIBUTE}, where handlers look. */
  private static final String ATTRIBUTE = "org.springframework.web.server.CoWebFilter.context";

  private static final CoroutineContext.Key<CoroutineElement> KEY = new CoroutineContext.Key<>() {};

  /** With the dispatcher that Spring would have chosen. */
  private static final CoroutineContext CONTEXT =
      Dispatchers.getUnconfined().plus(new CoroutineElement());

  private static final boolean SPRING_PROPAGATES =
      ClassUtils.isPresent(
          "org.springframework.core.PropagationContextElement",
          CoroutineElement.class.getClassLoader());

  private CoroutineElement() {
    super(KEY);
  }

  static void addTo(Map<String, Object> attributes) {
    attributes.computeIfAbsent(
        ATTRIBUTE,
        absent ->
            SPRING_PROPAGATES && Hooks.isAutomaticContextPropagationEnabled()
                ? Spring7.withPropagation(CONTEXT)
                : CONTEXT);
  }

  @Override
  public CurrentContext.Scope updateThreadContext(CoroutineContext coroutine) {
    ReactorContext reactor = coroutine.get(ReactorContext.Key);
    return CurrentContext.use(
        reactor == null ? LogContext.empty() : LogContext.from(reactor.getContext()));
  }

  @Override
  public void restoreThreadContext(CoroutineContext coroutine, CurrentContext.Scope scope) {
    scope.close();
  }

  /** Spring 7 adds its element for the other thread-locals only where the attribute is absent. */
  private static final class Spring7 {
    static CoroutineContext withPropagation(CoroutineContext context) {
      return context.plus(new PropagationContextElement());
    }
  }
}
