package dev.sluice.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One HTTP/1.1 connection, byte by byte, so that a test knows the sizes and can hang up. */
final class Wire implements AutoCloseable {
  record Response(String head, String body) {
    int status() {
      return Integer.parseInt(head.substring(9, 12));
    }

    String header(String name) {
      Matcher line = Pattern.compile("(?im)^" + name + ": *(.*)$").matcher(head);
      return line.find() ? line.group(1) : null;
    }
  }

  private final Socket socket;
  private final InputStream in;

  Wire(int port) throws IOException {
    socket = new Socket("127.0.0.1", port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Rig.PATIENCE.toMillis());
    in = new java.io.BufferedInputStream(socket.getInputStream());
  }

  static String request(String line, String... headers) {
    return line
        + " HTTP/1.1\r\nHost: shop.test\r\n"
        + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
        + "\r\n";
  }

  Wire send(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    return this;
  }

  Response get(String target, String... headers) throws IOException {
    return send(request("GET " + target, headers)).receive();
  }

  Response receive() throws IOException {
    Response head = new Response(readThrough("\r\n\r\n"), "");
    String length = head.header("content-length");
    return new Response(
        head.head(),
        length == null
            ? readThrough("0\r\n\r\n")
            : new String(in.readNBytes(Integer.parseInt(length)), ISO_8859_1));
  }

  String readThrough(String end) throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.indexOf(end, text.length() - end.length()) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new java.io.EOFException(text.toString());
      }
      text.append((char) next);
    }
    return text.toString();
  }

  int available() throws IOException {
    return in.available();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
