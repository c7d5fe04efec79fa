/** Not public API. */
@NullMarked
package dev.sluice.spring.internal;

import org.jspecify.annotations.NullMarked;
