/** Lists and tails entries. Only {@code LogReader} leads here. Not public API. */
@NullMarked
package dev.sluice.grpc.internal.read;

import org.jspecify.annotations.NullMarked;
