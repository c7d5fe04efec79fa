/** From a batch to a gRPC call, and from its status to an outcome. Not public API. */
@NullMarked
package dev.sluice.grpc.internal;

import org.jspecify.annotations.NullMarked;
