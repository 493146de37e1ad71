// The page from top to bottom: the answer, the warnings, the evidence and the inputs.

function addHeader(parent) {
  const header = parent.append('header');
  header.append('h1').text('skylike');
  const warnings = result.warnings.length;
  const [classes, status] = !result.converged
    ? ['failed', result.failure.kind === 'bad_input' ? 'Bad input' : 'Not converged']
    : warnings ? ['doubtful', `Converged, with ${plural(warnings, 'warning')}`] : ['', 'Converged'];
  header.append('span').attr('class', `status ${classes}`).text(status);
  const file = String(result.run?.map?.file ?? '').split('/').pop();
  const facts = [file, result.run?.channels && plural(result.run.channels.length, 'channel'), result.pixels && plural(result.pixels, 'pixel'),
    result.values > result.pixels && plural(result.values, 'value'), result.run?.model?.type && `${result.run.model.type} model`];
  header.append('span').attr('class', 'muted').text(facts.filter(Boolean).join(' · '));
  document.title = ['skylike', file, status].filter(Boolean).join(' · ');
}

function addFailure(parent) {
  const notice = box(section(parent, 'answer'), 'notice failed');
  notice.append('h2').text('This fit has no result');
  prose(notice.append('p'), result.failure.message);
}

function addWarnings(parent) {
  const notice = box(section(parent, 'warnings'), 'notice');
  notice.append('h2').text('Warnings');
  list(notice, result.warnings);
}

function addInputs(parent) {
  const element = section(parent, 'inputs', 'Inputs');
  const columns = box(element, 'columns');
  if (result.notes.length) list(columns, result.notes);
  if (result.converged) {
    const bound = (p, value) => (value === null ? 'none' : precise(value) + (p.modelEnds.includes(value) ? ' (model)' : ''));
    table(columns, ['parameter', 'min', 'max', 'prior'], [
      ...freeParameters().map((p) => [labelOf(p), bound(p, p.min), bound(p, p.max),
        p.priorSigma === null ? 'flat' : `${precise(p.priorMean)} ± ${precise(p.priorSigma)}`]),
      ...plots.fixed.map((p) => [labelOf(p), '', '', `fixed at ${precise(p.value)}`]),
    ]);
  }
  folded(element, 'Run file', JSON.stringify(result.run, null, 2));
  const checksums = Object.entries(result.checksums).map(([file, sum]) => `${sum}  ${file}`);
  if (checksums.length) folded(element, 'SHA-256 of each file', checksums.join('\n'));
}

function addFooter(parent) {
  const samples = { calibrated: 'the calibrated likelihood', gaussian: 'the Gaussian approximation' }[result.chain?.kind];
  parent.append('footer').text(`skylike ${result.version}. The numbers are in result.json.`
    + (samples ? ` For GetDist, chain.txt holds ${count(result.chain.samples)} samples of ${samples}.` : ''));
}

const page = d3.select('body').append('main');
addHeader(page);
(result.converged ? addAnswer : addFailure)(page);
if (result.warnings.length) addWarnings(page);
if (result.converged) {
  addMaps(page);
  const holder = plots.names.length > 2 || plots.spectra.length > 1 ? page : box(page, 'pair');
  addSpectra(holder);
  addLikelihood(holder);
  if (plots.channels.length) addChannels(page);
  addChecks(page);
}
if (result.rounds.length) addConvergence(page);
addInputs(page);
addFooter(page);
drawFigures();
