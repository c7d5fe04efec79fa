package dev.sluice.redact;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.redact.EnvelopeCipher;
import dev.sluice.internal.value.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;

/**
 * Decrypts what {@link Replacement#encrypt} wrote. As a program, it takes the path of a PKCS #8 PEM
 * key, and copies standard input to standard output.
 */
public final class Reveal {
  private Reveal() {}

  /** Returns the text with each value that this key opens in the clear. Others stay as they are. */
  public static String in(String text, PrivateKey key) {
    return EnvelopeCipher.openAll(text, key, value -> value);
  }

  public static void main(String[] arguments) throws IOException {
    PrivateKey key;
    try {
      key = EnvelopeCipher.privateKey(Files.readString(Path.of(String.join(" ", arguments))));
    } catch (IOException | GeneralSecurityException | IllegalArgumentException failure) {
      System.err.println(
          "Usage: Reveal PRIVATE_KEY.pem < LOG   (an RSA key in PKCS #8 form)\n" + failure);
      System.exit(2);
      return;
    }
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    long stillSealed = 0;
    for (String line; (line = lines.readLine()) != null; ) {
      String revealed = inLine(line, key);
      stillSealed += revealed.contains("!ENC!:") ? 1 : 0;
      out.println(revealed);
    }
    if (stillSealed > 0) {
      System.err.println("This key does not open the values in " + stillSealed + " of the lines.");
      System.exit(1);
    }
  }

  /** Escapes each value, so that it can neither break a JSON line nor start another. */
  static String inLine(String line, PrivateKey key) {
    boolean json = line.startsWith("{");
    return EnvelopeCipher.openAll(
        line,
        key,
        value -> Text.printable(json ? value.replace("\\", "\\\\").replace("\"", "\\\"") : value));
  }
}
