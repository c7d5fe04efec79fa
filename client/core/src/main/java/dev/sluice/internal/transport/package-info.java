/** The seam between the pipeline and a destination. Not public API. */
@NullMarked
package dev.sluice.internal.transport;

import org.jspecify.annotations.NullMarked;
