/** Benchmarks. Each side runs in its own JVM, and all load goes to loopback. */
@NullMarked
package dev.sluice.load;

import org.jspecify.annotations.NullMarked;
