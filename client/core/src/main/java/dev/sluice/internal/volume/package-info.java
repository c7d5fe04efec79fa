/** Tells statements apart, and counts what each of them costs. */
@NullMarked
package dev.sluice.internal.volume;

import org.jspecify.annotations.NullMarked;
