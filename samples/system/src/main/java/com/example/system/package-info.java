/** Five services that keep a checkout under one trace. */
@NullMarked
package com.example.system;

import org.jspecify.annotations.NullMarked;
