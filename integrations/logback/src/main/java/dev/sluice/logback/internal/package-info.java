/** What the appender shares with the starter. */
@NullMarked
package dev.sluice.logback.internal;

import org.jspecify.annotations.NullMarked;
