/** Request context and request entries for Jakarta servlets. */
@NullMarked
package dev.sluice.servlet;

import org.jspecify.annotations.NullMarked;
