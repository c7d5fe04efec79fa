package dev.sluice.internal.redact;

import static dev.sluice.redact.Sensitive.BEARER_TOKEN;
import static dev.sluice.redact.Sensitive.CARD_NUMBER;
import static dev.sluice.redact.Sensitive.CREDENTIAL;
import static dev.sluice.redact.Sensitive.EMAIL;
import static dev.sluice.redact.Sensitive.IPV4;
import static dev.sluice.redact.Sensitive.IPV6;
import static dev.sluice.redact.Sensitive.MAC_ADDRESS;
import static dev.sluice.redact.Sensitive.PHONE;

import dev.sluice.internal.value.Text;
import dev.sluice.redact.Sensitive;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The searches behind {@link Sensitive}. Each repetition is bounded, or else possessive and tried
 * only at the start of a word, so each search takes linear time.
 */
final class ReadyPatterns {
  private static final String START = "(?<!\\p{Alnum})";
  private static final String END = "(?!\\p{Alnum})";
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)";
  private static final String DOTTED_QUAD = OCTET + "(?:\\." + OCTET + "){3}";
  private static final String CUT = Pattern.quote(Text.CUT);

  /** E.164 as E.123 and people write it, after a plus sign or an exit code. */
  private static final String INTERNATIONAL_PHONE =
      "(?<!:\\d\\d )(?:\\(?\\+ ?(?!\\d{1,12}+\\.\\d{1,6}+(?![.\\d]))" // Neither a time zone nor a
          // decimal.
          + "|(?<!\\d[.,:]|-)(?:00|011)[ -]?(?=\\d{1,3}[ (./-]))[1-9](?:[ ./()-]{0,3}\\d){6,14}"
          + END;

  private static final String NORTH_AMERICAN_PHONE =
      "(?<!\\d\\.|-)(?:1[ .-]?)?(?:\\(\\d{3}\\)[ .-]?\\d{3}[ .-]?|\\d{3}[ ./-]\\d{3}[ .-]|[2-9]\\d\\d-[2-9]\\d\\d)"
          + "\\d{4}(?![\\p{Alnum}&&[^xX]]|[.-]\\d)";

  /** A trunk prefix, an area code and groups, unless they start like a date. */
  private static final String NATIONAL_PHONE =
      "(?<!\\d[.,:/]|-)(?!\\d\\d[ ./-]\\d\\d[ ./-](?:19|20)\\d\\d(?!\\d))"
          + "(?:(?:\\(0[1-9]\\d{0,3}\\) ?|0[1-9]\\d{0,3}(?: ?/ ?|[ -]))\\d{2,8}(?:[ -]\\d{2,6}){0,3}"
          + "|0[1-9](?:\\.\\d\\d){4})(?!\\p{Alnum}|[.:-]\\d)";

  /** RFC 4291, with RFC 4007's zone. */
  private static final String IPV6_ADDRESS =
      "(?<![\\p{Alnum}.])(?:(?:H:){7}H|(?:H:){6}V|(?:H(?::H){0,6})?::(?:(?:H:){0,5}V|H(?::H){0,6})?)(?:%[\\w.-]{1,32}+)?(?!\\w)"
          .replace("H", "\\p{XDigit}{1,4}+")
          .replace("V", DOTTED_QUAD);

  /** IEEE's forms of EUI-48 and EUI-64, and those of macOS, Cisco, Huawei and HP. */
  private static final String EUI =
      (START
              + "(?:H{2}([:-])H{2}(?:\\1H{2}){4}(?:(?:\\1H{2}){2})?|H{1,2}(?::H{1,2}){5}"
              + "|(?<![.-])(?:H{4}(?:\\.H{4}){2,3}|(?=[\\d-]{0,13}[a-fA-F])(?:H{4}-H{4}-H{4}|H{6}-H{6}))(?![.-]\\p{Alnum}))"
              + END)
          .replace("H", "\\p{XDigit}");

  /** RFC 7515 and RFC 7516: a header that is a JSON object, and two or four more parts. */
  private static final String JSON_WEB_TOKEN =
      START
          + "e(?:y[JA]|w[o0])(?:(?<![_-]...)[\\w-]{8,}+|[\\w-]{8,256}+)"
          + "(?:(?:\\.[\\w-]*+={0,2}){2,4}|(?:\\.[\\w-]*+)?(?="
          + CUT
          + "))";

  private static final String ISSUED_CREDENTIAL =
      String.join(
          "|",
          "AIza[\\w-]{35,}+", // Google's API keys
          "ya29\\.[\\w.-]++", // Google's access tokens
          "1//[\\w-]{30,}+", // Google's refresh tokens
          "GOCSPX-[\\w-]{20,}+", // Google's client secrets
          "A[KS]IA[A-Z2-7]{16}" + END, // AWS
          "(?:gh[pousr]_|github_pat_)\\w{30,}+", // GitHub
          "x(?:ox[abeprs]|app)-[\\w-]{10,}+", // Slack
          "[rs]k_(?:live|test)_\\w{16,}+"); // Stripe

  private static final String DIGITS = "0123456789";

  /** RFC 7468's labels, and OpenPGP's. */
  private static final Pattern PRIVATE_KEY =
      Pattern.compile("----[- ]BEGIN[ +][A-Z0-9 +]{0,32}PRIVATE[ +]KEY(?:[ +]BLOCK)?[- ]----");

  private static final int LONGEST_WORD = 512;
  private static final int LONGEST_NUMBER = 48;

  /**
   * One of the searches for a kind.
   *
   * @param needs the feature that the {@link Prefilter} sees in any text that it matches
   * @param finder sets the bit of each character that belongs to a secret
   */
  record Search(Sensitive kind, int needs, BiConsumer<String, BitSet> finder) {}

  private static final List<Search> SEARCHES =
      List.of(
          new Search(CARD_NUMBER, Prefilter.CARD_DIGITS, CardNumberFinder::mark),
          new Search(EMAIL, Prefilter.AT_SIGN, EmailFinder::mark),
          search(PHONE, Prefilter.PHONE_DIGITS, START + INTERNATIONAL_PHONE),
          search(PHONE, Prefilter.PHONE_DIGITS, START + NORTH_AMERICAN_PHONE),
          search(
              PHONE,
              Prefilter.PHONE_DIGITS,
              START + NATIONAL_PHONE,
              ReadyPatterns::hasNationalLength),
          search(
              PHONE,
              Prefilter.PHONE_LABEL,
              START + "(?i:tel):(?<secret>\\d[\\d.()-]{6,24})",
              number -> count(DIGITS, number) >= 7),
          search(
              IPV4,
              Prefilter.IPV4_DIGITS,
              "(?=\\d)"
                  + START
                  + "(?<!\\d\\.)(?!(?<=[a-z]/)\\d+\\.0\\.0\\.0)" // Nor a browser's version.
                  + DOTTED_QUAD
                  + "(?!\\p{Alnum}|\\.\\d)"),
          // Two short words without a digit are more likely code, as in Face::add.
          search(
              IPV6,
              Prefilter.IPV6_DIGITS,
              IPV6_ADDRESS,
              found -> count(DIGITS, found) > 0 || count(":", found) >= 3 || found.length() >= 10),
          search(MAC_ADDRESS, Prefilter.MAC_DIGITS, EUI),
          search(
              MAC_ADDRESS,
              Prefilter.MAC_LABEL,
              START
                  + "(?i:mac(?:[ _-]?addr(?:ess)?)?)[\"' :=]{1,4}+(?<secret>\\p{XDigit}{12})"
                  + END),
          // RFC 6750.
          search(
              BEARER_TOKEN,
              Prefilter.BEARER,
              "(?i)(?<!\\p{Alpha})bearer(?:[ _-]?token[\"']?\\s?[:=])?[\\s+:=\"']{1,64}+(?<secret>[\\w.~+/=%|-]++)",
              ReadyPatterns::isNoWord),
          search(
              BEARER_TOKEN,
              Prefilter.BEARER,
              "(?i)authorization[\"':=\\[ ]{1,8}+bearer\\s{1,64}+(?<secret>[\\w.~+/=%|-]++)"),
          search(BEARER_TOKEN, Prefilter.JSON_WEB_TOKEN, JSON_WEB_TOKEN),
          search(CREDENTIAL, Prefilter.JSON_WEB_TOKEN, JSON_WEB_TOKEN),
          search(CREDENTIAL, Prefilter.ISSUED_CREDENTIAL, START + "(?:" + ISSUED_CREDENTIAL + ")"),
          search(
              CREDENTIAL,
              Prefilter.AUTHORIZATION,
              "(?i)authorization(?:[\"']?\\s?(?:=>|[:=])|, value=)[\"'\\[\\s]{0,32}+(?:[a-z][\\w-]{1,31}+[ \\t]++)?+"
                  + "(?<secret>[\\w-]{1,32}+=[^=\\s,][^\\r\\n]*+|[^\\s\"',\\]}]++)",
              ReadyPatterns::isNoWord),
          new Search(CREDENTIAL, Prefilter.PRIVATE_KEY, ReadyPatterns::markPrivateKeys),
          new Search(CREDENTIAL, Prefilter.URL, UrlPasswordFinder::mark));

  private ReadyPatterns() {}

  static List<Search> of(List<Sensitive> kinds) {
    return SEARCHES.stream().filter(search -> kinds.contains(search.kind)).toList();
  }

  /** Any last word may be the start of one, and so may the groups of digits before it. */
  static int startOfCutSecret(String text) {
    int start = text.length();
    while (start > 0 && text.length() - start < LONGEST_WORD && text.charAt(start - 1) > ' ') {
      start--;
    }
    int word = start;
    for (int at = word - 1; at >= 0 && word - at < LONGEST_NUMBER; at--) {
      char next = text.charAt(at);
      if (Character.isDigit(next)) {
        start = at;
      } else if (" +()./-".indexOf(next) < 0 && !Character.isSpaceChar(next)) {
        break;
      }
    }
    return start;
  }

  private static void markPrivateKeys(String text, BitSet secret) {
    Matcher begin = PRIVATE_KEY.matcher(text);
    for (int end = 0; begin.find(end); ) {
      end = TextBounds.markUntil(text, begin.end(), TextBounds.PEM_END, secret);
    }
  }

  /** A short word is prose, as in "bearer token missing", and so are a challenge's parameters. */
  private static boolean isNoWord(String token) {
    return token.length() > 64
        || !token.matches("(?:[A-Z]?[a-z]{1,15}|JWT)\\.?|(?:realm|error|scope|expires_in)=.*");
  }

  private static long count(String characters, String text) {
    return text.chars().filter(next -> characters.indexOf(next) >= 0).count();
  }

  /** Nine digits with a hyphen are more likely a postal code. */
  private static boolean hasNationalLength(String number) {
    long digits = count(DIGITS, number);
    return digits >= (number.contains("-") ? 10 : 9) && digits < 13;
  }

  private static Search search(Sensitive kind, int needs, String expression) {
    return search(kind, needs, expression, match -> true);
  }

  private static Search search(
      Sensitive kind, int needs, String expression, Predicate<String> isSecret) {
    return new Search(kind, needs, new PatternFinder(Pattern.compile(expression), isSecret)::mark);
  }
}
