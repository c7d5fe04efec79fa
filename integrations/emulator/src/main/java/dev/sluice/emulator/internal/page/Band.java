package dev.sluice.emulator.internal.page;

import com.google.logging.type.LogSeverity;

/** The severities that share a colour. */
enum Band {
  DEBUG,
  INFO,
  WARNING,
  ERROR;

  static Band of(int severity) {
    if (severity >= LogSeverity.ERROR_VALUE) {
      return ERROR;
    }
    if (severity >= LogSeverity.WARNING_VALUE) {
      return WARNING;
    }
    return severity >= LogSeverity.INFO_VALUE ? INFO : DEBUG;
  }
}
