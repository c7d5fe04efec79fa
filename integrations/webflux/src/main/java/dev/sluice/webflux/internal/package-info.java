/** Not public API. */
@NullMarked
package dev.sluice.webflux.internal;

import org.jspecify.annotations.NullMarked;
