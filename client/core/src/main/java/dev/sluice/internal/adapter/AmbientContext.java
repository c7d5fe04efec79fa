package dev.sluice.internal.adapter;

import dev.sluice.context.LogContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Returns the context of the code that calls it, or null. It must not block. */
public interface AmbientContext extends Supplier<@Nullable LogContext> {}
