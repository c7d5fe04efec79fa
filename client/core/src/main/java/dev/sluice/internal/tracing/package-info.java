/** Reads the current span of the tracers that happen to be on the class path. */
@NullMarked
package dev.sluice.internal.tracing;

import org.jspecify.annotations.NullMarked;
