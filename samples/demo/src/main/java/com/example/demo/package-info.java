/** An order service that logs to the emulator. */
@NullMarked
package com.example.demo;

import org.jspecify.annotations.NullMarked;
