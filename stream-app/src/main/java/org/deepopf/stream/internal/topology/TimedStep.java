package org.deepopf.stream.internal.topology;

import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.metrics.Sensor;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.jspecify.annotations.Nullable;

/** A node that takes one step, and gives its count and its time in ms to Kafka Streams' metrics. */
final class TimedStep extends ContextualFixedKeyProcessor<byte[], Step, Step> {
  private final String name;
  private final Supplier<UnaryOperator<Step>> steps;
  private UnaryOperator<Step> step = UnaryOperator.identity();
  private @Nullable Sensor sensor;

  /** The step is made anew whenever the task starts, which it also does after an abort. */
  TimedStep(String name, Supplier<UnaryOperator<Step>> steps) {
    this.name = name;
    this.steps = steps;
  }

  @Override
  public void init(FixedKeyProcessorContext<byte[], Step> context) {
    super.init(context);
    step = steps.get();
    sensor =
        context
            .metrics()
            .addLatencyRateTotalSensor("step", name, "process", Sensor.RecordingLevel.INFO);
  }

  @Override
  public void process(FixedKeyRecord<byte[], Step> record) {
    long start = System.nanoTime();
    Step next = step.apply(record.value());
    Objects.requireNonNull(sensor)
        .record((System.nanoTime() - start) / 1e6, context().currentSystemTimeMs());
    context().forward(record.withValue(next));
  }
}
