/** Helpers shared by Sluice's own tests and benchmarks. */
@NullMarked
package dev.sluice.testing;

import org.jspecify.annotations.NullMarked;
