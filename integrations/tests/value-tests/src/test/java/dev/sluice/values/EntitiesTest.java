package dev.sluice.values;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import jakarta.persistence.Basic;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Vector;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.persistence.indirection.IndirectList;
import org.eclipse.persistence.indirection.ValueHolder;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext;
import org.hibernate.bytecode.internal.bytebuddy.BytecodeProviderImpl;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logging an entity sends no SQL. */
class EntitiesTest {
  private static SessionFactory database;

  @Entity(name = "Customer")
  public static class Customer {
    @Id Long id;
    String name;
    String card;

    @OneToMany(mappedBy = "customer")
    @JsonIgnoreProperties({"customer", "item"})
    List<Purchase> purchases = new ArrayList<>();

    public String getName() {
      return name;
    }

    public String getCard() {
      return card;
    }

    public List<Purchase> getPurchases() {
      return purchases;
    }
  }

  /** Its getters and its text all use its relations. */
  @Entity(name = "Purchase")
  public static class Purchase {
    @Id Long id;
    String item;
    String voucher;

    @ManyToOne(fetch = FetchType.LAZY)
    Customer customer;

    @ElementCollection List<String> notes = new ArrayList<>();

    public String getItem() {
      return item;
    }

    public String getVoucher() {
      return voucher;
    }

    public Customer getCustomer() {
      return customer;
    }

    public List<String> getNotes() {
      return List.copyOf(notes);
    }

    public int getNoteCount() {
      return notes.size();
    }

    @Override
    public String toString() {
      String buyer = customer.getName();
      return "Purchase(item=" + item + ", voucher=***, notes=" + notes + ", for " + buyer + ")";
    }
  }

  @BeforeAll
  static void fill() {
    database = open("plain", Customer.class, Purchase.class);
    database.inTransaction(
        session -> {
          Customer customer = new Customer();
          customer.id = 1L;
          customer.name = "Ada";
          Purchase purchase = new Purchase();
          purchase.id = 7L;
          purchase.item = "kettle";
          purchase.voucher = "FREE-TEA";
          purchase.customer = customer;
          purchase.notes.add("gift");
          session.persist(customer);
          session.persist(purchase);
        });
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void relationsThatAreNotLoaded_stayUntouched_andMasksHold(boolean detached) {
    try (Session session = database.openSession()) {
      Purchase purchase = session.find(Purchase.class, 7L);
      if (detached) {
        session.clear();
      }

      assertLogged(
          purchase,
          "{'customer':'[not loaded]','item':'kettle','noteCount':'[not loaded]',"
              + "'notes':'[not loaded]','voucher':'***'}");
      assertLogged(purchase.customer, "'[not loaded]'");
      assertLogged(Map.of("all", purchase.notes), "{'all':'[not loaded]'}");
    }
  }

  @Entity
  public static class Card {
    String number = "4111";
    @ElementCollection List<String> uses;

    public String getNumber() {
      return number;
    }

    public List<String> getUses() {
      return uses;
    }

    @Override
    public String toString() {
      return "Card(number=***, first use " + uses.get(0) + ")";
    }
  }

  @Test
  void entityWhoseTextNeedsItsRelation_showsNoValueThatItMightMask() {
    database.inSession(
        session -> {
          Card card = new Card();
          card.uses = session.find(Purchase.class, 7L).notes;

          assertLogged(card, "{'number':'[hidden]','uses':'[not loaded]'}");
        });
  }

  @Test
  void loadedProxy_isItsEntity() {
    database.inSession(
        session -> {
          Customer proxy = session.getReference(Customer.class, 1L);
          Hibernate.initialize(proxy);

          assertLogged(proxy, "{'card':null,'name':'Ada','purchases':'[not loaded]'}");
        });
  }

  @Test
  void loadedCollection_followsItsPropertysAnnotations() {
    database.inSession(
        session -> {
          Customer customer = session.find(Customer.class, 1L);
          Hibernate.initialize(customer.purchases);
          Hibernate.initialize(customer.purchases.get(0).notes);

          assertLogged(
              customer,
              "{'card':null,'name':'Ada','purchases':[{'noteCount':'[hidden]','notes':['gift'],'voucher':'***'}]}");
        });
  }

  @Entity(name = "Document")
  public static class Document {
    @Id Long id;
    String title;

    @Basic(fetch = FetchType.LAZY)
    String body;

    public String getTitle() {
      return title;
    }

    public String getBody() {
      return body;
    }
  }

  @Test
  void attributeOfAnEnhancedClass_staysUntouched() throws Exception {

    Class<?> enhanced = new EnhancingLoader().enhance(Document.class);

    try (SessionFactory documents = open("enhanced", enhanced)) {
      documents.inTransaction(
          session -> {
            session
                .createNativeMutationQuery(
                    "insert into Document (id, title, body) values (1, 'Terms', 'long')")
                .executeUpdate();
            Object document = session.find(enhanced, 1L);
            assertThat(Hibernate.isPropertyInitialized(document, "body")).isFalse();
            documents.getStatistics().clear();

            assertThat(Logged.field(document, null))
                .isEqualTo("{'body':'[not loaded]','title':'Terms'}");
            assertThat(documents.getStatistics().getPrepareStatementCount()).isZero();
          });
    }
  }

  @Test
  void eclipseLinksList_staysUntouched() {
    AtomicInteger loads = new AtomicInteger();
    IndirectList<String> list = new IndirectList<>();
    list.setValueHolder(
        new ValueHolder<>() {
          @Override
          public boolean isInstantiated() {
            return false;
          }

          @Override
          public List<String> getValue() {
            loads.incrementAndGet();
            return new Vector<>();
          }
        });

    Logged.assertEverywhere(list, "'[not loaded]'");
    Logged.logback(log -> log.info("{}", list)); // Its own text does not load it.
    assertThat(loads).hasValue(0);
    Logged.assertEverywhere(new IndirectList<>(List.of("a")), "['a']");
  }

  private static void assertLogged(Object value, String expected) {
    database.getStatistics().clear();
    Logged.assertEverywhere(value, expected);
    assertThat(database.getStatistics().getPrepareStatementCount()).isZero();
  }

  private static SessionFactory open(String name, Class<?>... entities) {
    Configuration configuration =
        new Configuration(
                new BootstrapServiceRegistryBuilder()
                    .applyClassLoader(entities[0].getClassLoader())
                    .build())
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:" + name)
            .setProperty("hibernate.hbm2ddl.auto", "create")
            .setProperty("hibernate.generate_statistics", "true");
    List.of(entities).forEach(configuration::addAnnotatedClass);
    return configuration.buildSessionFactory();
  }

  /** Does what Hibernate's build plugin does. */
  private static final class EnhancingLoader extends ClassLoader {
    EnhancingLoader() {
      super(EntitiesTest.class.getClassLoader());
    }

    Class<?> enhance(Class<?> type) throws IOException {
      byte[] bytes =
          new BytecodeProviderImpl()
              .getEnhancer(new DefaultEnhancementContext())
              .enhance(type.getName(), bytesOf(type));
      byte[] outer = bytesOf(EntitiesTest.class); // A nested class needs its own beside it.
      defineClass(EntitiesTest.class.getName(), outer, 0, outer.length);
      return defineClass(type.getName(), bytes, 0, bytes.length);
    }

    private byte[] bytesOf(Class<?> type) throws IOException {
      try (InputStream file = getResourceAsStream(type.getName().replace('.', '/') + ".class")) {
        return file.readAllBytes();
      }
    }
  }
}
