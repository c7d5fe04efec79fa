package dev.sluice.grpc.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.transport.Worker;
import io.grpc.ManagedChannelBuilder;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for gRPC's shared event loops, which an {@code OutOfMemoryError} can end for the life
 * of the JVM. Netty is reached by name, so that no version of gRPC fails to link. Where the names
 * do not fit, there is no spare. One thread at a time.
 */
final class SpareEventLoop {
  private static final String BUILDER = "io.grpc.netty.NettyChannelBuilder";

  private final ThreadFactory threads;
  private final Constructor<?> newGroup;
  private final Class<?> socketType;
  private final Method setGroup;
  private final Method setSocketType;
  private final Method shutDown;
  private @Nullable Object group;

  /** Starts the classes now, since they are needed when memory is short. It starts no thread. */
  private SpareEventLoop(Class<?> builder, String threadName) throws ReflectiveOperationException {
    String netty = builder.getName().replace(BUILDER, "io.netty.channel.");
    boolean epoll = hasEpoll(netty);
    Class<?> groupType = Class.forName(netty + "EventLoopGroup");
    this.threads = task -> Worker.daemon(threadName, task);
    this.newGroup =
        Class.forName(netty + (epoll ? "epoll.Epoll" : "nio.Nio") + "EventLoopGroup")
            .getConstructor(int.class, ThreadFactory.class);
    this.socketType =
        Class.forName(netty + (epoll ? "epoll.Epoll" : "socket.nio.Nio") + "SocketChannel");
    this.setGroup = builder.getMethod("eventLoopGroup", groupType);
    this.setSocketType = builder.getMethod("channelType", Class.class);
    this.shutDown =
        groupType.getMethod("shutdownGracefully", long.class, long.class, TimeUnit.class);
  }

  static @Nullable SpareEventLoop find(ManagedChannelBuilder<?> builder, String threadName) {
    try {
      return new SpareEventLoop(builder.getClass(), threadName);
    } catch (ReflectiveOperationException | LinkageError unknownTransport) {
      return null;
    }
  }

  /** Gives the channel the spare loop, and starts one if there is none. */
  void serve(ManagedChannelBuilder<?> builder) throws ReflectiveOperationException {
    if (group == null) {
      group = newGroup.newInstance(1, threads);
    }
    setGroup.invoke(builder, group);
    setSocketType.invoke(builder, socketType);
  }

  /** Does not block. The next channel gets a new loop. */
  void stop() {
    Object old = group;
    group = null;
    try {
      if (old != null) {
        shutDown.invoke(old, 0L, 1L, SECONDS);
      }
    } catch (ReflectiveOperationException alreadyBroken) {
      // Its thread is a daemon.
    }
  }

  private static boolean hasEpoll(String netty) {
    try {
      return Boolean.TRUE.equals(
          Class.forName(netty + "epoll.Epoll").getMethod("isAvailable").invoke(null));
    } catch (ReflectiveOperationException | LinkageError absent) {
      return false;
    }
  }
}
