/** Finds credentials, project and resource. Not public API. */
@NullMarked
package dev.sluice.grpc.internal.setup;

import org.jspecify.annotations.NullMarked;
