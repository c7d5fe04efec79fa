/** The immutable entry that goes from the caller to the transport. Not public API. */
@NullMarked
package dev.sluice.internal.entry;

import org.jspecify.annotations.NullMarked;
