package dev.sluice.internal.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Loads a copy of Sluice in which each allocation and each call first passes {@link #pass}, where a
 * test can make it fail. Test classes are copied too, but get no such points.
 */
public final class FaultPoints extends ClassLoader {
  /** A place in the code. A call into the JDK or Reactor allocates, unless it is known not to. */
  public record Point(String place, boolean allocates) {}

  private static final Pattern NO_ALLOCATION =
      Pattern.compile(
          String.join(
              "|",
              "dev/sluice/.*",
              "java/lang/(Math|Object|Record|Enum|invoke/VarHandle)\\..*",
              "java/lang/System\\.(nanoTime|currentTimeMillis)",
              "java/lang/Thread\\.(currentThread|getId)",
              "java/lang/String\\.(isEmpty|length|equals|valueOf|hashCode|charAt)",
              "java/util/(List|Queue)\\.(get|set|size|isEmpty|remove|peek|poll|clear)",
              "java/util/NavigableSet\\.(remove|isEmpty|first|last|contains)",
              "java/util/NavigableMap\\.remove",
              "java/util/Iterator\\.(hasNext|next|remove)",
              "java/util/(Objects\\.require.*|Arrays\\.fill)",
              "java/util/(function|concurrent/atomic|concurrent/locks)/.*",
              "java/time/Instant\\.toEpochMilli",
              "reactor/core/Exceptions\\..*",
              "reactor/core/publisher/(Mono\\.empty|MonoSink\\.(success|error))"));

  private static final List<Point> POINTS = new CopyOnWriteArrayList<>();

  private static volatile Thread watched;
  private static Consumer<Point> watcher;

  FaultPoints() {
    super(FaultPoints.class.getClassLoader());
  }

  /**
   * Runs the task, and shows the watcher each point that this thread passes. The watcher may throw.
   */
  public static <T> T watching(Consumer<Point> onPoint, Supplier<T> task) {
    watcher = onPoint;
    watched = Thread.currentThread();
    try {
      return task.get();
    } finally {
      watched = null;
    }
  }

  /** Runs, in the midst of a watched task, what another thread would. */
  public static void unwatched(Runnable task) {
    Thread before = watched;
    watched = null;
    try {
      task.run();
    } finally {
      watched = before;
    }
  }

  public static void pass(int point) {
    if (Thread.currentThread() == watched) {
      watcher.accept(POINTS.get(point));
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("dev.sluice.") || name.startsWith(FaultPoints.class.getName())) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      URL file = getResource(name.replace('.', '/') + ".class");
      if (loaded != null || file == null) {
        return loaded != null ? loaded : super.loadClass(name, resolve);
      }
      try (InputStream in = file.openStream()) {
        byte[] code = in.readAllBytes();
        code =
            file.toString().matches(".*test-(classes|support).*") ? code : withPoints(name, code);
        return defineClass(name, code, 0, code.length);
      } catch (IOException failure) {
        throw new ClassNotFoundException(name, failure);
      }
    }
  }

  private static byte[] withPoints(String className, byte[] code) {
    ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    new ClassReader(code)
        .accept(
            new ClassVisitor(Opcodes.ASM9, out) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String type, String signature, String[] thrown) {
                return new Inserter(
                    super.visitMethod(access, name, type, signature, thrown),
                    className + "." + name);
              }
            },
            0);
    return out.toByteArray();
  }

  private static final class Inserter extends MethodVisitor {
    private final String method;
    private int count;

    Inserter(MethodVisitor out, String method) {
      super(Opcodes.ASM9, out);
      this.method = method;
    }

    /** After the instruction, since a stack map may refer to its offset. */
    @Override
    public void visitTypeInsn(int opcode, String type) {
      super.visitTypeInsn(opcode, type);
      if (opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY) {
        insert("new " + type, true);
      }
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      super.visitIntInsn(opcode, operand);
      if (opcode == Opcodes.NEWARRAY) {
        insert("new array", true);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String type, Handle linker, Object... arguments) {
      insert(name, true);
      super.visitInvokeDynamicInsn(name, type, linker, arguments);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean onInterface) {
      insert(owner + "." + name, !NO_ALLOCATION.matcher(owner + "." + name).matches());
      super.visitMethodInsn(opcode, owner, name, type, onInterface);
    }

    private void insert(String what, boolean allocates) {
      synchronized (POINTS) {
        super.visitLdcInsn(POINTS.size());
        POINTS.add(new Point(method + " #" + ++count + " " + what, allocates));
      }
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          FaultPoints.class.getName().replace('.', '/'),
          "pass",
          "(I)V",
          false);
    }
  }
}
