package org.deepopf.cli.internal.terminal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Turns SIGTERM and SIGINT into a request to stop. A shutdown hook would not do: it runs beside
 * ONNX Runtime's own, which frees native memory under threads that still use it.
 */
public final class StopSignal {
  private StopSignal() {}

  /** Returns a future that the first signal completes. A second ends the process at once. */
  public static CompletableFuture<Void> install() {
    CompletableFuture<Void> requested = new CompletableFuture<>();
    Consumer<Object> onSignal =
        signal -> {
          if (!requested.complete(null)) {
            Runtime.getRuntime().halt(Exit.UNUSABLE);
          }
        };
    // sun.misc.Signal is kept for this very use, but naming it is a warning that cannot be
    // silenced.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle accept =
          MethodHandles.publicLookup()
              .findVirtual(
                  Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
              .bindTo(onSignal);
      for (String name : List.of("TERM", "INT")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(
                null,
                signal.getConstructor(String.class).newInstance(name),
                MethodHandleProxies.asInterfaceInstance(handler, accept));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Java cannot handle signals.", e);
    }
    return requested;
  }
}
