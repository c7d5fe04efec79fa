package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.sluice.redact.Sensitive;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The expressions behind {@link Sensitive}. Each repetition is bounded, or else possessive and
 * tried only at the start of a word, so each search takes linear time.
 */
final class ReadyPatterns {
  /** Not inside a word, unless what stands before is a URL's escape such as {@code %20}. */
  private static final String START = "(?:(?<!\\p{Alnum})|(?<=%\\p{XDigit}{2}))";

  private static final String END = "(?!\\p{Alnum})";

  /** Nor in the fraction of a number. */
  private static final String NUMBER_START = "(?=\\d)" + START + "(?<!\\d\\.)";

  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)";
  private static final String IPV4 = OCTET + "(?:\\." + OCTET + "){3}";
  private static final String LOCAL_PART = "[\\p{L}\\p{N}._+'-]";

  private static final Pattern ISSUED =
      Pattern.compile(
          "4\\d{12}(?:\\d{3}){0,2}|(?:2[2-7]|35|5\\d|6\\d)\\d{14,17}|3[47]\\d{13}|3[0689]\\d{12,14}");

  private static final String DIGITS = "0123456789";

  private static final Map<Sensitive, List<Finder>> SEARCHES =
      Map.of(
          Sensitive.CARD_NUMBER,
          Stream.of(
                  "\\d{13,19}",
                  "\\d{4}(?:[ -]\\d{4}){3}",
                  "\\d{4}(?:[ -]\\d{4}){3}[ -]\\d{3}",
                  "\\d{4}[ -]\\d{6}[ -]\\d{4,5}")
              .map(
                  digits ->
                      PatternFinder.linear(
                          NUMBER_START + digits + END, ReadyPatterns::isCardNumber))
              .toList(),
          Sensitive.EMAIL,
          List.of(
              any(
                  "(?<![\\p{L}\\p{N}])(?!(?<=%)\\p{XDigit}{2})[\\p{L}\\p{N}]"
                      + LOCAL_PART
                      + "{0,127}+(?:@|%40)(?:[\\p{L}\\p{N}-]{1,63}+\\.){1,8}\\p{L}{2,63}+"),
              any(
                  "(?<=%\\p{XDigit}{2})"
                      + LOCAL_PART
                      + "{1,128}+(?:@|%40)(?:[\\p{L}\\p{N}-]{1,63}+\\.){1,8}\\p{L}{2,63}+")),
          Sensitive.PHONE,
          List.of(
              any("(?<!\\p{Alnum})(?:\\+|%2B)[1-9](?:[ .()-]{0,2}\\d){7,14}" + END),
              any(
                  "(?<![\\p{Alnum}.-])(?:1[ .-])?(?:\\(\\d{3}\\) ?|\\d{3}[ .-])\\d{3}[ .-]\\d{4}(?!\\p{Alnum}|[.-]\\d)")),
          Sensitive.IPV4,
          List.of(any(NUMBER_START + IPV4 + "(?!\\p{Alnum}|\\.\\d)")),
          Sensitive.IPV6,
          List.of(
              PatternFinder.linear(
                  "(?<![\\w.])(?:(?:H:){7}H|(?:H:){6}V|(?:H(?::H){0,6})?::(?:(?:H:){0,5}V|H(?::H){0,6})?)(?!\\w)"
                      .replace("H", "\\p{XDigit}{1,4}+")
                      .replace("V", IPV4),
                  address -> address.chars().anyMatch(Character::isDigit))),
          Sensitive.MAC_ADDRESS,
          List.of(
              any(
                  "(?<!\\p{Alnum})\\p{XDigit}{2}([:-])\\p{XDigit}{2}(?:\\1\\p{XDigit}{2}){4}"
                      + END)),
          Sensitive.BEARER_TOKEN,
          List.of(
              // A short word in lower case is prose, as in "bearer token missing".
              PatternFinder.linear(
                  "(?i)(?<!\\p{Alpha})bearer(?:[ +]|%20){1,8}+(?<secret>[\\w.~+/=%-]++)",
                  token -> !token.matches("[a-z]{1,15}\\.?")),
              any("(?<![\\w-])eyJ[\\w-]++\\.[\\w-]++\\.[\\w-]*+")));

  /** Made once, so that a kind which is asked for twice is searched for once. */
  private static final Map<Sensitive, List<Finder>> FINDERS =
      Stream.of(Sensitive.values())
          .collect(toUnmodifiableMap(kind -> kind, ReadyPatterns::guarded));

  private ReadyPatterns() {}

  static Stream<Finder> of(Sensitive kind) {
    return requireNonNull(FINDERS.get(kind)).stream();
  }

  private static List<Finder> guarded(Sensitive kind) {
    return requireNonNull(SEARCHES.get(kind)).stream()
        .map(search -> search.onlyIf(clueTo(kind)))
        .toList();
  }

  /** What any text with such a secret has. Most text lacks it, and is spared the expressions. */
  private static Predicate<String> clueTo(Sensitive kind) {
    return switch (kind) {
      case CARD_NUMBER -> atLeast(13, DIGITS);
      case EMAIL -> text -> text.contains("@") || text.contains("%40");
      case PHONE -> atLeast(8, DIGITS);
      case IPV4 -> atLeast(3, ".");
      case IPV6 -> atLeast(2, ":");
      case MAC_ADDRESS -> atLeast(5, ":-");
      case BEARER_TOKEN ->
          text -> text.contains("eyJ") || text.toLowerCase(Locale.ROOT).contains("bearer");
    };
  }

  private static Predicate<String> atLeast(int count, String characters) {
    return text -> {
      int found = 0;
      for (int i = 0; i < text.length() && found < count; i++) {
        found += characters.indexOf(text.charAt(i)) < 0 ? 0 : 1;
      }
      return found == count;
    };
  }

  private static Finder any(String expression) {
    return PatternFinder.linear(expression, match -> true);
  }

  private static boolean isCardNumber(String match) {
    String digits = match.replace(" ", "").replace("-", "");
    int luhn = 0;
    for (int i = 0; i < digits.length(); i++) {
      int weighted = (digits.charAt(digits.length() - 1 - i) - '0') << (i % 2);
      luhn += weighted / 10 + weighted % 10;
    }
    return luhn % 10 == 0 && ISSUED.matcher(digits).matches();
  }
}
