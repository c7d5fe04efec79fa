/** Not public API. */
@NullMarked
package dev.sluice.micrometer.internal;

import org.jspecify.annotations.NullMarked;
