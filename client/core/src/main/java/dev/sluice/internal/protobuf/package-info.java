/** Writes and reads protobuf's wire format, without its library. Not public API. */
@NullMarked
package dev.sluice.internal.protobuf;

import org.jspecify.annotations.NullMarked;
