// The cards at the top: what to quote for each parameter, and how far the posterior can be trusted.

/** The median with its 68% interval, or the 95% limit. Unequal errors follow on lines of their own. */
function headline(p) {
  const [low, high] = p.interval_68;
  if (p.limit) return `${p.limit.side === 'upper' ? '<' : '>'} ${roundTo(p.limit.value, (high - low) / 2)}`;
  const [down, up] = [p.median - low, high - p.median];
  if (Math.abs(up - down) < 0.05 * (high - low)) return withError(p.median, (high - low) / 2);
  const least = Math.min(down, up);
  return `${roundTo(p.median, least)} \n+${roundTo(up, least)}\n−${roundTo(down, least)}`;
}

function details(p) {
  const round = (value) => roundTo(value, (p.interval_68[1] - p.interval_68[0]) / 2);
  const { limit, bound } = p;
  return [
    limit ? `95% limit; median ${round(p.median)}` : `95%: ${p.interval_95.map(round).join(' to ')}`,
    bound && !bound.of_model && `Δχ² = ${bound.delta_chi2.toFixed(1)} against ${precise(bound.value)}`,
    bound?.of_model && `Near the model's end, ${d3.format('.4~g')(bound.value)}`,
  ];
}

function linesOf(p) {
  if (p.sigma === null) return ['unconstrained'];
  if (p.sigma === 0) return [roundTo(p.value, 0), 'fixed'];
  const maximum = [`Maximum ${withError(p.value, p.sigma)}`, p.mc_error > 0 && `Monte Carlo ± ${d3.format('.2~g')(p.mc_error)}`];
  return (p.median === null ? ['no interval', ...maximum] : [headline(p), ...details(p), ...maximum]).filter(Boolean);
}

function addCards(parent, parameters, many) {
  const cards = box(parent, many ? 'cards many' : 'cards').selectAll('div').data(parameters).join('div').attr('class', 'card');
  box(cards, 'name').text((p) => p.name).append('span').attr('class', 'muted').text((p) => labelOf(p).slice(p.name.length));
  const lines = cards.selectAll('.line').data(linesOf).join('div').attr('class', (line, i) => (i ? 'muted' : 'value'));
  lines.text((line) => line.split('\n')[0]).filter((line) => line.includes('\n'))
    .append('span').attr('class', 'errors').text((line) => line.slice(line.indexOf('\n') + 1));
}

function addAccuracy(parent) {
  const { kind, error, tolerance, evaluations, accurate } = result.posterior;
  if (kind === 'none') return;
  parent.append('p').attr('class', accurate ? 'muted' : 'notice').text(kind === 'gaussian'
    ? 'These intervals and limits are those of the Gaussian approximation, which knows nothing of skewness. Its error was not measured.'
    : `The posterior ${accurate ? 'is accurate' : 'is only approximate'}: where it was tested, −2 ln L was off by ${error?.toFixed(2) ?? 'an unknown amount'},`
      + ` and the aim is ${tolerance.toFixed(2)}. It rests on ${plural(evaluations, 'true evaluation')}.`);
}

function addAnswer(parent) {
  const element = section(parent, 'answer');
  addCards(element, freeParameters(), plots.names.length > 6);
  const derived = Object.entries(result.derived).map(([name, numbers]) => ({ name, ...numbers }));
  if (derived.length) {
    element.append('h3').text('Derived');
    addCards(element, derived, true);
  }
  aside(element, 'Medians with 68% intervals, or 95% limits where a bound is met. Each maximum has its Fisher error, which'
    + ` ignores the bounds. ${goodness()}`);
  addAccuracy(element);
  const absolute = result.absolute_likelihood;
  if (absolute) aside(element, `ln L = ${withError(absolute.loglike, absolute.loglike_error)} at the maximum, without the priors.`);
}
