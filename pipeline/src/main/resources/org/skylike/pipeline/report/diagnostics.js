// Whether to trust the answer: χ², the calibration and the convergence.

const SMALL_CHART = 240;

function goodness() {
  const sigmas = (result.chi2 - result.dof) / Math.sqrt(2 * result.dof);
  const odds = result.pte < 1e-6 ? 'under 10⁻⁶' : d3.format(result.pte > 0.99 ? '.4f' : '.2~g')(result.pte);
  return `χ² = ${d3.format(',.1f')(result.chi2)} for ${count(result.dof)} degrees of freedom`
    + ` (${d3.format('+.1f')(sigmas)}σ; probability to exceed ${odds}).`;
}

function worstBand() {
  const worst = d3.greatest(result.scales, (band) => Math.abs(band.pull));
  return worst ? ` The worst of ${plural(result.scales.length, 'band')} is ${worst.spectrum}${result.channels ? ` of ${result.channels[worst.channel].name}` : ''}`
    + ` at ${multipolesOf([worst.first, worst.last])}, ${d3.format('+.1f')(worst.pull)}σ.` : '';
}

function drawChiSquared(svg, width) {
  const { chi2, dof } = result;
  const spread = Math.sqrt(2 / dof);
  const range = [Math.max(1e-9, Math.min(1 - 4 * spread, chi2 / dof - spread)), Math.max(1 + 4 * spread, chi2 / dof + spread)];
  const density = trace([Math.max(0.01, 1 - 5 * spread), 1 + 6 * spread], (x) => x ** -1 * Math.exp((dof / 2) * (Math.log(x) + 1 - x)));
  const chart = plot(svg, width, SMALL_CHART,
    { scale: linear(range), label: 'χ² per degree of freedom' },
    { scale: linear([0, 1.1 * d3.max(density, (point) => point[1])]), label: 'relative probability' });
  chart.band('outer', density.map(([x, y]) => [x, 0, y]));
  chart.line('line thin', density);
  chart.upright('marker', chi2 / dof);
  return SMALL_CHART;
}

function drawAlphas(svg, width) {
  const { realizations, value } = result.alpha;
  const [low, high] = d3.extent(realizations);
  const margin = (high - low || 1) / 20;
  const wanted = Math.min(40, Math.ceil(1.5 * Math.sqrt(realizations.length)));
  const scale = linear([low - margin, high + margin]).nice(wanted);
  const bins = d3.bin().domain(scale.domain()).thresholds(scale.ticks(wanted))(realizations);
  const chart = plot(svg, width, SMALL_CHART, { scale, label: 'α' },
    { scale: linear([0, 1.1 * d3.max(bins, (bin) => bin.length)]), label: 'realizations', whole: true });
  chart.area.selectAll('rect').data(bins).join('rect').attr('class', 'inner')
    .attr('x', (bin) => chart.x(bin.x0) + 0.5).attr('width', (bin) => Math.max(0, chart.x(bin.x1) - chart.x(bin.x0) - 1))
    .attr('y', (bin) => chart.y(bin.length)).attr('height', (bin) => chart.y(0) - chart.y(bin.length));
  chart.upright('marker', value);
  return SMALL_CHART;
}

function addChecks(parent) {
  const pair = box(parent, 'pair');
  figure(section(pair, 'goodness', 'Goodness of fit'), null,
    `${goodness()} The curve is the χ² distribution. A fitted amplitude draws χ² towards its centre.${worstBand()}`, drawChiSquared);
  const { value, error, alpha0, subset, realizations } = result.alpha;
  const calibration = section(pair, 'alpha', 'Calibration');
  if (subset === 'all') {
    calibration.append('p').text('None is needed. The determinant is that of all the values, so α is 1 and there is no Monte Carlo error.');
    return;
  }
  figure(calibration, null,
    `α = ${withError(value, error)} from ${realizations.length} realizations, with ${subset} subsets. It scales the`
    + ` subsets' log-determinant to the map's; the diagonal estimate is ${brief(alpha0)}.`, drawAlphas);
}

/** A logarithmic scale of whole decades around the positive values. */
function decades(values) {
  const [low = 1, high = 1] = d3.extent(values.filter((value) => value > 0));
  return d3.scaleLog().domain([low / 1.3, high * 1.3]).nice();
}

const positive = (value) => (value > 0 ? value : NaN);

function drawSteps(svg, width) {
  const steps = result.rounds.map((round, i) => [i + 1, positive(round.step_sigma)]);
  const chart = plot(svg, width, SMALL_CHART,
    { scale: linear([0.5, steps.length + 0.5]), label: 'round', whole: true, ticks: steps.length < 9 && steps.map((s) => s[0]) },
    { scale: decades([1, ...steps.map((step) => step[1])]), label: 'step [σ]' });
  chart.level('guide', 1);
  chart.line('line', steps);
  chart.dots('dot', steps, 4);
  return SMALL_CHART;
}

function drawIterations(svg, width) {
  const solves = plots.errorByIteration;
  const chart = plot(svg, width, SMALL_CHART,
    { scale: linear([0.5, d3.max(solves, (errors) => errors.length) + 0.5]), label: 'iteration', whole: true },
    { scale: decades(solves.flat()), label: 'error of χ²' });
  solves.forEach((errors, round) => {
    const points = errors.map((error, i) => [i + 1, positive(error)]);
    const strength = 0.2 + (0.8 * (round + 1)) / solves.length;
    chart.line('line', points).attr('opacity', strength).append('title').text(`round ${round + 1}`);
    chart.dots('dot', points.length < 30 ? points : [], 2.5).attr('opacity', strength);
  });
  return SMALL_CHART;
}

function addConvergence(parent) {
  const element = section(parent, 'convergence', 'Convergence');
  const columns = box(element, 'columns');
  figure(columns, 'By round', 'The distance from each round\'s centre to the maximum that it found.', drawSteps);
  figure(columns, 'By iteration', 'The solver\'s estimated error for the data. Later rounds are stronger in colour.', drawIterations);
  // A failed search shows every parameter, so that the one that wanders can be found.
  const names = result.converged && plots.names.length > 6 ? [] : plots.names;
  table(element, ['round', ...names, 'χ²', 'step [σ]', 'realizations', 'solves', 'iterations'],
    result.rounds.map((round, i) => [
      `${i + 1}  ${round.kind}`, ...names.map((name) => precise(round.centre[name])), d3.format(',.1f')(round.chi2),
      round.kind === 'surface' ? '' : brief(round.step_sigma), round.realizations, count(round.solves), count(round.iterations),
    ]));
}
