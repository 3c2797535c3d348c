package org.deepopf.stream.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.stream.internal.testing.Fixtures;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RolloutTest {
  private static final Bundle FIRST = Fixtures.bundle("demo", 1);
  private static final Bundle SECOND = Fixtures.bundle("demo", 2);

  private final List<String> log = new ArrayList<>();
  @TempDir Path root;
  private Path folder;
  private Rollout rollout;

  @BeforeEach
  void serveTheFirst() {
    folder = root.resolve("model");
    FIRST.write(folder);
    rollout =
        new Rollout(List.of(folder), null, it -> new Models(it, Settings.defaults()), log::add);
  }

  @AfterEach
  void close() {
    rollout.close();
  }

  @Test
  void aReplacementServesWhileASnapshotUnderWayFinishesOnTheOld() {
    ServedModel old = rollout.models().hold("demo", null);
    SECOND.write(folder);
    rollout.check();

    assertThat(serving()).isEqualTo(SECOND.modelId());
    assertThat(old.dispatcher().dispatch(old.grid().ownLoads()).status()).isEqualTo(Status.SECURE);
    old.release();
    assertThat(old.hold()).as("the old engine is closed").isFalse();
    for (Bundle served : List.of(FIRST, SECOND)) {
      assertThat(Bundle.read(root.resolve("model.served").resolve(served.modelId())).modelId())
          .isEqualTo(served.modelId());
    }
  }

  @Test
  void aReplacementKeepsTheSettings() {
    Settings settings =
        Settings.defaults().withInterval(Duration.ofMinutes(15)).withSoftLimits(true);
    try (var market =
        new Rollout(List.of(folder), null, it -> new Models(it, settings), log::add)) {
      SECOND.write(folder);
      market.check();

      ServedModel model = market.models().current().get(0);
      assertThat(model.modelId()).isEqualTo(SECOND.modelId());
      assertThat(model.dispatcher().settings()).isSameAs(settings);
    }
  }

  @Test
  void aReplacementKeepsItsGridsHubs() {
    List<Hub> hubs = List.of(new Hub("West", Map.of(FIRST.grid().buses().get(0).number(), 1.0)));
    try (var market =
        new Rollout(
            List.of(folder),
            null,
            it ->
                new Models(
                    List.of(Servable.of(it.get(0)).withHubs(hubs)),
                    Settings.defaults().withMaxGap(0),
                    Set.of()),
            log::add)) {
      SECOND.write(folder);
      market.check();
      ServedModel model = market.models().current().get(0);
      assertThat(model.modelId()).isEqualTo(SECOND.modelId());
      Result result = model.dispatcher().dispatch(model.grid().ownLoads());
      assertThat(result.hubPrices()).containsExactly(Map.entry("West", result.lmp()[0]));
    }
  }

  @Test
  void aDamagedBundleIsRefusedOnceAndItsRepairIsTakenUp() throws IOException {
    SECOND.write(folder);
    byte[] network = Files.readAllBytes(folder.resolve("model.onnx"));
    Files.write(folder.resolve("model.onnx"), new byte[] {1, 2, 3});
    assertRefused("damaged");

    Files.write(folder.resolve("model.onnx"), network);
    rollout.check();
    assertThat(serving()).isEqualTo(SECOND.modelId());
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    SECOND.write(folder);
    Path manifest = folder.resolve("manifest.json");
    Files.writeString(
        manifest, Files.readString(manifest).replaceFirst("(\"formatVersion\": *)\\d+", "$199"));
    assertRefused("99");
  }

  @Test
  void aBundleOfAnotherGridIsRefused() {
    Fixtures.bundle("south", 1).write(folder);
    assertRefused("south");
  }

  /** Returns the first bundle, with its branches changed. */
  private static Bundle edited(Consumer<List<Branch>> edit) {
    Model demo = StoredBundle.modelOf(FIRST);
    List<Branch> branches = new ArrayList<>(demo.grid().branches());
    edit.accept(branches);
    Grid grid =
        Grid.of(demo.grid().baseMva(), demo.grid().buses(), demo.grid().generators(), branches)
            .withReserveZones(demo.grid().reserveZones());
    var model =
        new Model(
            grid,
            demo.security(),
            demo.onnx(),
            demo.inputBuses(),
            demo.outputGenerators(),
            demo.range(),
            List.of());
    return StoredBundle.of("demo", model, Map.of(), Map.of());
  }

  @Test
  void aBundleWhoseRowsMeanOtherEquipmentIsRefused() {
    edited(it -> it.add(0, it.get(9))).write(folder);
    assertRefused("branch 1 was from bus 1 to 2 and is from bus ");
  }

  @Test
  void aBundleWithoutResistancesIsRefusedWhereLossesCount() {
    Settings losses = Settings.defaults().withLosses(true);
    try (var lossy = new Rollout(List.of(folder), null, it -> new Models(it, losses), log::add)) {
      edited(all -> all.replaceAll(it -> it.withResistancePu(Double.NaN))).write(folder);
      lossy.check();

      assertThat(lossy.models().current().get(0).modelId()).isEqualTo(FIRST.modelId());
      assertThat(log).singleElement().asString().contains("Refused", "resistance");
    }
  }

  @Test
  void itIsTakenUpWithAWarningWhereThatIsAllowed() {
    Bundle next = edited(it -> it.add(0, it.get(9)));
    rollout.allowRowChanges(Set.of("demo"));
    next.write(folder);
    rollout.check();

    assertThat(serving()).isEqualTo(next.modelId());
    assertThat(log).anyMatch(it -> it.startsWith("Warning") && it.contains("branch 1 was"));
  }

  @Test
  void aReplacedVersionAnswersNothingAndStillExplainsItsResults() {
    Models models = rollout.models();
    ServedModel first = models.current().get(0);
    Bundle next = edited(it -> it.add(it.get(9)));
    next.write(folder);
    rollout.check();

    assertThat(serving()).isEqualTo(next.modelId());
    assertThat(log).anyMatch(it -> it.contains(first.gridVersion() + " are rejected"));
    assertThat(models.hold("demo", first.gridVersion())).isNull();
    assertThat(models.holdForResult("demo", first.gridVersion())).isSameAs(first);
    first.release();

    edited(it -> it.addAll(List.of(it.get(9), it.get(9)))).write(folder);
    rollout.check();
    assertThat(models.gridOfResult("demo", first.gridVersion())).isNull();
    assertThat(first.hold()).as("its engine is closed").isFalse();
  }

  @Test
  void eachOfTwoVersionsIsReplacedInItsOwnPlace() {
    Path other = root.resolve("other");
    Bundle next = edited(it -> it.add(it.get(9)));
    next.write(other);
    try (var both =
        new Rollout(
            List.of(other, folder), null, it -> new Models(it, Settings.defaults()), log::add)) {
      SECOND.write(folder);
      both.check();
      FIRST.write(other);
      both.check();

      assertThat(both.models().all())
          .map(ServedModel::modelId)
          .containsExactly(next.modelId(), SECOND.modelId());
      both.allowRowChanges(Set.of("demo"));
      Fixtures.bundle("demo", 3).write(other);
      both.check();
      assertThat(log).last().asString().contains("Refused", "served already");
    }
  }

  @Test
  void aBundleThatCannotBeArchivedDoesNotServe() throws IOException {
    Files.writeString(root.resolve("model.served").resolve(SECOND.modelId()), "in the way");
    SECOND.write(folder);
    assertRefused("--archive");
  }

  @Test
  void twoBundlesOfOneVersionAreAMistake() {
    assertThatThrownBy(() -> new Models(List.of(FIRST, SECOND), Settings.defaults()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Two bundles are for the grid demo");
  }

  private void assertRefused(String why) {
    rollout.check();
    rollout.check();
    assertThat(serving()).isEqualTo(FIRST.modelId());
    assertThat(rollout.refusals()).isEqualTo(1);
    assertThat(log).singleElement().asString().contains("Refused", why);
  }

  private String serving() {
    return rollout.models().current().get(0).modelId();
  }
}
