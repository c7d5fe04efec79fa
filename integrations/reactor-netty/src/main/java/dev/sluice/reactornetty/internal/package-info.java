/** Not public API. */
@NullMarked
package dev.sluice.reactornetty.internal;

import org.jspecify.annotations.NullMarked;
