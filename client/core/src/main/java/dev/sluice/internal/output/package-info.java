/** The destinations that need no network. Not public API. */
@NullMarked
package dev.sluice.internal.output;

import org.jspecify.annotations.NullMarked;
