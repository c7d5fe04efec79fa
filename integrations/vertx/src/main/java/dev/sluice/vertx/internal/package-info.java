/** Not public API. */
@NullMarked
package dev.sluice.vertx.internal;

import org.jspecify.annotations.NullMarked;
