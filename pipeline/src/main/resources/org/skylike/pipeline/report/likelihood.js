// The likelihood: a curve for one parameter, contours for two, and a triangle for more.

/** −2 ln(L/L_max) that encloses 95.4% and 68.3% of a Gaussian in two dimensions. */
const CONTOURS = [['outer', 6.18], ['inner', 2.3]];
const TRIANGLE_AT_FIRST = 6;

const freeParameters = () =>
  plots.names.map((name, index) => ({ name, index, ...result.parameters[name], ...plots.free[index] }));

const correlation = (a, b) => result.covariance[a.index][b.index] / (a.sigma * b.sigma);
const gaussian = (p) => (x) => Math.exp(-(((x - p.value) / p.sigma) ** 2) / 2);

/** A parameter's range in a plot: 3.5σ and any further values, inside its bounds. */
function span(p, further = []) {
  const [low, high] = d3.extent([p.value - 3.5 * p.sigma, p.value + 3.5 * p.sigma, ...further]);
  return [Math.max(p.min ?? -Infinity, low), Math.min(p.max ?? Infinity, high)];
}

function ellipse(a, b, delta) {
  const lag = Math.acos(Math.max(-1, Math.min(1, correlation(a, b))));
  const radius = Math.sqrt(delta);
  return d3.range(97).map((i) => (i * Math.PI) / 48).map((angle) => [
    a.value + radius * a.sigma * Math.cos(angle),
    b.value + radius * b.sigma * Math.cos(angle + lag),
  ]);
}

const cellEdge = (axis, position) => axis.min + (position * (axis.max - axis.min)) / axis.cells;

/** The closed lines around the cells of the calibrated surface that lie under a level. */
function outlines(first, delta) {
  const { axes: [across, up], shear, hundredths } = plots.cells;
  const region = d3.contours().size([across.cells, up.cells]).contour(hundredths.map((h) => -h), -100 * delta);
  return region.coordinates.flat().map((ring) => ring.map(([column, row]) => {
    const x = cellEdge(across, column);
    return [x, cellEdge(up, row) + shear * (x - first.value)];
  }));
}

function drawCurve(svg, width, p) {
  const curve = plots.cells?.hundredths.map((h, i) => [cellEdge(plots.cells.axes[0], i + 0.5), Math.exp(-h / 200)]);
  const range = span(p, (curve ?? []).filter((point) => point[1] > 0.01).map((point) => point[0]));
  const fisher = trace(range, gaussian(p));
  const main = curve ?? fisher;
  const top = 1.06 * Math.max(1, d3.max(main, (point) => point[1]));
  const chart = plot(svg, width, 340, { scale: linear(range), label: p.name }, { scale: linear([0, top]), label: 'L / L max' });
  for (const [shade, delta] of [['outer', 4], ['inner', 1]]) {
    chart.band(shade, main.map(([x, y]) => [x, 0, y >= Math.exp(-delta / 2) ? y : NaN]));
  }
  chart.line('line', main);
  if (curve) chart.line('fisher', fisher);
  chart.dots('best', (plots.nodes ?? []).filter((node) => node.length === 2).map(([x, delta]) => [x, Math.exp(-delta / 2)]), 2);
  return 340;
}

function drawContours(svg, width, a, b) {
  const regions = CONTOURS.map(([, delta]) => (plots.cells ? outlines(a, delta) : [ellipse(a, b, delta)]));
  const axis = (p, k) => ({
    scale: linear(span(p, regions[0].flat().map((point) => p.value + 1.1 * (point[k] - p.value)))),
    label: p.name,
  });
  const height = Math.min(width, 400);
  const chart = plot(svg, width, height, axis(a, 0), axis(b, 1));
  const outline = d3.line((point) => chart.x(point[0]), (point) => chart.y(point[1]));
  CONTOURS.forEach(([shade], k) => chart.path(shade, regions[k].map(outline).join('')).attr('fill-rule', 'evenodd'));
  if (plots.cells) CONTOURS.forEach(([, delta]) => chart.line('fisher', ellipse(a, b, delta)));
  chart.dots('node', plots.nodes ?? [], 1);
  chart.dots('best', [[a.value, b.value]], 3);
  return height;
}

function drawTriangle(svg, width, shown) {
  const side = Math.min(170, (width - 70) / shown.length);
  const gap = side > 40 ? 5 : 2;
  shown.forEach((b, row) => shown.slice(0, row + 1).forEach((a, column) => {
    const place = [64 + column * side, 4 + row * side, side - gap, side - gap];
    const x = { scale: linear(span(a)), label: row === shown.length - 1 && a.name };
    if (a === b) {
      const chart = panel(svg, place, x, { scale: linear([0, 1.1]) }, true);
      chart.line('line', trace(span(a), gaussian(a)));
      return;
    }
    const chart = panel(svg, place, x, { scale: linear(span(b)), label: column === 0 && b.name }, true);
    CONTOURS.forEach(([shade, delta]) => chart.line(shade, ellipse(a, b, delta)));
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

function addTriangle(parent, known) {
  const caption = 'The Gaussian of the Fisher matrix, marginalised, with 68% and 95% regions. The axes end at any bounds.';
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
  choices.append('span').text((p) => p.name);
  figure(columns, null, 'Correlations, from −1 (blue) to +1 (red).', (svg, width) => drawCorrelations(svg, width, known));
}

function addLikelihood(parent) {
  const element = section(parent, 'likelihood', 'Likelihood');
  const all = freeParameters();
  const known = all.filter((p) => p.sigma !== null);
  const priors = all.some((p) => p.priorSigma !== null) ? ' with the priors' : '';
  const what = plots.cells ? `The calibrated likelihood${priors}` : `The Gaussian of the Fisher matrix${priors}`;
  const marks = (plots.nodes?.[0].length === known.length + 1 ? ' Dots: where the surface was computed.' : '')
    + (plots.cells ? ' Dashed: the Gaussian of the Fisher matrix.' : '');
  if (known.length === 0) {
    element.append('p').text('The data constrain no parameter, so there is nothing to draw.');
  } else if (known.length === 1) {
    figure(element, null, `${what}, shaded where −2 ln(L/L max) is under 1 and 4.${marks}`,
      (svg, width) => drawCurve(svg, width, known[0]));
  } else if (known.length === 2) {
    figure(element, null, `${what}, shaded where −2 ln(L/L max) is under 2.30 (68%) and 6.18 (95%).${marks}`,
      (svg, width) => drawContours(svg, width, ...known));
  } else {
    addTriangle(element, known);
  }
  if (known.length > 0 && result.chain.note) {
    element.append('p').attr('class', plots.cells ? 'muted' : 'notice').text(result.chain.note);
  }
}
