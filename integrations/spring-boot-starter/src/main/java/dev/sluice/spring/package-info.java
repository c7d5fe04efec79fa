/** The Spring Boot starter. Its settings are the {@code sluice.*} properties. */
@NullMarked
package dev.sluice.spring;

import org.jspecify.annotations.NullMarked;
