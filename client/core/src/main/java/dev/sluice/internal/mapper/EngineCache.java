package dev.sluice.internal.mapper;

import java.lang.ref.WeakReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an engine. Once that has cached a class which may be unloaded, it is only held weakly, and
 * is made anew after the collector has taken it. A race only makes one twice.
 */
final class EngineCache {
  private final Function<Runnable, Engine> factory;
  private volatile WeakReference<@Nullable Engine> current = new WeakReference<>(null);

  @SuppressWarnings("UnusedVariable") // It keeps the engine alive.
  private volatile @Nullable Engine kept;

  /** The factory is given what its engine must run before it caches such a class. */
  EngineCache(Function<Runnable, Engine> factory) {
    this.factory = factory;
  }

  Engine get() {
    Engine engine = current.get();
    if (engine == null) {
      engine = factory.apply(() -> kept = null);
      kept = engine;
      current = new WeakReference<>(engine);
    }
    return engine;
  }
}
