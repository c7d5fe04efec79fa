/** An order service on Spring Boot and WebFlux. */
@NullMarked
package com.example.webflux;

import org.jspecify.annotations.NullMarked;
