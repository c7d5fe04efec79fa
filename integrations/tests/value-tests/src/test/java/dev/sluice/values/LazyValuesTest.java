package dev.sluice.values;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Suppliers;
import dev.sluice.EntryView;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.data.projection.SpelAwareProxyProjectionFactory;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/** What works only when it is asked is not asked. */
class LazyValuesTest {
  private static final AtomicInteger RUNS = new AtomicInteger();

  public interface Stock {
    int getCount();
  }

  public static class Warehouse implements Stock {
    @Override
    public int getCount() {
      return RUNS.incrementAndGet();
    }
  }

  public static class Tokens implements Supplier<Integer> {
    @Override
    public Integer get() {
      return RUNS.incrementAndGet();
    }

    public int getToken() {
      return get();
    }
  }

  /** Each is in a list, so that JUnit leaves it alone. */
  static Stream<List<Object>> lazy() {
    Stream<Integer> numbers = Stream.generate(RUNS::incrementAndGet);
    DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
    beans.registerBeanDefinition(
        "count", new RootBeanDefinition(Integer.class, RUNS::incrementAndGet));
    return Stream.<Object>of(
            (Supplier<Integer>) RUNS::incrementAndGet,
            new Tokens(),
            (Callable<Integer>) RUNS::incrementAndGet,
            Suppliers.memoize(RUNS::incrementAndGet),
            io.vavr.Lazy.of(RUNS::incrementAndGet),
            io.vavr.collection.Stream.cons(
                0, () -> io.vavr.collection.Stream.of(RUNS.incrementAndGet())),
            org.springframework.data.util.Lazy.of(RUNS::incrementAndGet),
            beans.getBeanProvider(Integer.class),
            numbers,
            (Iterable<Integer>) numbers::iterator,
            Stream.generate(RUNS::incrementAndGet).iterator(),
            Stream.generate(RUNS::incrementAndGet).spliterator(),
            Mono.fromCallable(RUNS::incrementAndGet),
            new FutureTask<>(RUNS::incrementAndGet))
        .map(List::of);
  }

  @BeforeEach
  void reset() {
    RUNS.set(0);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("lazy")
  void isNotRun_insideAValue_norAsALinesKeyValue(List<Object> holder) {
    Object lazy = holder.get(0);

    Logged.field(Map.of("inside", lazy), null);
    Logged.field(new Logged.Holder(lazy), new JsonMapper());
    Logged.by(builder -> builder, client -> client.logger("t").atInfo().log("{}", holder));
    EntryView line =
        Logged.logback(
            log -> log.atInfo().addKeyValue("a", lazy).addKeyValue("b", holder).log("m"));

    assertThat(RUNS).hasValue(0);
    assertThat(line.fields()).containsKeys("a", "b");
  }

  @Test
  void supplierThatIsHandedOver_isRun() {
    assertThat(Logged.field(new Tokens(), null)).isEqualTo("1");
  }

  @ParameterizedTest
  @ValueSource(classes = {Stock.class, Warehouse.class})
  void springsProxy_doesNotReachItsTarget(Class<?> type) {
    ProxyFactory factory = new ProxyFactory(new Warehouse());
    factory.setProxyTargetClass(!type.isInterface());
    factory.addAdvice((MethodInterceptor) call -> String.valueOf(RUNS.incrementAndGet()));

    Logged.assertEverywhere(factory.getProxy(), "'[proxy of " + type.getName() + "]'");

    assertThat(RUNS).hasValue(0);
  }

  @Test
  void clientThatIsAProxy_isNotCalled() {
    Object client =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Stock.class},
            (proxy, method, arguments) -> RUNS.incrementAndGet());

    Logged.assertEverywhere(client, "'[proxy of " + Stock.class.getName() + "]'");

    assertThat(RUNS).hasValue(0);
  }

  @Test
  void projection_isData() {
    Object projection =
        new SpelAwareProxyProjectionFactory().createProjection(Stock.class, Map.of("count", 3));

    assertThat(Logged.field(projection, null)).isEqualTo("{'count':3}");
  }
}
