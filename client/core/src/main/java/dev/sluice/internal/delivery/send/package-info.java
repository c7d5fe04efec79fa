/** Batches, attempts, retries and deadlines, on the writer thread. Not public API. */
@NullMarked
package dev.sluice.internal.delivery.send;

import org.jspecify.annotations.NullMarked;
