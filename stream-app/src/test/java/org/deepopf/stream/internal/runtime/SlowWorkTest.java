package org.deepopf.stream.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Rig;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.Source;
import org.junit.jupiter.api.Test;

/** One record's work goes on for longer than a transaction may stay open. */
class SlowWorkTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final int QUICK = 300;

  private final CompletableFuture<Void> solved = new CompletableFuture<>();
  private final AtomicInteger aborts = new AtomicInteger();
  private final Map<Clients, WorkAhead<Input>> workOf = new HashMap<>();

  @Test
  void allElseIsCommittedMeanwhileAndAnotherInstanceCanJoin() throws Exception {
    try (Rig rig = new Rig()) {
      IntStream.range(0, QUICK).forEach(it -> rig.send("quick", new byte[] {0}));
      rig.send("slow", new byte[] {1});
      rig.send("after", new byte[] {0});
      Clients clients = clients(rig);
      try (var first = start(rig, clients)) {
        Fixtures.await("the quick ones", () -> rig.read(rig.topics.dispatch()).size() == QUICK);
        Fixtures.await(
            "the stall", () -> clients.uncommitted().stuckFor(TIMEOUT.plusSeconds(1)).isPresent());
        assertThat(clients.uncommitted().stuckFor(TIMEOUT))
            .contains(new Source(rig.topics.snapshots(), 0, QUICK));

        try (var second = start(rig, clients(rig))) {
          Fixtures.await("a share", () -> first.tasks() == 1 && second.tasks() == 1);
          rig.send(new ProducerRecord<>(rig.topics.snapshots(), 1, null, new byte[] {0}));
          Fixtures.await(
              "the other partition", () -> rig.read(rig.topics.dispatch()).size() == QUICK + 1);
          solved.complete(null);
          Fixtures.await("the rest", () -> rig.read(rig.topics.dispatch()).size() >= QUICK + 3);
        }
        assertThat(rig.sources(rig.topics.dispatch())).hasSize(QUICK + 3).doesNotHaveDuplicates();
        assertThat(clients.uncommitted().stuckFor(Duration.ZERO)).isEmpty();
        assertThat(aborts).hasValue(0);
      }
    } finally {
      solved.complete(null);
    }
  }

  private Clients clients(Rig rig) {
    var work =
        new WorkAhead<Input>(
            64,
            partition ->
                new WorkAhead.Shift<>(
                    0, it -> it.value()[0] == 1 ? solved.thenApply(done -> it).join() : it));
    var clients =
        new Clients(
            Map.of(rig.topics.snapshots(), work),
            new CommitListener() {
              @Override
              public void committed() {}

              @Override
              public void aborted() {
                aborts.incrementAndGet();
              }

              @Override
              public boolean isFull() {
                return false;
              }
            });
    workOf.put(clients, work);
    return clients;
  }

  private RunningTopology start(Rig rig, Clients clients) {
    var outputs = new Outputs(rig.topics, RecordLimits.USUAL);
    StreamsBuilder builder = new StreamsBuilder();
    Ends.write(
        "copies",
        Ends.read(builder, rig.topics.snapshots()).mapValues(workOf.get(clients)::take),
        it ->
            List.of(
                outputs.output(
                    rig.topics.dispatch(), it, it.key(), it.value(), new RecordHeaders())));
    var kafka = rig.kafka.with("transaction.timeout.ms", "" + TIMEOUT.toMillis());
    return new RunningTopology(
        builder.build(),
        KafkaTuning.streams(kafka, rig.name, 1, 1 << 20),
        clients,
        failure -> false,
        line -> {});
  }
}
