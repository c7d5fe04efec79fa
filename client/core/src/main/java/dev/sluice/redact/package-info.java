/** Hides secrets before an entry reaches any destination. */
@NullMarked
package dev.sluice.redact;

import org.jspecify.annotations.NullMarked;
