package org.deepopf.stream.internal.telemetry;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.assignment.ApplicationState;
import org.apache.kafka.streams.processor.assignment.KafkaStreamsAssignment;
import org.apache.kafka.streams.processor.assignment.KafkaStreamsAssignment.AssignedTask;
import org.apache.kafka.streams.processor.assignment.TaskAssignor;
import org.apache.kafka.streams.processor.assignment.assignors.StickyTaskAssignor;

/**
 * Shares out the tasks, and gives those of telemetry only to the instances with the most point
 * maps. During a rolling update the others could not run them, or would pass over a grid's
 * readings.
 */
public final class PointsAssignor implements TaskAssignor {
  private static final String TAG = "points";

  /** Returns the settings with which an instance that has so many point maps takes part. */
  public static Map<String, Object> config(int pointMaps) {
    return Map.of(
        StreamsConfig.TASK_ASSIGNOR_CLASS_CONFIG,
        PointsAssignor.class.getName(),
        StreamsConfig.clientTagPrefix(TAG),
        Integer.toString(pointMaps));
  }

  @Override
  public TaskAssignment assign(ApplicationState application) {
    TaskAssignment fair = new StickyTaskAssignor().assign(application);
    var instances = application.kafkaStreamsStates(false);
    ToIntFunction<KafkaStreamsAssignment> pointMaps =
        it ->
            Integer.parseInt(
                Objects.requireNonNull(instances.get(it.processId()))
                    .clientTags()
                    .getOrDefault(TAG, "0"));
    int most = fair.assignment().stream().mapToInt(pointMaps).max().orElse(0);
    List<KafkaStreamsAssignment> able =
        fair.assignment().stream()
            .filter(it -> pointMaps.applyAsInt(it) == most)
            .sorted(Comparator.comparing(KafkaStreamsAssignment::processId))
            .toList();
    for (KafkaStreamsAssignment instance : fair.assignment()) {
      for (AssignedTask task : List.copyOf(instance.tasks().values())) {
        if (pointMaps.applyAsInt(instance) < most
            && Objects.requireNonNull(application.allTasks().get(task.id())).isStateful()) {
          instance.removeTask(task);
          if (task.type() == AssignedTask.Type.ACTIVE) {
            able.get(task.id().partition() % able.size()).assignTask(task);
          }
        }
      }
    }
    return fair;
  }
}
