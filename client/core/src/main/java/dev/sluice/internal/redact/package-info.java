/** Finds and replaces secrets, on the writer's thread. Not public API. */
@NullMarked
package dev.sluice.internal.redact;

import org.jspecify.annotations.NullMarked;
