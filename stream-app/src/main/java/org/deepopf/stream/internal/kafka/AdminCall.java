package org.deepopf.stream.internal.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Work for an admin client that is opened for it alone. */
@FunctionalInterface
public interface AdminCall {
  void on(Admin admin) throws ExecutionException, InterruptedException;

  /** Runs a call, which gives up after 20 seconds unless the user has set another time-out. */
  static void run(KafkaSettings settings, AdminCall call) {
    Map<String, Object> config = settings.adminConfig();
    if (!config.containsKey("request.timeout.ms")) {
      config.put(
          "request.timeout.ms", config.computeIfAbsent("default.api.timeout.ms", it -> 20_000));
    }
    try {
      Admin admin = Admin.create(config);
      try {
        call.on(admin);
      } finally {
        admin.close(Duration.ZERO);
      }
    } catch (ExecutionException | KafkaException e) {
      throw KafkaFailures.explain(settings, e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
