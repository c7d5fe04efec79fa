/** What the Logback, Log4j 2 and JUL bridges share: their settings and one mapping. */
@NullMarked
package dev.sluice.internal.bridge;

import org.jspecify.annotations.NullMarked;
