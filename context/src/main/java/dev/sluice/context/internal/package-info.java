/** Not public API. */
@NullMarked
package dev.sluice.context.internal;

import org.jspecify.annotations.NullMarked;
