/** Checks a set-up step by step, and says how to cure what fails. */
@NullMarked
package dev.sluice.cli.doctor;

import org.jspecify.annotations.NullMarked;
