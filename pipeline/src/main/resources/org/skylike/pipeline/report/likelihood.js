// The posterior: a curve for one parameter, contours for two, and a triangle for more.

/** Each region's share of the probability, and the −2 ln(L/L_max) that encloses it in a Gaussian. */
const CONTOURS = [['outer', 0.95, 5.99], ['inner', 0.6827, 2.3]];
const TRIANGLE_AT_FIRST = 6;

const freeParameters = () =>
  plots.names.map((name, index) => ({ name, index, ...result.parameters[name], ...plots.free[index] }));

const correlation = (a, b) => result.covariance[a.index][b.index] / (a.sigma * b.sigma);
const gaussian = (p) => (x) => Math.exp(-(((x - p.value) / p.sigma) ** 2) / 2);
const isCalibrated = () => result.posterior.kind === 'calibrated';
const along = (p, share) => p.range[0] + share * (p.range[1] - p.range[0]);
const axisOf = (p, label) => ({ scale: linear(p.range), label });

function ellipse(a, b, delta) {
  const lag = Math.acos(Math.max(-1, Math.min(1, correlation(a, b))));
  const radius = Math.sqrt(delta);
  return d3.range(97).map((i) => (i * Math.PI) / 48).map((angle) => [
    a.value + radius * a.sigma * Math.cos(angle),
    b.value + radius * b.sigma * Math.cos(angle + lag),
  ]);
}

/** Figures are drawn again at every change of width or choice, and densities are slow. */
const shapes = new Map();
function remembered(parameters, make) {
  const key = String(parameters.map((p) => p.index));
  if (!shapes.has(key)) shapes.set(key, make());
  return shapes.get(key);
}

/** Points of one parameter's posterior, whose peak is 1. */
const curveOf = (p) => plots.curve ?? remembered([p], () => {
  const { values } = densityOf([p], plots.steps);
  const peak = d3.max(values);
  return Array.from(values, (value, cell) => [along(p, cell / (plots.steps - 1)), value / peak]);
});

/** For each of the CONTOURS, its closed lines. */
const regionsOf = (a, b, cells) => remembered([a, b], () => {
  const { values, level } = densityOf([a, b], cells);
  return CONTOURS.map(([, share]) => d3.contours().size([cells, cells]).contour(values, level(share)).coordinates.flat()
    .map((ring) => ring.map(([column, row]) => [along(a, column / cells), along(b, row / cells)])));
});

/** Where the model's range, and no physics, cuts an axis. */
const modelEnds = (p) => p.modelEnds.filter((end) => p.range.includes(end));

function markCurve(chart, p) {
  const curve = curveOf(p);
  const at = d3.scaleLinear(curve.map((point) => point[0]), curve.map((point) => point[1])).clamp(true);
  chart.band('outer', trace(p.interval_95, at).map(([x, y]) => [x, 0, y]));
  chart.band('inner', trace(p.interval_68, at).map(([x, y]) => [x, 0, y]));
  chart.line('line', curve);
  modelEnds(p).forEach((end) => chart.upright('edge', end));
}

function markContours(chart, a, b, cells) {
  const outline = d3.line((point) => chart.x(point[0]), (point) => chart.y(point[1]));
  regionsOf(a, b, cells).forEach((rings, k) => chart.path(CONTOURS[k][0], rings.map(outline).join('')).attr('fill-rule', 'evenodd'));
  modelEnds(a).forEach((end) => chart.upright('edge', end));
  modelEnds(b).forEach((end) => chart.level('edge', end));
}

function drawCurve(svg, width, p) {
  const top = 1.06 * d3.max(curveOf(p), (point) => point[1]);
  const chart = plot(svg, width, 340, axisOf(p, labelOf(p)), { scale: linear([0, top]), label: 'relative probability' });
  markCurve(chart, p);
  if (isCalibrated()) chart.line('fisher', trace(p.range, gaussian(p)));
  return 340;
}

function drawContours(svg, width, a, b) {
  const height = Math.min(width, 400);
  const chart = plot(svg, width, height, axisOf(a, labelOf(a)), axisOf(b, labelOf(b)));
  markContours(chart, a, b, plots.steps / 2);
  if (isCalibrated()) CONTOURS.forEach(([, , delta]) => chart.line('fisher', ellipse(a, b, delta)));
  chart.dots('best', [[a.value, b.value]], 3);
  return height;
}

function drawTriangle(svg, width, shown) {
  const side = Math.min(170, (width - 70) / shown.length);
  const gap = side > 40 ? 5 : 2;
  const label = (p) => (labelOf(p).length * 7 < side ? labelOf(p) : p.name);
  shown.forEach((b, row) => shown.slice(0, row + 1).forEach((a, column) => {
    const place = [64 + column * side, 4 + row * side, side - gap, side - gap];
    const x = axisOf(a, row === shown.length - 1 && label(a));
    if (a === b) {
      markCurve(panel(svg, place, x, { scale: linear([0, 1.1]) }, true), a);
      return;
    }
    const chart = panel(svg, place, x, axisOf(b, column === 0 && label(b)), true);
    markContours(chart, a, b, plots.steps / 3);
    chart.dots('best', [[a.value, b.value]], 1.5);
  }));
  return shown.length * side + 62;
}

function drawCorrelations(svg, width, all) {
  const side = Math.min(48, (width - 70) / all.length);
  const every = Math.ceil(13 / side);
  all.forEach((b, row) => {
    all.forEach((a, column) => svg.append('rect')
      .attr('x', 68 + column * side).attr('y', row * side).attr('width', side * 0.94).attr('height', side * 0.94)
      .attr('fill', d3.interpolateRdBu(0.5 - correlation(a, b) / 2))
      .append('title').text(`${a.name}, ${b.name}: ${correlation(a, b).toFixed(3)}`));
    if (row % every === 0) {
      svg.append('text').attr('x', 63).attr('y', (row + 0.5) * side).attr('dy', '0.3em')
        .attr('text-anchor', 'end').text(shorten(b.name, 9));
    }
  });
  return all.length * side;
}

function addTriangle(parent, known, caption) {
  const fitting = Math.min(TRIANGLE_AT_FIRST, Math.max(3, Math.floor(window.innerWidth / 75)));
  if (known.length <= fitting) {
    figure(parent, null, caption, (svg, width) => drawTriangle(svg, width, known));
    return;
  }
  const chosen = new Set(known.slice(0, fitting));
  const choices = box(parent, 'choices').selectAll('label').data(known).join('label');
  const columns = box(parent, 'columns');
  const redraw = figure(columns, null, caption, (svg, width) => drawTriangle(svg, width, known.filter((p) => chosen.has(p))));
  choices.append('input').attr('type', 'checkbox').property('checked', (p) => chosen.has(p)).on('change', (event, p) => {
    if (!chosen.delete(p)) chosen.add(p);
    redraw();
  });
  choices.append('span').text(labelOf);
  figure(columns, null, 'Correlations at the maximum, from −1 (blue) to +1 (red).', (svg, width) => drawCorrelations(svg, width, known));
}

function addLikelihood(parent) {
  const element = section(parent, 'likelihood', isCalibrated() || result.posterior.kind === 'none' ? 'Posterior' : 'Posterior, as a Gaussian');
  const known = freeParameters().filter((p) => p.steps).map((p) => ({ ...p, steps: decodeSteps(p.steps) }));
  if (known.length === 0) {
    element.append('p').text('The data constrain no parameter, so there is nothing to draw.');
    return;
  }
  const caption = `${isCalibrated() ? 'The calibrated likelihood' : 'The Gaussian of the Fisher matrix'}`
    + `${known.some((p) => p.priorSigma !== null) ? ' with the priors' : ''}, from its samples, shaded to hold 68% and 95%.`
    + (known.length > 1 ? ' Dot: the maximum.' : '')
    + (known.length < 3 && isCalibrated() ? ' Dashed: the Gaussian of the Fisher matrix.' : '')
    + (known.some((p) => modelEnds(p).length) ? ' A thick edge is where the model\'s range ends, and is no limit.' : '');
  if (known.length > 2) {
    addTriangle(element, known, caption);
  } else {
    figure(element, null, caption, (svg, width) => (known.length === 1 ? drawCurve : drawContours)(svg, width, ...known));
  }
  if (result.chain.note) aside(element, result.chain.note);
}
