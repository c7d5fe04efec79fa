package dev.sluice.internal.work.http;

/**
 * How far an exchange has come.
 *
 * @param status 0 until the response's head has been sent
 * @param requestBodyBytes those read so far
 * @param responseBytes head and body
 */
public record Progress(int status, long requestBodyBytes, long responseBytes) {}
