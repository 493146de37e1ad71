package org.skylike.transforms;

import java.util.Arrays;
import java.util.List;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.extensions.avro.coders.AvroCoder;
import org.apache.beam.sdk.values.KV;
import org.skylike.core.fit.CalibratedDeterminant;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.Sharing;
import org.skylike.core.fit.SlopeCorrection;
import org.skylike.core.fit.SolveTask;
import org.skylike.core.fit.SolvedItem;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.solve.Solution;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;
import org.skylike.schemas.GridItem;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Maximum;
import org.skylike.schemas.Plan;
import org.skylike.schemas.PlanNode;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.Run;
import org.skylike.schemas.Solve;

/** Converts between the core's types and their Avro records. */
public final class Records {
  private Records() {}

  public static <T> Coder<T> coder(Class<T> type) {
    return AvroCoder.specific(type);
  }

  static <T> Coder<KV<String, T>> keyedCoder(Class<T> type) {
    return KvCoder.of(StringUtf8Coder.of(), coder(type));
  }

  public static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  static double[][] matrix(List<List<Double>> rows) {
    return rows.stream().map(Records::array).toArray(double[][]::new);
  }

  static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  static List<List<Double>> lists(List<double[]> rows) {
    return rows.stream().map(Records::list).toList();
  }

  static FitProgress progressOf(FitState state) {
    return new FitProgress(
        state.getPlan() == null ? null : fromAvro(state.getPlan()),
        state.getRounds().stream().map(round -> array(round.getPlan().getCentre())).toList(),
        state.getCalibration() == null ? null : fromAvro(state.getCalibration()),
        state.getMaximum() == null ? null : fromAvro(state.getMaximum()),
        state.getSurvey() == null ? null : PosteriorRecords.fromAvro(state.getSurvey()),
        state.getControlled());
  }

  static Plan toAvro(RoundPlan plan) {
    return new Plan(
        RoundKind.valueOf(plan.kind().name()),
        list(plan.centre()),
        list(plan.anchor()),
        lists(List.of(plan.axes())),
        plan.realizations(),
        plan.gridRealizations(),
        plan.nodes().stream()
            .map(n -> new PlanNode(list(n.at()), Arrays.stream(n.maps()).boxed().toList()))
            .toList(),
        plan.sharing().period(),
        lists(List.of(plan.sharing().steps())),
        plan.solvedBefore(),
        plan.passedBefore(),
        plan.strictness());
  }

  static RoundPlan fromAvro(Plan plan) {
    return new RoundPlan(
        RoundPlan.Kind.valueOf(plan.getKind().name()),
        array(plan.getCentre()),
        array(plan.getAnchor()),
        matrix(plan.getAxes()),
        plan.getRealizations(),
        plan.getGridRealizations(),
        plan.getNodes().stream()
            .map(
                n ->
                    new RoundPlan.Node(
                        array(n.getAt()), n.getMaps().stream().mapToInt(m -> m).toArray()))
            .toList(),
        new Sharing(plan.getPeriod(), matrix(plan.getSteps())),
        plan.getSolvedBefore(),
        plan.getPassedBefore(),
        plan.getStrictness());
  }

  static MapBatch toAvro(Run run, int round, SolveTask task) {
    return new MapBatch(
        run,
        round,
        task.items().stream().map(Records::toAvro).toList(),
        task.items().isEmpty() ? List.of() : list(task.items().get(0).at()),
        list(task.anchor()),
        lists(task.nearby()),
        task.rough(),
        null,
        task.strictness());
  }

  static SolveTask fromAvro(MapBatch batch) {
    return new SolveTask(
        batch.getItems().stream().map(Records::fromAvro).toList(),
        array(batch.getAnchor()),
        List.of(matrix(batch.getNearby())),
        batch.getRough(),
        batch.getStrictness());
  }

  static Solve toAvro(MapBatch batch, SolvedItem solve, String kernels) {
    Solution solution = solve.solution();
    return new Solve(
        batch.getRun().getId(),
        batch.getRound(),
        toAvro(solve.item()),
        solution.chiSquared(),
        solution.error(),
        list(solution.errorByIteration()),
        list(solution.power().packed()),
        kernels);
  }

  static SolvedItem fromAvro(Solve solve, int fields) {
    return new SolvedItem(
        fromAvro(solve.getItem()),
        new Solution(
            solve.getChi2(),
            solve.getChi2Error(),
            SpectrumMatrix.unpack(fields, array(solve.getPower())),
            array(solve.getErrorByIteration())));
  }

  static Calibration toAvro(Run run, int round, CalibratedDeterminant determinant) {
    return new Calibration(
        run.getId(),
        round,
        list(determinant.centre()),
        determinant.alpha(),
        determinant.alphaError(),
        determinant.alpha0(),
        list(determinant.alphas()),
        list(determinant.slope()),
        List.of(),
        list(determinant.correction().shift()),
        lists(List.of(determinant.correction().scatter())));
  }

  static CalibratedDeterminant fromAvro(Calibration calibration) {
    return new CalibratedDeterminant(
        array(calibration.getCentre()),
        array(calibration.getAlphas()),
        calibration.getAlpha0(),
        array(calibration.getSlope()),
        new SlopeCorrection(
            array(calibration.getSlopeShift()), matrix(calibration.getSlopeScatter())));
  }

  static Maximum toAvro(Estimate estimate) {
    return new Maximum(
        list(estimate.point()),
        lists(List.of(estimate.covariance())),
        list(estimate.sigma()),
        list(estimate.monteCarloError()),
        estimate.sigmaRelativeError(),
        lists(List.of(estimate.monteCarloCovariance())));
  }

  static Estimate fromAvro(Maximum maximum) {
    return new Estimate(
        array(maximum.getPoint()),
        matrix(maximum.getCovariance()),
        array(maximum.getSigma()),
        array(maximum.getMonteCarloError()),
        matrix(maximum.getMonteCarloCovariance()),
        maximum.getSigmaRelativeError());
  }

  private static GridItem toAvro(SolveTask.Item item) {
    return new GridItem(item.map(), item.point(), list(item.at()));
  }

  private static SolveTask.Item fromAvro(GridItem item) {
    return new SolveTask.Item(item.getMap(), item.getPoint(), array(item.getAt()));
  }
}
