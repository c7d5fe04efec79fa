package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import com.google.re2j.Pattern;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Turns a filter into a predicate, by recursive descent.
 *
 * <pre>
 * conjunction = disjunction { ["AND"] disjunction }
 * disjunction = negation { "OR" negation }
 * negation    = { "NOT" | "-" } ( "(" conjunction ")" | term )
 * term        = operand operator right | function | value
 * right       = "(" conjunction ")" | value | "*"
 * </pre>
 *
 * Within {@code right}, each term is a value, to which the operand and the operator are applied.
 */
final class Parser {
  /** A term that leaves entries out. */
  private record Negation(Predicate<LogEntry> positive) implements Predicate<LogEntry> {
    @Override
    public boolean test(LogEntry entry) {
      return !positive.test(entry);
    }
  }

  private final Cursor cursor;
  private final Regexes regexes = new Regexes();
  private final Functions functions;

  Parser(String filter) {
    this.cursor = new Cursor(filter);
    this.functions = new Functions(cursor, regexes);
  }

  /** Returns the conditions that an entry must all meet. */
  List<Predicate<LogEntry>> filter() {
    if (cursor.atEnd()) {
      return List.of();
    }
    List<Predicate<LogEntry>> filter = conjuncts(this::term);
    if (!cursor.atEnd()) {
      throw cursor.error("This parenthesis closes nothing");
    }
    return filter;
  }

  static boolean isNegation(Predicate<LogEntry> condition) {
    return condition instanceof Negation;
  }

  private Predicate<LogEntry> conjunction(Supplier<Predicate<LogEntry>> term) {
    return shortCircuit(conjuncts(term), false);
  }

  private List<Predicate<LogEntry>> conjuncts(Supplier<Predicate<LogEntry>> term) {
    List<Predicate<LogEntry>> parts = new ArrayList<>();
    do {
      parts.add(disjunction(term));
    } while (cursor.takeKeyword("AND") || !(cursor.atEnd() || cursor.sees(")")));
    return parts;
  }

  private Predicate<LogEntry> disjunction(Supplier<Predicate<LogEntry>> term) {
    List<Predicate<LogEntry>> parts = new ArrayList<>();
    do {
      parts.add(negation(term));
    } while (cursor.takeKeyword("OR"));
    return shortCircuit(parts, true);
  }

  private Predicate<LogEntry> negation(Supplier<Predicate<LogEntry>> term) {
    boolean negated = false;
    while (cursor.takeKeyword("NOT") || (!cursor.seesNegativeNumber() && cursor.take("-"))) {
      negated = !negated;
    }
    Predicate<LogEntry> positive =
        cursor.sees("(") ? cursor.parenthesized(() -> conjunction(term)) : term.get();
    return negated ? new Negation(positive) : positive;
  }

  private Predicate<LogEntry> term() {
    if (cursor.seesNegativeNumber()) {
      throw cursor.error("Write NOT to leave this number out, or quote it to search for it");
    }
    Predicate<LogEntry> call = functions.takeCondition();
    if (call != null) {
      return call;
    }
    if (cursor.peekFunction().isEmpty()
        && !cursor.seesAfterPath(() -> cursor.takeOperator() != null)) {
      Comparison has = new Comparison(Operator.HAS, cursor.value());
      return entry -> Values.anyWithin(entry, has);
    }
    Operand operand = functions.operand();
    Operator operator = cursor.takeOperator();
    if (operator == null) {
      throw cursor.expected("an operator");
    }
    return cursor.sees("(")
        ? cursor.parenthesized(() -> conjunction(() -> comparison(operand, operator)))
        : comparison(operand, operator);
  }

  private Predicate<LogEntry> comparison(Operand operand, Operator operator) {
    if (operator == Operator.HAS && cursor.takeWildcard()) {
      return operand::isPresent;
    }
    Literal value = cursor.value();
    Predicate<Object> test;
    if (operator == Operator.MATCHES || operator == Operator.DOES_NOT_MATCH) {
      operand.require(value.position(), "A regular expression", Type.STRING);
      Pattern pattern = regexes.compile(value);
      boolean wanted = operator == Operator.MATCHES;
      test = found -> found instanceof String text && pattern.matcher(text).find() == wanted;
    } else {
      operand.type().checkComparable(operator, value);
      test = new Comparison(operator, value);
    }
    return entry -> operand.anyMatch(entry, test);
  }

  /** A loop, since a chain of {@link Predicate#and} would be as deep as the filter is long. */
  static Predicate<LogEntry> shortCircuit(List<Predicate<LogEntry>> parts, boolean decisive) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return entry -> {
      for (Predicate<LogEntry> part : parts) {
        if (part.test(entry) == decisive) {
          return decisive;
        }
      }
      return !decisive;
    };
  }
}
