package dev.sluice.servlet.internal;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Tells the exchange what the application writes, and when a write fails. */
final class WatchedResponse extends HttpServletResponseWrapper {
  private final ServletExchange exchange;
  private @Nullable ServletOutputStream stream;
  private @Nullable PrintWriter writer;

  /** One step of output. */
  private interface Output {
    void run() throws IOException;
  }

  WatchedResponse(HttpServletResponse response, ServletExchange exchange) {
    super(response);
    this.exchange = exchange;
  }

  static boolean isIn(HttpServletResponse response) {
    return response instanceof WatchedResponse
        || (response instanceof HttpServletResponseWrapper wrapper
            && wrapper.isWrapperFor(WatchedResponse.class));
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream out = super.getOutputStream();
    stream = stream == null ? new CountingStream(out) : stream;
    return stream;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    PrintWriter own = super.getWriter();
    if (writer == null) {
      writer =
          new PrintWriter(
              new CountingWriter(own, "UTF-8".equalsIgnoreCase(getCharacterEncoding()))) {
            @Override
            public boolean checkError() {
              boolean failed = own.checkError();
              if (failed) {
                exchange.noteAborted(0);
              }
              return failed;
            }

            /** Jetty formats in the response's locale. */
            @Override
            @SuppressWarnings("AnnotateFormatMethod") // It overrides one.
            public PrintWriter format(String format, Object... arguments) {
              exchange.beforeWrite(String.format(format, arguments).length());
              own.format(format, arguments);
              return this;
            }
          };
    }
    return writer;
  }

  @Override
  public void setContentLength(int length) {
    super.setContentLength(length);
    exchange.noteLength(length);
  }

  @Override
  public void setContentLengthLong(long length) {
    super.setContentLengthLong(length);
    exchange.noteLength(length);
  }

  @Override
  public void setHeader(String name, String value) {
    super.setHeader(name, value);
    noteHeader(name, value);
  }

  @Override
  public void addHeader(String name, String value) {
    super.addHeader(name, value);
    noteHeader(name, value);
  }

  @Override
  public void flushBuffer() throws IOException {
    watch(0, super::flushBuffer);
  }

  @Override
  public void sendError(int status) throws IOException {
    super.sendError(status);
    exchange.noteErrorSent();
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    super.sendError(status, message);
    exchange.noteErrorSent();
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    super.sendRedirect(location);
    exchange.noteReset();
  }

  @Override
  public void reset() {
    super.reset();
    stream = null;
    writer = null;
    exchange.noteReset();
    exchange.setRequestId();
  }

  @Override
  public void resetBuffer() {
    super.resetBuffer();
    exchange.noteReset();
  }

  private void noteHeader(@Nullable String name, @Nullable String value) {
    if ("Content-Length".equalsIgnoreCase(name) && value != null && value.matches("\\d{1,18}")) {
      exchange.noteLength(Long.parseLong(value));
    }
  }

  private void watch(long bytes, Output output) throws IOException {
    exchange.beforeWrite(bytes);
    try {
      output.run();
    } catch (CharConversionException notWritten) {
      throw notWritten;
    } catch (IOException clientHasLeft) {
      exchange.noteAborted(bytes);
      throw clientHasLeft;
    }
    exchange.afterWrite();
  }

  private final class CountingStream extends ServletOutputStream {
    private final ServletOutputStream out;

    CountingStream(ServletOutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int next) throws IOException {
      watch(1, () -> out.write(next));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      watch(length, () -> out.write(bytes, offset, length));
    }

    /** Containers differ in the charset of this. */
    @Override
    public void print(String text) throws IOException {
      watch(String.valueOf(text).length(), () -> out.print(text));
    }

    @Override
    public void flush() throws IOException {
      watch(0, out::flush);
    }

    @Override
    public void close() throws IOException {
      exchange.beforeLastBytes();
      watch(0, out::close);
    }

    @Override
    public boolean isReady() {
      return out.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
      out.setWriteListener(listener);
    }
  }

  private final class CountingWriter extends Writer {
    private final PrintWriter out;
    private final boolean utf8;

    CountingWriter(PrintWriter out, boolean utf8) {
      this.out = out;
      this.utf8 = utf8;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
      long bytes = length;
      for (int i = offset; utf8 && i < offset + length; i++) {
        bytes += text[i] < 0x80 ? 0 : (text[i] < 0x800 || Character.isSurrogate(text[i])) ? 1 : 2;
      }
      watch(bytes, () -> out.write(text, offset, length));
    }

    @Override
    public void flush() throws IOException {
      watch(0, out::flush);
    }

    @Override
    public void close() throws IOException {
      exchange.beforeLastBytes();
      watch(0, out::close);
    }
  }
}
