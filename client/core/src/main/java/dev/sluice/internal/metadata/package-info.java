/** Google Cloud's metadata server. Not public API. */
@NullMarked
package dev.sluice.internal.metadata;

import org.jspecify.annotations.NullMarked;
