// The maps and the spectrum.

function addMaps(parent) {
  const element = section(parent, 'maps', 'Sky');
  const { views, limit, colours, nside, filled } = plots.sky;
  for (const view of views) {
    const whole = view.degrees === 360;
    const projection = whole ? 'Mollweide' : 'close-up';
    const row = box(element, 'columns');
    for (const [title, png] of [['Map', view.data], ['Wiener-filtered signal', view.wiener]]) {
      const picture = row.append('figure');
      picture.append('h3').text(views.length > 1 ? `${title}, ${projection}` : title);
      picture.append('img').classed('close-up', !whole)
        .attr('alt', `${title}, ${projection}`).attr('src', `data:image/png;base64,${png}`);
      if (!whole) {
        picture.append('figcaption')
          .text(`${brief(view.degrees)}° across, centred on (${view.longitude.toFixed(1)}°, ${view.latitude.toFixed(1)}°).`);
      }
    }
  }
  const scale = box(element, 'scale');
  const stops = colours.map((rgb) => `#${rgb.toString(16).padStart(6, '0')}`);
  box(scale, 'ramp').style('background', `linear-gradient(to right, ${stops})`);
  box(scale, 'ends muted').selectAll('span').data([brief(-limit), '0', `${brief(limit)} µK`]).join('span').text((end) => end);
  aside(element, `Nside ${nside}, Mollweide projection of the map's own coordinates, with longitude growing to the left. `
    + 'Grey is masked, and marginalised templates are subtracted. The signal includes the beam and the pixel window'
    + (filled ? '; under the mask it is inferred from the rest.' : '.'));
}

function drawSpectrum(svg, width) {
  const { power, sigma, noise, bands } = plots.spectrum;
  const ls = d3.range(2, power.length);
  const highest = d3.max(power);
  const top = 1.15 * Math.min(2 * highest, d3.max(ls, (l) => power[l] + (sigma[l] ?? 0)));
  const height = Math.min(width, 400) - (plots.names.length === 1 ? 60 : 0);
  const chart = plot(svg, width, height,
    { scale: linear([0, power.length - 1]), label: 'multipole ℓ', whole: true },
    { scale: linear([0, top || 1]), label: 'ℓ(ℓ+1) Cℓ / 2π  [µK²]' });
  chart.band('outer', ls.map((l) => [l, power[l] - (sigma[l] ?? NaN), power[l] + (sigma[l] ?? NaN)]));
  chart.line('guide', ls.map((l) => [l, noise[l]]));
  chart.line('fixed', ls.map((l) => [l, power[l]]));
  chart.line(bands.length ? 'line thin' : 'line', ls.map((l) => [l, bands.length && sigma[l] === 0 ? NaN : power[l]]));
  for (const band of bands.filter((b) => b.sigma !== null)) {
    const middle = (band.first + band.last) / 2;
    chart.line('marker', [[middle, band.power - band.sigma], [middle, band.power + band.sigma]]);
    chart.line('marker', [[band.first, band.power], [band.last, band.power]]);
    chart.dots('best', [[middle, band.power]], 2.5)
      .append('title').text(`ℓ = ${band.first} to ${band.last}: ${withError(band.power, band.sigma)} µK²`);
  }
  return height;
}

function addSpectrum(parent) {
  const { sigma, bands } = plots.spectrum;
  const caption = 'The best fit without the beam, shaded to ±1σ'
    + (sigma.includes(null) ? ' where its error is known. ' : '. ')
    + (bands.length ? 'Crosses: the mean over each band. Grey: the template, where it is not fitted. ' : '')
    + 'Dotted: the mean noise, divided by the beam and the pixel window.';
  figure(section(parent, 'spectrum', 'Spectrum'), null, caption, drawSpectrum);
}
