/** Counters and reports of loss. Not public API. */
@NullMarked
package dev.sluice.internal.delivery.stats;

import org.jspecify.annotations.NullMarked;
