package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNullElseGet;

import dev.sluice.LogClient;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.redact.Redaction;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.boot.context.event.ApplicationPreparedEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.ApplicationStartingEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Sees to the lines of one application's start. It has them held until there is a client, and finds
 * them a way out if the start fails, stalls or ends without one.
 */
public final class Startup implements ApplicationListener<SpringApplicationEvent>, Ordered {
  static final String BEAN = "sluiceStartup";

  /** How long a start may say nothing. */
  private static final long PATIENCE_SECONDS = 15;

  /** Spring Cloud runs one application inside the start of another. */
  private static final Set<Startup> STARTING =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private volatile @Nullable Environment environment;

  @Override
  public int getOrder() {
    return LoggingApplicationListener.DEFAULT_ORDER + 1;
  }

  @Override
  public void onApplicationEvent(SpringApplicationEvent event) {
    if (event instanceof ApplicationStartingEvent) {
      Leftovers.close();
      STARTING.add(this);
    } else if (event instanceof ApplicationEnvironmentPreparedEvent prepared) {
      hold(prepared.getEnvironment());
    } else if (event instanceof ApplicationPreparedEvent prepared) {
      prepared.getApplicationContext().getBeanFactory().registerSingleton(BEAN, new Status(this));
    } else if (event instanceof ApplicationStartedEvent) {
      if (STARTING.remove(this) && STARTING.isEmpty() && Connection.INSTANCE.isHolding()) {
        Connection.INSTANCE.update();
      }
    } else if (event instanceof ApplicationFailedEvent && STARTING.contains(this)) {
      standIn(requireNonNullElseGet(environment, () -> environmentOf(event.getArgs())), false);
      STARTING.remove(this);
    }
  }

  /** Tells a context's beans whether they are being destroyed by a failed start. */
  record Status(Startup startup) {
    boolean isStarting() {
      return STARTING.contains(startup);
    }
  }

  private void hold(Environment prepared) {
    environment = prepared;
    try {
      if (!Boolean.getBoolean("spring.aot.processing")) {
        Connection.INSTANCE.hold(PropertyBinder.bind(prepared), prepared);
      }
    } catch (RuntimeException refusal) {
      // The auto-configuration meets it again, once Spring's other sources of properties are there.
      return;
    }
    if (Connection.INSTANCE.isHolding()) {
      Runnable rescue =
          () -> {
            if (STARTING.contains(this)) {
              standIn(prepared, true);
            }
          };
      CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS).execute(rescue);
      Leftovers.beforeExit(rescue);
    }
  }

  /**
   * Connects a client made from the properties alone, unless an open one is connected. Boot reports
   * a failure only after it has destroyed the beans, and so a client that is the application's own.
   */
  private static void standIn(Environment environment, boolean onlyIfHolding) {
    Connection connection = Connection.INSTANCE;
    synchronized (connection) {
      LogClient last = connection.client();
      if (onlyIfHolding
          ? !connection.isHolding()
          : (last != null && !ClientAccess.of(last).isClosed())) {
        return;
      }
      try {
        SluiceProperties properties = PropertyBinder.bind(environment);
        if (properties.enabled()) {
          Redaction hidden = last == null ? Redaction.none() : ClientAccess.of(last).redaction();
          LogClient client =
              Clients.build(
                  properties, environment, !onlyIfHolding, builder -> builder.redaction(hidden));
          Leftovers.add(() -> connection.disconnect(client), client::close);
          connection.connect(client, properties, environment);
        }
      } catch (RuntimeException refusal) {
        // Most likely that is why the start failed, and the console will say so.
        if (last != null) {
          connection.disconnect(last);
        }
        connection.update();
      }
    }
  }

  private static Environment environmentOf(String[] arguments) {
    StandardEnvironment environment = new StandardEnvironment();
    environment.getPropertySources().addFirst(new SimpleCommandLinePropertySource(arguments));
    return environment;
  }
}
