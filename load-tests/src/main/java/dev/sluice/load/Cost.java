package dev.sluice.load;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** What some work cost the whole process, and the thread that did it, for each of its entries. */
record Cost(
    double nanos, double cpuNanos, double allocatedBytes, double callerNanos, double callerBytes) {
  interface Work {
    void run() throws Exception;
  }

  static Cost of(long entries, Work work) throws Exception {
    long allocated = read("Threading", "TotalThreadAllocatedBytes");
    long cpu = processCpuNanos();
    long callerCpu = read("Threading", "CurrentThreadCpuTime");
    long callerAllocated = read("Threading", "CurrentThreadAllocatedBytes");
    long start = System.nanoTime();
    work.run();
    return new Cost(
        (System.nanoTime() - start) / (double) entries,
        (processCpuNanos() - cpu) / (double) entries,
        (read("Threading", "TotalThreadAllocatedBytes") - allocated) / (double) entries,
        (read("Threading", "CurrentThreadCpuTime") - callerCpu) / (double) entries,
        (read("Threading", "CurrentThreadAllocatedBytes") - callerAllocated) / (double) entries);
  }

  static Cost parse(String line) {
    double[] numbers = Stream.of(line.split("[^0-9.]+")).mapToDouble(Double::parseDouble).toArray();
    return new Cost(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
  }

  static Cost median(List<Cost> rounds) {
    return new Cost(
        median(rounds, Cost::nanos),
        median(rounds, Cost::cpuNanos),
        median(rounds, Cost::allocatedBytes),
        median(rounds, Cost::callerNanos),
        median(rounds, Cost::callerBytes));
  }

  static <T> double median(List<T> rounds, ToDoubleFunction<T> figure) {
    return rounds.stream().mapToDouble(figure).sorted().toArray()[rounds.size() / 2];
  }

  static long processCpuNanos() throws JMException {
    return read("OperatingSystem", "ProcessCpuTime");
  }

  static double liveMebibytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / (double) (1 << 20);
  }

  double cpuMicros() {
    return cpuNanos / 1000;
  }

  double perSecond() {
    return 1e9 / nanos;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.1f ns, %.1f ns CPU, %.1f B; in the caller %.1f ns, %.1f B",
        nanos,
        cpuNanos,
        allocatedBytes,
        callerNanos,
        callerBytes);
  }

  private static long read(String bean, String attribute) throws JMException {
    return (Long)
        ManagementFactory.getPlatformMBeanServer()
            .getAttribute(new ObjectName("java.lang:type=" + bean), attribute);
  }
}
