/** The seam between the delivery and a destination. Not public API. */
@NullMarked
package dev.sluice.internal.transport;

import org.jspecify.annotations.NullMarked;
