/** The logging operators for {@code Mono} and {@code Flux}. Not public API. */
@NullMarked
package dev.sluice.internal.operator;

import org.jspecify.annotations.NullMarked;
