package dev.sluice.internal.redact;

import dev.sluice.internal.redact.Prefilter.Word;
import dev.sluice.internal.value.Text;
import dev.sluice.redact.Sensitive;
import java.util.BitSet;
import java.util.List;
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
  private static final String IPV4 = OCTET + "(?:\\." + OCTET + "){3}";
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
  private static final String IPV6 =
      "(?<![\\p{Alnum}.])(?:(?:H:){7}H|(?:H:){6}V|(?:H(?::H){0,6})?::(?:(?:H:){0,5}V|H(?::H){0,6})?)(?:%[\\w.-]{1,32}+)?(?!\\w)"
          .replace("H", "\\p{XDigit}{1,4}+")
          .replace("V", IPV4);

  /** IEEE's forms of EUI-48 and EUI-64, and those of macOS, Cisco, Huawei and HP. */
  private static final String MAC_ADDRESS =
      (START
              + "(?:H{2}([:-])H{2}(?:\\1H{2}){4}(?:(?:\\1H{2}){2})?|H{1,2}(?::H{1,2}){5}"
              + "|(?<![.-])(?:H{4}(?:\\.H{4}){2,3}|(?=[\\d-]{0,13}[a-fA-F])(?:H{4}-H{4}-H{4}|H{6}-H{6}))(?![.-]\\p{Alnum}))"
              + END)
          .replace("H", "\\p{XDigit}");

  /** RFC 7515 and RFC 7516: a header that is a JSON object, and two or four more parts. */
  private static final Finder JSON_WEB_TOKEN =
      any(
          START
              + "e(?:y[JA]|w[o0])(?:(?<![_-]...)[\\w-]{8,}+|[\\w-]{8,256}+)"
              + "(?:(?:\\.[\\w-]*+={0,2}){2,4}|(?:\\.[\\w-]*+)?(?="
              + CUT
              + "))");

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

  // Made once, so that a kind which is asked for twice is searched for once.

  private static final Finder CARDS = ready(when(Prefilter::mayHaveCard, CardNumberFinder::mark));
  private static final Finder EMAILS = ready(when(Prefilter::mayHaveEmail, EmailFinder::mark));

  private static final Finder PHONES =
      ready(
          when(Prefilter::mayHavePhone, any(START + INTERNATIONAL_PHONE)),
          when(Prefilter::mayHavePhone, any(START + NORTH_AMERICAN_PHONE)),
          when(
              Prefilter::mayHavePhone,
              PatternFinder.linear(
                  START + "(?:" + NATIONAL_PHONE + ")", ReadyPatterns::hasNationalLength)),
          when(
              Word.TELEPHONE,
              PatternFinder.linear(
                  START + "(?i:tel):(?<secret>\\d[\\d.()-]{6,24})", atLeast(7, DIGITS))));

  private static final Finder IPV4S =
      ready(
          when(
              Prefilter::mayHaveIpv4,
              any(
                  "(?=\\d)"
                      + START
                      + "(?<!\\d\\.)(?!(?<=[a-z]/)\\d+\\.0\\.0\\.0)" // Nor a browser's version.
                      + IPV4
                      + "(?!\\p{Alnum}|\\.\\d)")));

  /** Two short words without a digit are more likely code, as in {@code Face::add}. */
  private static final Finder IPV6S =
      ready(
          when(
              Prefilter::mayHaveIpv6,
              PatternFinder.linear(
                  IPV6,
                  atLeast(1, DIGITS).or(atLeast(3, ":")).or(address -> address.length() >= 10))));

  private static final Finder MAC_ADDRESSES =
      ready(
          when(Prefilter::mayHaveMac, any(MAC_ADDRESS)),
          when(
              Word.MAC,
              any(
                  START
                      + "(?i:mac(?:[ _-]?addr(?:ess)?)?)[\"' :=]{1,4}+(?<secret>\\p{XDigit}{12})"
                      + END)));

  /** RFC 6750. */
  private static final Finder BEARER_TOKENS =
      ready(
          when(
              Word.BEARER,
              PatternFinder.linear(
                  "(?i)(?<!\\p{Alpha})bearer(?:[ _-]?token[\"']?\\s?[:=])?[\\s+:=\"']{1,64}+(?<secret>[\\w.~+/=%|-]++)",
                  ReadyPatterns::isNoWord)),
          when(
              Word.BEARER,
              any("(?i)authorization[\"':=\\[ ]{1,8}+bearer\\s{1,64}+(?<secret>[\\w.~+/=%|-]++)")),
          when(Word.JSON_WEB_TOKEN, JSON_WEB_TOKEN));

  private static final Finder CREDENTIALS =
      ready(
          when(Word.PRIVATE_KEY, ReadyPatterns::markPrivateKeys),
          when(Word.JSON_WEB_TOKEN, JSON_WEB_TOKEN),
          when(Word.ISSUED_CREDENTIAL, any(START + "(?:" + ISSUED_CREDENTIAL + ")")),
          when(
              Word.AUTHORIZATION,
              PatternFinder.linear(
                  "(?i)authorization(?:[\"']?\\s?(?:=>|[:=])|, value=)[\"'\\[\\s]{0,32}+(?:[a-z][\\w-]{1,31}+[ \\t]++)?+"
                      + "(?<secret>[\\w-]{1,32}+=[^=\\s,][^\\r\\n]*+|[^\\s\"',\\]}]++)",
                  ReadyPatterns::isNoWord)),
          when(Word.URL, UrlPasswordFinder::mark));

  /** RFC 7468's labels, and OpenPGP's. */
  private static final Pattern PRIVATE_KEY =
      Pattern.compile("----[- ]BEGIN[ +][A-Z0-9 +]{0,32}PRIVATE[ +]KEY(?:[ +]BLOCK)?[- ]----");

  private ReadyPatterns() {}

  static Finder of(Sensitive kind) {
    return switch (kind) {
      case CARD_NUMBER -> CARDS;
      case EMAIL -> EMAILS;
      case PHONE -> PHONES;
      case IPV4 -> IPV4S;
      case IPV6 -> IPV6S;
      case MAC_ADDRESS -> MAC_ADDRESSES;
      case BEARER_TOKEN -> BEARER_TOKENS;
      case CREDENTIAL -> CREDENTIALS;
    };
  }

  private static void markPrivateKeys(String text, BitSet secret) {
    Matcher begin = PRIVATE_KEY.matcher(text);
    for (int end = 0; begin.find(end); ) {
      end = TextBounds.endOfPemBody(text, begin.end() - 1);
      secret.set(begin.end(), end);
    }
  }

  /** A short word is prose, as in "bearer token missing", and so are a challenge's parameters. */
  private static boolean isNoWord(String token) {
    return token.length() > 64
        || !token.matches("(?:[A-Z]?[a-z]{1,15}|JWT)\\.?|(?:realm|error|scope|expires_in)=.*");
  }

  /** Nine digits with a hyphen are more likely a postal code. */
  private static boolean hasNationalLength(String number) {
    return atLeast(number.contains("-") ? 10 : 9, DIGITS).test(number)
        && !atLeast(13, DIGITS).test(number);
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

  private static Finder ready(Search... searches) {
    return new Ready(List.of(searches));
  }

  private static Search when(Predicate<Prefilter> clue, Finder finder) {
    return new Search(clue, finder);
  }

  private static Search when(Word word, Finder finder) {
    return new Search(clues -> clues.has(word), finder);
  }

  /** A search, and what any text that it matches has. */
  private record Search(Predicate<Prefilter> clue, Finder finder) {}

  /** The searches for one kind. */
  private record Ready(List<Search> searches) implements Finder {
    private static final String AUTHORIZATION = "authorization";
    private static final int LONGEST_WORD = 512;
    private static final int LONGEST_NUMBER = 48;

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean hidesKey(String key) {
      return this == CREDENTIALS
          && key.regionMatches(
              true,
              key.length() - AUTHORIZATION.length(),
              AUTHORIZATION,
              0,
              AUTHORIZATION.length());
    }

    @Override
    public boolean mayFind(Prefilter clues) {
      return clues.hasAnyOfReadyKinds();
    }

    @Override
    public void mark(String text, BitSet secret) {
      mark(text, Prefilter.ALL, secret);
    }

    @Override
    public void mark(String text, Prefilter clues, BitSet secret) {
      for (Search search : searches) {
        if (search.clue.test(clues)) {
          search.finder.mark(text, secret);
        }
      }
    }

    /** Any last word may be the start of one, and so may the groups of digits before it. */
    @Override
    public int startOfCutSecret(String text) {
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
  }
}
