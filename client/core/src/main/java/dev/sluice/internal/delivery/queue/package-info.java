/** The bounded hand-over from callers to the writer thread. Not public API. */
@NullMarked
package dev.sluice.internal.delivery.queue;

import org.jspecify.annotations.NullMarked;
