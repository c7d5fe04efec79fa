/** An order service on Reactor Netty. */
@NullMarked
package com.example.reactornetty;

import org.jspecify.annotations.NullMarked;
