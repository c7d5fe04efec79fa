package dev.sluice.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sluice.EntryView;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An application's classes show their properties, and no more than their owners chose. */
class OwnTypesTest {
  public static final class Order {
    private final int id = 7;
    private final String note = "gift";

    public int getId() {
      return id;
    }

    public String getNote() {
      return note;
    }

    public boolean isLarge() {
      return false;
    }

    @Override
    public String toString() {
      return "Order#" + id;
    }
  }

  public static final class Account {
    private final String name = "ann";
    private final String password = "hunter2";

    public String getName() {
      return name;
    }

    public String getPassword() {
      return password;
    }

    @Override
    public String toString() {
      return "Account(name=" + name + ")";
    }
  }

  public static final class Pool {
    private final int size = 1;

    public int getSize() {
      return size;
    }

    public Object getConnection() throws java.sql.SQLException {
      throw new AssertionError("called");
    }

    @Override
    public String toString() {
      return "pool";
    }
  }

  record Payment(int id, String iban) {
    @Override
    public String toString() {
      return "Payment[id=" + id + ", iban=****3000]";
    }
  }

  record Secret(String value) {
    @Override
    public String toString() {
      return "***";
    }
  }

  record Check(long order, int cvv) {
    @Override
    public String toString() {
      return "Check[order=" + order + ", cvv=***]";
    }
  }

  record Film(String title, String plot) {
    @Override
    public String toString() {
      return "Film(" + title + ")";
    }
  }

  record Node(String name, @JsonIgnore List<Node> neighbours) {
    @Override
    public String toString() {
      throw new AssertionError("It would walk the neighbours");
    }
  }

  enum Colour {
    @JsonProperty("red")
    RED
  }

  public static final class Upload {
    private final String name = "a.txt";

    public String getName() {
      return name;
    }

    public byte[] getContent() throws IOException {
      throw new AssertionError("called");
    }
  }

  static final class Settings extends Properties {
    Settings() {
      put("db.password", "hunter2");
    }

    @Override
    public synchronized String toString() {
      return "{db.password=[hidden]}";
    }
  }

  record Card(String number) implements Redactable {
    @Override
    public Object redacted() {
      return "card";
    }
  }

  record Blanked(String name, String pin, Card card) implements Redactable {
    @Override
    public Object redacted() {
      return new Blanked(name, "", card);
    }
  }

  record Wallet(
      Map<Card, Integer> cards,
      Map<Comparable<?>, Integer> others,
      Map<Logged.Holder, Integer> holders) {}

  static final class Receipt {
    private final List<Card> cards = com.google.common.collect.ImmutableList.of(new Card("4111"));

    @Override
    public String toString() {
      return "paid with " + cards;
    }
  }

  static Stream<Arguments> values() {
    return Stream.of(
        arguments(new Order(), "{'id':7,'large':false,'note':'gift'}"),
        arguments(new Account(), "{'name':'ann','password':'[hidden]'}"),
        arguments(new Pool(), "'pool'"),
        arguments(new Check(991234, 123), "{'cvv':'***','order':991234}"),
        arguments(new Film("Hidden Figures", "maths"), "{'plot':'maths','title':'Hidden Figures'}"),
        arguments(new Node("a", List.of()), "{'name':'a'}"),
        arguments(Colour.RED, "'red'"),
        arguments(new Upload(), "{'name':'a.txt'}"),
        arguments(reactor.core.publisher.Signal.complete(), "'onComplete()'"),
        arguments(new Payment(1, "DE89370400440532013000"), "{'iban':'****3000','id':1}"),
        arguments(new Secret("hunter2"), "'***'"),
        arguments(new Settings(), "{'db.password':'[hidden]'}"),
        arguments(
            new Blanked("ann", "1234", new Card("4111")), "{'card':'card','name':'ann','pin':''}"),
        arguments(
            new Wallet(
                Map.of(new Card("4111"), 1),
                Map.of(2, 2),
                Map.of(new Logged.Holder(new Card("4111")), 3)),
            "{'cards':{'card':1},'holders':{'Holder[held=card]':3},'others':{'2':2}}"),
        arguments(new Receipt(), "'paid with [card]'"),
        arguments(
            new io.vertx.core.json.JsonObject().put("paid", new Card("4111")), "{'paid':'card'}"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("values")
  void value_showsWhatItsOwnerChose(Object value, String expected) {
    Logged.assertEverywhere(value, expected);
  }

  @Test
  void argument_readsAsItsOwnText_butForWhatIsRedactable() {
    EntryView entry =
        Logged.by(
            builder -> builder,
            client ->
                client
                    .logger("t")
                    .atInfo()
                    .log(
                        "{} {} {}",
                        List.of(new Settings()),
                        new Logged.Holder(Map.of(new Card("4111"), 1)),
                        new Receipt()));

    assertThat(entry.message())
        .isEqualTo("[{db.password=[hidden]}] Holder[held={card=1}] paid with [card]");
  }
}
