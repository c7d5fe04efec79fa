/** Writes requests as protobuf bytes. Not public API. */
@NullMarked
package dev.sluice.otlp.internal.wire;

import org.jspecify.annotations.NullMarked;
