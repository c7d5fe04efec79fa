/** Gives the calls of a grpc-java server their context and entry. */
@NullMarked
package dev.sluice.grpcjava;

import org.jspecify.annotations.NullMarked;
