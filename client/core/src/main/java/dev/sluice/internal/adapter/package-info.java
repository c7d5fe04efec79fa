/** What an integration may do with a client, beyond its public methods. */
@NullMarked
package dev.sluice.internal.adapter;

import org.jspecify.annotations.NullMarked;
