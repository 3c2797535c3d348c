package org.deepopf.export.internal.recipe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.mlp.InputMap;
import org.deepopf.export.internal.mlp.Mlp;
import org.deepopf.export.internal.mlp.OnnxWriter;
import org.deepopf.export.internal.mlp.OutputMap;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrainerAgreesWithEngineTest {
  @ParameterizedTest
  @CsvSource({"0, false", "2, false", "0, true", "2, true"})
  void onnxGivesTheTrainersOutputs(int depth, boolean sigmoid) throws OrtException {
    Grid grid = Inputs.grid("plain.m");
    TrainingSet trainingSet = TrainingSets.of(grid, Security.singleOutages(grid));
    InputMap in =
        sigmoid
            ? Features.standardised(trainingSet.samples())
            : Features.ofBindingFlows(
                trainingSet, new LimitRows(trainingSet, trainingSet.limits()));
    OutputMap out =
        sigmoid ? PaperRecipe.outputMap(trainingSet) : DefaultRecipe.outputMap(trainingSet);
    List<Integer> hidden = List.of(7, 5).subList(0, depth);
    Mlp network =
        TrainingSets.shaken(new Mlp(in.size(), hidden, out.size(), new SplittableRandom(1)));
    float[] inputs = in.apply(20, trainingSet.samples()::loadMw);
    float[][] loadsMw = new float[20][in.meanMw().length];
    for (int sample = 0; sample < loadsMw.length; sample++) {
      for (int i = 0; i < loadsMw[sample].length; i++) {
        loadsMw[sample][i] = (float) trainingSet.samples().loadMw(sample)[i];
      }
    }
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    try (OrtSession session = environment.createSession(OnnxWriter.write(in, network, out));
        OnnxTensor tensor = OnnxTensor.createTensor(environment, loadsMw);
        OrtSession.Result result = session.run(Map.of(Model.INPUT, tensor))) {
      float[][] alphas = (float[][]) result.get(Model.OUTPUT).orElseThrow().getValue();
      for (int sample = 0; sample < loadsMw.length; sample++) {
        float[] outputs = network.new Pass(1).forward(inputs, new int[] {sample});
        for (int j = 0; j < out.size(); j++) {
          assertThat((double) alphas[sample][j]).isCloseTo(out.alpha(j, outputs[j]), within(2e-5));
        }
      }
    }
  }

  /** The trainer has its own balance and flows. They must be the engine's. */
  @ParameterizedTest
  @ValueSource(
      strings = {"plain.m", "two_islands.m", "pump.m", "piecewise.m", "shifter.m", "shunt.m"})
  void theLossSeesTheCostAndOverloadsThatTheEngineDoes(String name) {
    Grid grid = Inputs.grid(name);
    List<Contingency> outages = new ArrayList<>(Security.singleOutages(grid).contingencies());
    outages.add(new Contingency("unit 3", List.of(), List.of(3)));
    outages.add(new Contingency("1 and 5", List.of(1, 5), List.of()));
    var security =
        Security.of(outages)
            .withEmergencyRating(new EmergencyRating(EmergencyRating.Column.A, 1.1))
            .withOverloadPenalty(5000);
    TrainingSet trainingSet = TrainingSets.of(grid, security);
    var rows = new LimitRows(trainingSet, trainingSet.limits());
    InputMap in = Features.ofBindingFlows(trainingSet, rows);
    OutputMap out = DefaultRecipe.outputMap(trainingSet);
    Mlp network =
        TrainingSets.shaken(new Mlp(in.size(), List.of(), out.size(), new SplittableRandom(1)));
    LoadSampler sampler = LoadSampler.around(grid, Range.NONE, Range.NONE);
    byte[] onnx = OnnxWriter.write(in, network, out);
    var model =
        new Model(
            grid,
            security,
            onnx,
            sampler.buses(),
            trainingSet.units().rows(),
            sampler.bounds(),
            List.of());
    var loss = new CostLoss(trainingSet.units(), Objective.of(trainingSet, rows), out, 1);
    float[] inputs = in.apply(trainingSet.samples().size(), trainingSet.samples()::loadMw);
    try (Engine engine = Engines.withModel(model, Settings.defaults().withMaxGapOff())) {
      for (int sample = 0; sample < trainingSet.samples().size(); sample++) {
        int[] one = {sample};
        loss.predict(one, network.new Pass(1).forward(inputs, one));
        Snapshot snapshot = trainingSet.samples().snapshots().get(sample);
        Result result = engine.dispatch(snapshot);
        assertThat(loss.overloadMw(0))
            .isCloseTo(
                result.violations().stream().mapToDouble(LimitFlow::excessMw).sum(), within(0.01));
        if (result.predictionFeasible()) {
          assertThat(loss.cost(0)).isCloseTo(result.cost(), within(0.01));
        }
      }
    }
  }
}
