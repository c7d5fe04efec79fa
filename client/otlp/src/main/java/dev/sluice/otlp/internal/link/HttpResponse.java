package dev.sluice.otlp.internal.link;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A response of HTTP/1.
 *
 * @param headers by their names in lower case
 * @param body null if it was too long to read
 * @param keepsAlive whether its connection can take another request
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
record HttpResponse(
    int status, Map<String, String> headers, byte @Nullable [] body, boolean keepsAlive) {
  private static final String VERSION = "HTTP/1.";
  private static final Pattern AFTER_VERSION = Pattern.compile("([01]) ([1-5]\\d\\d)( .*)?");
  private static final Pattern CHUNK_SIZE = Pattern.compile("(\\p{XDigit}{1,15}) *(;.*)?");

  /** For all that is not the body: the status line, headers, sizes of chunks and trailers. */
  private static final int MOST_LINE_BYTES = 64 << 10;

  /** Reads the next final response. No error quotes what it read. */
  static HttpResponse read(InputStream in) throws IOException {
    Parser parser = new Parser(in);
    HttpResponse response;
    do {
      response = parser.response();
    } while (response.status < 200);
    return response;
  }

  /** Returns empty text if there is none. */
  String header(String name) {
    return headers.getOrDefault(name, "");
  }

  HttpResponse asLast() {
    return new HttpResponse(status, headers, body, false);
  }

  private static final class Parser {
    private final InputStream in;
    private int room = MOST_LINE_BYTES;

    Parser(InputStream in) {
      this.in = in;
    }

    HttpResponse response() throws IOException {
      // Byte by byte, since another protocol may never end a line.
      for (int i = 0; i < VERSION.length(); i++) {
        if (next() != VERSION.charAt(i)) {
          throw malformed("is not HTTP/1");
        }
      }
      Matcher start = AFTER_VERSION.matcher(line());
      if (!start.matches()) {
        throw malformed("has no status");
      }
      int status = Integer.parseInt(start.group(2));
      Map<String, String> headers = headers();
      String length = headers.get("content-length");
      boolean keepsAlive = start.group(1).equals("1") && !says(headers, "connection", "close");
      byte[] body;
      if (status < 200 || status == 204 || status == 304) {
        body = new byte[0];
      } else if (says(headers, "transfer-encoding", "chunked")) {
        body = chunks();
      } else if (length == null) {
        body = untilClosed();
        keepsAlive = false;
      } else if (length.matches("\\d{1,18}")) {
        body = exactly(Long.parseLong(length), Answers.MOST_BYTES);
      } else {
        throw malformed("has a bad Content-Length");
      }
      return new HttpResponse(status, headers, body, keepsAlive && body != null);
    }

    @CanIgnoreReturnValue
    private Map<String, String> headers() throws IOException {
      Map<String, String> headers = new HashMap<>();
      for (String line = line(); !line.isEmpty(); line = line()) {
        int colon = line.indexOf(':');
        if (colon > 0) {
          headers.put(
              line.substring(0, colon).toLowerCase(Locale.ROOT), line.substring(colon + 1).strip());
        }
      }
      return headers;
    }

    private byte @Nullable [] chunks() throws IOException {
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      for (long size = chunkSize(); size > 0; size = chunkSize()) {
        byte[] chunk = exactly(size, Answers.MOST_BYTES - body.size());
        if (chunk == null) {
          return null;
        }
        body.writeBytes(chunk);
        if (!line().isEmpty()) {
          throw malformed("has a bad chunk");
        }
      }
      headers();
      return body.toByteArray();
    }

    private long chunkSize() throws IOException {
      Matcher size = CHUNK_SIZE.matcher(line());
      if (!size.matches()) {
        throw malformed("has a bad chunk");
      }
      return Long.parseLong(size.group(1), 16);
    }

    private byte @Nullable [] exactly(long length, int most) throws IOException {
      if (length > most) {
        return null;
      }
      byte[] bytes = in.readNBytes((int) length);
      if (bytes.length < length) {
        throw closed();
      }
      return bytes;
    }

    private byte @Nullable [] untilClosed() throws IOException {
      byte[] bytes = in.readNBytes(Answers.MOST_BYTES + 1);
      return bytes.length > Answers.MOST_BYTES ? null : bytes;
    }

    private String line() throws IOException {
      StringBuilder line = new StringBuilder();
      for (char next = next(); next != '\n'; next = next()) {
        line.append(next);
      }
      return line.toString().strip();
    }

    private char next() throws IOException {
      int next = in.read();
      if (next < 0) {
        throw closed();
      }
      if (room-- == 0) {
        throw malformed("has more than " + MOST_LINE_BYTES + " bytes of headers");
      }
      return (char) next;
    }

    private static boolean says(Map<String, String> headers, String name, String word) {
      return headers.getOrDefault(name, "").toLowerCase(Locale.ROOT).contains(word);
    }

    private static IOException closed() {
      return new EOFException("The receiver closed the connection");
    }

    private static IOException malformed(String how) {
      return new ProtocolException("The response " + how);
    }
  }
}
