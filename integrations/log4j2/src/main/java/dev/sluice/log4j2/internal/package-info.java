/** What the appender shares with the starter. */
@NullMarked
package dev.sluice.log4j2.internal;

import org.jspecify.annotations.NullMarked;
