package dev.sluice.servlet.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Runs tasks in the request's context, and holds back the end for its entries. Applications keep
 * these in sets, so there is one for each of the container's, and events carry it too.
 */
final class WatchedAsync implements AsyncContext {
  /** The request that it belongs to. */
  interface Owner {
    LogContext context();

    /** Runs the completion once the request's entries need no more waiting for. */
    void deliverBeforeEnd(Runnable completion);

    AsyncContext watch(AsyncContext started, ServletResponse watched);
  }

  final AsyncContext async;
  private final Owner owner;
  private final ServletResponse watched;

  WatchedAsync(AsyncContext async, Owner owner, ServletResponse watched) {
    this.async = async;
    this.owner = owner;
    this.watched = watched;
  }

  @Override
  public void start(Runnable task) {
    async.start(
        () -> {
          CurrentContext.Scope scope = CurrentContext.use(owner.context());
          try (scope) {
            task.run();
          }
        });
  }

  @Override
  public void complete() {
    owner.deliverBeforeEnd(async::complete);
  }

  @Override
  public ServletRequest getRequest() {
    return async.getRequest();
  }

  @Override
  public ServletResponse getResponse() {
    return async.hasOriginalRequestAndResponse() ? watched : async.getResponse();
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return async.hasOriginalRequestAndResponse();
  }

  @Override
  public void dispatch() {
    async.dispatch();
  }

  @Override
  public void dispatch(String path) {
    async.dispatch(path);
  }

  @Override
  public void dispatch(ServletContext context, String path) {
    async.dispatch(context, path);
  }

  @Override
  public void addListener(AsyncListener listener) {
    async.addListener(new Listener(listener));
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    async.addListener(new Listener(listener), request, response);
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return async.createListener(type);
  }

  @Override
  public void setTimeout(long millis) {
    async.setTimeout(millis);
  }

  @Override
  public long getTimeout() {
    return async.getTimeout();
  }

  private final class Listener implements AsyncListener {
    private final AsyncListener own;

    Listener(AsyncListener own) {
      this.own = own;
    }

    @Override
    public void onComplete(AsyncEvent event) throws IOException {
      own.onComplete(watched(event));
    }

    @Override
    public void onTimeout(AsyncEvent event) throws IOException {
      own.onTimeout(watched(event));
    }

    @Override
    public void onError(AsyncEvent event) throws IOException {
      own.onError(watched(event));
    }

    @Override
    public void onStartAsync(AsyncEvent event) throws IOException {
      own.onStartAsync(watched(event));
    }

    private AsyncEvent watched(AsyncEvent event) {
      return new AsyncEvent(
          owner.watch(event.getAsyncContext(), watched),
          event.getSuppliedRequest(),
          event.getSuppliedResponse(),
          event.getThrowable());
    }
  }
}
