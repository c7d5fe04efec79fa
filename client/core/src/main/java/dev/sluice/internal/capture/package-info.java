/** The work done on the caller's thread: from a builder to an entry. Not public API. */
@NullMarked
package dev.sluice.internal.capture;

import org.jspecify.annotations.NullMarked;
