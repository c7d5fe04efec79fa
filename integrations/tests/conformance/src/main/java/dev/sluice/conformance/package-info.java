/** What Sluice assumes of Cloud Logging, as experiments that run against any endpoint. */
@NullMarked
package dev.sluice.conformance;

import org.jspecify.annotations.NullMarked;
