package dev.sluice.internal.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.time.LocalDate;

/**
 * Prints as {@link Instant#toString} does, without the general formatter that takes five times as
 * long.
 */
final class InstantText {
  private static final long YEAR_10000 = 253_402_300_800L;
  private static final int SECONDS_A_DAY = 86_400;
  private static final byte[] PATTERN = "0000-00-00T00:00:00.000000000Z".getBytes(ISO_8859_1);

  private InstantText() {}

  static String print(Instant time) {
    long seconds = time.getEpochSecond();
    if (seconds < 0 || seconds >= YEAR_10000) {
      return time.toString();
    }
    LocalDate date = LocalDate.ofEpochDay(seconds / SECONDS_A_DAY);
    int ofDay = (int) (seconds % SECONDS_A_DAY);
    int nano = time.getNano();
    byte[] text = PATTERN.clone();
    put(text, 4, date.getYear());
    put(text, 7, date.getMonthValue());
    put(text, 10, date.getDayOfMonth());
    put(text, 13, ofDay / 3600);
    put(text, 16, ofDay / 60 % 60);
    put(text, 19, ofDay % 60);
    put(text, 29, nano);
    int end = nano == 0 ? 19 : nano % 1_000_000 == 0 ? 23 : nano % 1000 == 0 ? 26 : 29;
    text[end] = 'Z';
    return new String(text, 0, end + 1, ISO_8859_1);
  }

  private static void put(byte[] text, int end, int number) {
    for (int at = end - 1, rest = number; rest > 0; at--, rest /= 10) {
      text[at] = (byte) ('0' + rest % 10);
    }
  }
}
