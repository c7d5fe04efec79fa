/** Finds and replaces secrets, before an entry leaves the queue. Not public API. */
@NullMarked
package dev.sluice.internal.redact;

import org.jspecify.annotations.NullMarked;
