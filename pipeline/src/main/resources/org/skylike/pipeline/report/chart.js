// Axes and marks. Charts are drawn at the width that they get, so their text keeps its size.

const redraws = [];
let clipCount = 0;

/** Adds a figure that draw(svg, width) fills, returning its height. Gives the way to redraw it. */
function figure(parent, title, caption, draw) {
  const element = parent.append('figure');
  if (title) element.append('h3').text(title);
  const holder = element.append('div');
  if (caption) element.append('figcaption').text(caption);
  const redraw = () => {
    holder.selectChildren().remove();
    const width = Math.max(240, holder.node().clientWidth);
    const svg = holder.append('svg').attr('role', 'img').attr('aria-label', caption || title || 'Plot');
    const height = draw(svg, width);
    svg.attr('viewBox', [0, 0, width, height]);
  };
  redraws.push(redraw);
  return redraw;
}

function drawFigures() {
  let drawnAt = -1;
  const draw = () => {
    if (drawnAt !== window.innerWidth) redraws.forEach((redraw) => redraw());
    drawnAt = window.innerWidth;
  };
  window.addEventListener('resize', draw);
  draw();
}

const linear = (domain) => d3.scaleLinear().domain(domain);
const shorten = (text, letters) => (text.length > letters ? `${text.slice(0, letters - 1)}…` : text);

/** Tick values and their format, for an axis {scale, whole, ticks}. */
function ticksOf({ scale, whole, ticks }, most) {
  if (ticks) return [ticks, d3.format('~f')];
  if (scale.base) {
    const [low, high] = scale.domain().map((end) => Math.round(Math.log10(end)));
    const powers = d3.range(low, high + 1, Math.ceil((high - low + 1) / most));
    return [powers.map((power) => 10 ** power), (value) => d3.format(value < 1e-3 || value > 1e3 ? '.0e' : '~f')(value)];
  }
  const values = scale.ticks(most).filter((value) => !whole || Number.isInteger(value));
  const size = d3.max(scale.domain(), Math.abs);
  if (size < 1e-4 || size >= 1e8) return [values, d3.format('.4~g')];
  return [values, whole ? d3.format('d') : scale.tickFormat(most, 'f')];
}

/** A framed panel in the rectangle [left, top, width, height]. An axis without a label is bare. */
function panel(svg, [left, top, width, height], xAxis, yAxis, compact = false) {
  const x = xAxis.scale.range([0, width]);
  const y = yAxis.scale.range([height, 0]);
  const group = svg.append('g').attr('transform', `translate(${left},${top})`);
  const addAxis = (axis, side, most) => {
    const [values, format] = ticksOf(axis, most);
    // In a triangle, a tick at the edge would meet its neighbour's.
    const clear = (value) => !compact || Math.abs(axis.scale(value) - width / 2) < width / 2 - 3;
    const ticks = group.append('g').call(side(axis.scale).tickValues(values.filter(clear)).tickFormat(format).tickSize(4));
    ticks.attr('font-size', compact ? 10 : null).attr('font-family', null).select('.domain').remove();
    return ticks;
  };
  const addLabel = (text, room, transform) => group.append('text').attr('class', width < 90 ? 'label small' : 'label')
    .attr('text-anchor', 'middle').attr('transform', transform).text(shorten(text, room / (width < 90 ? 5.5 : 7)));
  if (xAxis.label) {
    const ticks = addAxis(xAxis, d3.axisBottom, Math.max(compact ? 3 : 2, width / 90));
    ticks.attr('transform', `translate(0,${height})`);
    if (compact) ticks.selectAll('text').attr('text-anchor', 'end').attr('transform', 'translate(-6,2) rotate(-45)');
    addLabel(xAxis.label, width + 6, `translate(${width / 2},${height + (compact ? 52 : 36)})`);
  }
  if (yAxis.label) {
    addAxis(yAxis, d3.axisLeft, Math.max(3, height / 45));
    addLabel(yAxis.label, height + 6, `translate(${12 - left},${height / 2}) rotate(-90)`);
  }
  const clip = `clip-${clipCount++}`;
  group.append('clipPath').attr('id', clip).append('rect').attr('width', width).attr('height', height);
  const area = group.append('g').attr('clip-path', `url(#${clip})`);
  group.append('rect').attr('class', 'frame').attr('width', width).attr('height', height);

  const px = (point) => x(point[0]);
  // Browsers misdraw coordinates far outside the picture.
  const within = (value) => Math.max(-20 * height, Math.min(20 * height, y(value)));
  const py = (point) => within(point[1]);
  const known = (point) => point.every(Number.isFinite);
  const path = (classes, shape) => area.append('path').attr('class', classes).attr('d', shape);
  return {
    x, y, area, path,
    line: (classes, points) => path(classes, d3.line(px, py).defined(known)(points)),
    /** Points are [x, low, high]. */
    band: (classes, points) => path(classes, d3.area(px, py, (point) => within(point[2])).defined(known)(points)),
    dots: (classes, points, radius) => area.append('g').selectAll('circle').data(points.filter(known))
      .join('circle').attr('class', classes).attr('cx', px).attr('cy', py).attr('r', radius),
    upright: (classes, at) => path(classes, `M${x(at)},0V${height}`),
    level: (classes, at) => path(classes, `M0,${y(at)}H${width}`),
  };
}

/** One panel that fills a figure. */
const plot = (svg, width, height, xAxis, yAxis) => panel(svg, [64, 8, width - 76, height - 52], xAxis, yAxis);

/** Points [x, f(x)] across a range. */
const trace = ([low, high], f) => d3.range(121).map((i) => low + (i * (high - low)) / 120).map((x) => [x, f(x)]);
