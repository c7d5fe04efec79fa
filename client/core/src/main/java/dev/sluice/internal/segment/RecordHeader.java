package dev.sluice.internal.segment;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What stands before each stored request. The layout is published in {@code docs/spool.md}, and
 * must stay readable for good.
 *
 * @param offset where it starts in its file
 * @param settled whether its entries were delivered or given up
 * @param entriesBefore how many entries the file has before it, which tells how many a gap held
 * @param severities one code for each entry
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
public record RecordHeader(
    long offset,
    boolean settled,
    int requestChecksum,
    int requestLength,
    int entriesBefore,
    long earliestMillis,
    long latestMillis,
    byte[] severities) {

  public static final int MOST_ENTRIES = 1 << 16;

  /** Its first byte is not valid UTF-8, so no logged text can pass for a header. */
  static final int MARKER = 0xFF534C46;

  /** Written over four zeros, in place. Four bytes, so that damage will not produce it. */
  static final int SETTLED = 0x444F4E45;

  static final int STATE_AT = 4;
  public static final int FIXED_BYTES = 44;
  private static final int CHECKSUM_AT = 8;
  private static final int CHECKED_FROM = 12;
  private static final int ENTRIES_AT = 20;
  private static final int LONGEST_REQUEST = 16 << 20;

  /** By their codes. */
  private static final List<Severity> SEVERITIES =
      List.of(
          Severity.TRACE,
          Severity.DEBUG,
          Severity.INFO,
          Severity.NOTICE,
          Severity.WARNING,
          Severity.ERROR,
          Severity.CRITICAL,
          Severity.ALERT,
          Severity.EMERGENCY);

  static RecordHeader after(
      @Nullable RecordHeader previous, List<Entry> entries, ByteBuffer request) {
    byte[] severities = new byte[entries.size()];
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    for (int i = 0; i < severities.length; i++) {
      Entry entry = entries.get(i);
      severities[i] = (byte) SEVERITIES.indexOf(entry.severity());
      earliest = Math.min(earliest, entry.epochMilli());
      latest = Math.max(latest, entry.epochMilli());
    }
    return new RecordHeader(
        previous == null ? SegmentHeader.BYTES : previous.end(),
        false,
        checksum(request),
        request.remaining(),
        previous == null ? 0 : previous.entriesBefore + previous.size(),
        earliest,
        latest,
        severities);
  }

  /** Returns the length that the fixed part claims for the header, or 0 if it cannot be one. */
  static int lengthOf(ByteBuffer fixedPart) {
    int entries = fixedPart.getInt(ENTRIES_AT);
    return fixedPart.getInt(0) == MARKER && entries > 0 && entries <= MOST_ENTRIES
        ? FIXED_BYTES + entries
        : 0;
  }

  /** Returns null if it is damaged. */
  static @Nullable RecordHeader parse(long offset, ByteBuffer bytes) {
    if (bytes.getInt(CHECKSUM_AT) != checksum(bytes.position(CHECKED_FROM))) {
      return null;
    }
    int requestChecksum = bytes.getInt();
    int requestLength = bytes.getInt();
    byte[] severities = new byte[bytes.getInt()];
    RecordHeader header =
        new RecordHeader(
            offset,
            bytes.getInt(STATE_AT) == SETTLED,
            requestChecksum,
            requestLength,
            bytes.getInt(),
            bytes.getLong(),
            bytes.getLong(),
            severities);
    bytes.get(severities);
    for (byte code : severities) {
      if (code < 0 || code >= SEVERITIES.size()) {
        return null;
      }
    }
    return requestLength > 0 && requestLength <= LONGEST_REQUEST && header.entriesBefore >= 0
        ? header
        : null;
  }

  static int checksum(ByteBuffer bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.duplicate());
    return (int) checksum.getValue();
  }

  byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(FIXED_BYTES + size());
    bytes.putInt(MARKER).position(CHECKED_FROM);
    bytes.putInt(requestChecksum).putInt(requestLength).putInt(size()).putInt(entriesBefore);
    bytes.putLong(earliestMillis).putLong(latestMillis).put(severities);
    return bytes.putInt(CHECKSUM_AT, checksum(bytes.position(CHECKED_FROM))).array();
  }

  public int size() {
    return severities.length;
  }

  public Severity severity(int index) {
    return SEVERITIES.get(severities[index]);
  }

  long requestOffset() {
    return offset + FIXED_BYTES + size();
  }

  /** Returns where its request ends, and the next header starts. */
  public long end() {
    return requestOffset() + requestLength;
  }
}
