/** Settings for logging HTTP requests, which every framework's adapter takes. */
@NullMarked
package dev.sluice.http;

import org.jspecify.annotations.NullMarked;
