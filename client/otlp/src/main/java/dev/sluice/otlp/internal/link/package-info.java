/** Carries requests over HTTP or gRPC, and reads the answers. Not public API. */
@NullMarked
package dev.sluice.otlp.internal.link;

import org.jspecify.annotations.NullMarked;
