package dev.sluice.internal.pipeline;

import dev.sluice.Destination;
import dev.sluice.internal.entry.Entry;
import java.util.function.Predicate;

/** A destination, the settings of its pipeline, and which entries it takes. */
public record Outlet(Destination destination, PipelineSettings settings, Predicate<Entry> takes) {}
