/** The settings of request logging, and the masking of secrets in URLs. Not public API. */
@NullMarked
package dev.sluice.internal.request;

import org.jspecify.annotations.NullMarked;
