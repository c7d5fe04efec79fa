/** Turns settings and environment into a running client. Not public API. */
@NullMarked
package dev.sluice.internal.setup;

import org.jspecify.annotations.NullMarked;
