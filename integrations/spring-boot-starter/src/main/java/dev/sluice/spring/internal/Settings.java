package dev.sluice.spring.internal;

/** The properties as a bean, which Spring must not bind a second time. */
record Settings(SluiceProperties properties) {}
