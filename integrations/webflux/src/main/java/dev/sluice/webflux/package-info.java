/** Request logging for Spring WebFlux and {@code WebClient}. */
@NullMarked
package dev.sluice.webflux;

import org.jspecify.annotations.NullMarked;
