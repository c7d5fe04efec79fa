/** From the bounded queue to the transport, and the books on it all. Not public API. */
@NullMarked
package dev.sluice.internal.pipeline;

import org.jspecify.annotations.NullMarked;
