package dev.sluice.emulator.internal.query;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** A range of IPv4 or IPv6 addresses. A single address is a range of one. */
record Subnet(BigInteger address, int addressBits, int prefixBits) {
  /** Returns null unless the text is a literal address or range. It never looks up a name. */
  static @Nullable Subnet parse(String text) {
    if (!text.matches("[\\p{XDigit}:.]+(/\\d{1,3})?")) {
      return null;
    }
    String[] parts = text.split("/", -1);
    if (!InetAddresses.isInetAddress(parts[0])) {
      return null;
    }
    byte[] address = InetAddresses.forString(parts[0]).getAddress();
    int bits = address.length * Byte.SIZE;
    int prefix = parts.length == 1 ? bits : Integer.parseInt(parts[1]);
    return prefix > bits ? null : new Subnet(new BigInteger(1, address), bits, prefix);
  }

  boolean contains(@Nullable Subnet other) {
    return other != null
        && other.addressBits == addressBits
        && other.prefixBits >= prefixBits
        && other.address.xor(address).bitLength() <= addressBits - prefixBits;
  }
}
