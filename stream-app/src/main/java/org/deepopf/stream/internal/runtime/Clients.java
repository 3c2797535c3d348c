package org.deepopf.stream.internal.runtime;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/** The clients with which Kafka Streams works ahead, and reports its commits. */
public final class Clients implements KafkaClientSupplier {
  private final Map<String, WorkAhead<?>> work;
  private final CommitListener listener;
  private final Uncommitted uncommitted = new Uncommitted();
  private final Set<Thread> workers = ConcurrentHashMap.newKeySet();

  /**
   * Describes the clients.
   *
   * @param work for each input topic
   */
  public Clients(Map<String, WorkAhead<?>> work, CommitListener listener) {
    this.work = Map.copyOf(work);
    this.listener = listener;
  }

  public Uncommitted uncommitted() {
    return uncommitted;
  }

  /** Returns whether the work of the closed consumers has run out in time. */
  public boolean awaitWorkers(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    try {
      for (Thread worker : workers) {
        TimeUnit.NANOSECONDS.timedJoin(worker, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return workers.stream().noneMatch(Thread::isAlive);
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  @SuppressWarnings("unchecked") // A class object has no type arguments.
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    var producer =
        new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    return proxy(Producer.class, new WatchedProducer(producer, listener, uncommitted));
  }

  @Override
  @SuppressWarnings("unchecked") // A class object has no type arguments.
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return proxy(
        Consumer.class,
        new LaneConsumer(
            getRestoreConsumer(config), work, uncommitted, listener::isFull, this::worker));
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return getRestoreConsumer(config);
  }

  static @Nullable Object forward(Object client, Method method, Object @Nullable [] args)
      throws Throwable {
    try {
      return method.invoke(client, args);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private Thread worker(Runnable task) {
    workers.removeIf(it -> it.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(task, "deepopf-partition");
    thread.setDaemon(true);
    workers.add(thread);
    return thread;
  }

  private static <C> C proxy(Class<C> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
