// The maps and their Wiener-filtered fields.

function addColourScale(parent, limit) {
  if (limit === 0) {
    aside(parent, 'Zero: the best fit has no power here.');
    return;
  }
  const scale = box(parent, 'scale');
  const stops = plots.sky.colours.map((rgb) => `#${rgb.toString(16).padStart(6, '0')}`);
  box(scale, 'ramp').style('background', `linear-gradient(to right, ${stops})`);
  box(scale, 'ends muted').selectAll('span').data([brief(-limit), '0', `${brief(limit)} µK`]).join('span').text((end) => end);
}

function addMaps(parent) {
  const element = section(parent, 'maps', 'Sky');
  const { views, nside, filled, frame } = plots.sky;
  const columns = box(element, 'columns');
  for (const view of views) {
    const whole = view.degrees === 360;
    for (const { title, limit, png } of view.pictures) {
      const heading = views.length > 1 ? `${title}, ${whole ? 'Mollweide' : 'close-up'}` : title;
      const picture = columns.append('figure');
      picture.append('h3').text(heading);
      picture.append('img').classed('close-up', !whole).attr('alt', heading).attr('src', `data:image/png;base64,${png}`);
      addColourScale(picture, limit);
    }
  }
  const [near] = views;
  aside(element, `Nside ${nside}, in ${frame ?? 'the map\'s own'} coordinates, with longitude growing to the left. `
    + (views.length > 1 ? `Close-ups are ${brief(near.degrees)}° across, centred on (${near.longitude.toFixed(1)}°, ${near.latitude.toFixed(1)}°). ` : '')
    + (plots.spectra.length > 1 ? 'U has the sign of HEALPix (COSMO). ' : '')
    + 'Grey is masked, and marginalised templates are subtracted. The signal includes the beam and the pixel window'
    + (filled ? '; under the mask it is inferred from the rest.' : '.'));
}
