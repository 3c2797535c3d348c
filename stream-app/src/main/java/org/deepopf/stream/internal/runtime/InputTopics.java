package org.deepopf.stream.internal.runtime;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.kafka.GroupAdmin;
import org.deepopf.stream.internal.kafka.TopicIds;

/**
 * Sees to it that the inputs are still the topics that the processor started on. Kafka's consumer
 * goes by their names, and would carry its offsets over to a topic that was made again.
 */
public final class InputTopics {
  /** A commit goes ahead without a broker's word after so long. */
  private static final long PATIENCE_MS = 1000;

  /** A broker may not have heard of a new topic yet. */
  private static final int LOOKS_BEFORE_DELETED = 3;

  private final GroupAdmin admin;
  private final List<String> names;
  private final TopicIds ids;
  private int looksMissing;

  public InputTopics(GroupAdmin admin, List<String> names) {
    this.admin = admin;
    this.names = List.copyOf(names);
    this.ids = admin.call(it -> TopicIds.ask(it, names));
  }

  public TopicIds ids() {
    return ids;
  }

  /**
   * Does something while it asks the broker, and then throws {@link InputException} if an input has
   * been made again. If none has, all that was read before came from the right topic.
   */
  void checkDuring(Runnable work) {
    Future<TopicIds> now = admin.ask(it -> TopicIds.ask(it, names));
    work.run();
    try {
      compare(now.get(PATIENCE_MS, TimeUnit.MILLISECONDS));
    } catch (ExecutionException | java.util.concurrent.TimeoutException noWord) {
      // The next look tells.
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /**
   * Throws {@link InputException} if an input has been made again, or has been gone for a while.
   */
  public void look() {
    try {
      compare(admin.call(it -> TopicIds.ask(it, names)));
      looksMissing = 0;
    } catch (UnknownTopicOrPartitionException e) {
      if (++looksMissing >= LOOKS_BEFORE_DELETED) {
        throw gone(String.join(" or ", names) + " has been deleted");
      }
    } catch (KafkaException e) {
      // Readiness reports an outage.
    }
  }

  private void compare(TopicIds now) {
    for (String name : names) {
      if (!now.of(name).equals(ids.of(name))) {
        throw gone(name + " has been deleted and made again");
      }
    }
  }

  static InputException gone(String what) {
    return new InputException(
        what + ". Start again, and the new topic is read from its beginning.");
  }
}
