/** The hooks on gRPC's servers and channels. */
@NullMarked
package dev.sluice.grpcjava.internal;

import org.jspecify.annotations.NullMarked;
