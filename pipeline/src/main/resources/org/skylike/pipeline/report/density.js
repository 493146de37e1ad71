// Marginal densities from the samples. A sample is one byte for each parameter: its step across the plot's range.

const decodeSteps = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** The shortest range that holds 38% of some values: σ for a Gaussian, and the peak's width if there is a long tail. */
function peakWidth(values) {
  const sorted = Float32Array.from(values).sort();
  const held = Math.floor(0.383 * sorted.length);
  return d3.min(d3.range(sorted.length - held), (i) => sorted[i + held] - sorted[i]);
}

/** A curve must resolve a narrow peak; contours lie further out, where samples are few. */
const bandwidth = (values, dimensions) =>
  Math.max(0.7, dimensions === 1 ? 0.35 * peakWidth(values) : 0.5 * Math.min(d3.deviation(values), 2 * peakWidth(values)));

function correlationOf(xs, ys) {
  const [x0, y0] = [d3.mean(xs), d3.mean(ys)];
  return d3.mean(xs, (x, i) => (x - x0) * (ys[i] - y0)) / (d3.deviation(xs) * d3.deviation(ys)) || 0;
}

/** The offsets and weights of a Gaussian that leans as the samples do. */
function kernelOf(across, up, lean) {
  const kernel = [];
  const aside = Math.max(0.5, up * Math.sqrt(1 - lean * lean));
  for (const dx of d3.range(-Math.ceil(3 * across), 3 * across + 1)) {
    for (const dy of d3.range(-Math.ceil(3 * up), 3 * up + 1)) {
      const squared = (dx / across) ** 2 + ((dy - (lean * up * dx) / across) / aside) ** 2;
      if (squared < 9) kernel.push({ dx, dy, weight: Math.exp(-squared / 2) });
    }
  }
  return kernel;
}

/** Averages over the part of the kernel that lies on the grid, so that nothing leaks over a bound. */
function smooth(grid, columns, kernel) {
  const rows = grid.length / columns;
  const [sums, weights] = [new Float64Array(grid.length), new Float64Array(grid.length)];
  for (const { dx, dy, weight } of kernel) {
    for (let y = Math.max(0, -dy); y < Math.min(rows, rows - dy); y++) {
      for (let x = Math.max(0, -dx), end = Math.min(columns, columns - dx); x < end; x++) {
        sums[y * columns + x] += weight * grid[(y + dy) * columns + x + dx];
        weights[y * columns + x] += weight;
      }
    }
  }
  return sums.map((sum, cell) => sum / weights[cell]);
}

/**
 * The density of one or two parameters on a grid of so many cells a side, and the level that encloses a share of all
 * the samples. Each further pass puts back some of what the first smoothed away; a curve gets two, for its peak on a bound.
 */
function densityOf(parameters, cells) {
  const total = parameters[0].steps.length;
  const inside = d3.range(total).filter((i) => parameters.every((p) => p.steps[i] < plots.steps));
  const places = parameters.map((p) => inside.map((i) => (p.steps[i] * cells) / plots.steps));
  const [xs, ys] = places;
  const [across, up = 0] = places.map((values) => bandwidth(values, places.length));
  const kernel = kernelOf(across, up, ys ? correlationOf(xs, ys) : 0);
  const homes = xs.map((x, i) => Math.floor(x) + cells * Math.floor(ys?.[i] ?? 0));
  const counts = new Float64Array(cells ** places.length);
  homes.forEach((cell) => counts[cell]++);
  const sharpened = (last) => smooth(counts.map((number, cell) => number && number / last[cell]), cells, kernel)
    .map((ratio, cell) => ratio * last[cell]);
  const second = sharpened(smooth(counts, cells, kernel));
  const values = ys ? second : sharpened(second);
  const falling = Float64Array.from(homes, (cell) => values[cell]).sort().reverse();
  return { values, level: (share) => falling[Math.min(falling.length - 1, Math.floor(share * total))] };
}
