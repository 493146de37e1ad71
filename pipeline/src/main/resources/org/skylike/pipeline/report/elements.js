// The page's data and building blocks. Text enters the page only through .text(), never as markup.

const result = JSON.parse(document.getElementById('result').textContent);
const plots = JSON.parse(document.getElementById('plots').textContent);

const count = d3.format(',');
const brief = (value) => (value === null ? 'unknown' : d3.format('.3~g')(value));
const precise = d3.format('.6~g');
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

/** A number to the second significant digit of an error. */
function roundTo(value, error) {
  if (value === null) return 'unknown';
  if (!(error > 0)) return precise(value);
  const place = Math.floor(Math.log10(error)) - 1;
  if (place >= -8 && place <= 3) return d3.format(`.${Math.max(0, -place)}f`)(value);
  const digits = Math.floor(Math.log10(Math.abs(value) || error)) - place;
  return d3.format(`.${Math.max(0, Math.min(15, digits))}e`)(value);
}

const withError = (value, error) => `${roundTo(value, error)} ± ${roundTo(error, error)}`;

const unitOf = (p) => (p.unit ?? '').replace('uK', 'µK').replace('^2', '²');
const multipolesOf = ([first, last]) => (first === last ? `ℓ = ${first}` : `ℓ = ${first}–${last}`);

/** A parameter's name with its band and its unit. */
const labelOf = (p) => p.name + (p.ell ? `, ${multipolesOf(p.ell)}` : '') + (p.unit ? ` [${unitOf(p)}]` : '');

/** Fills an element with a message, whose `keys` are set as code. */
function prose(element, text) {
  text.split(/`([^`]+)`/).forEach((part, i) => element.append(i % 2 ? 'code' : 'span').text(part));
}

const box = (parent, classes) => parent.append('div').attr('class', classes);
const aside = (parent, text) => parent.append('p').attr('class', 'muted').text(text);

function section(parent, id, title) {
  const element = parent.append('section').attr('id', id);
  if (title) element.append('h2').text(title);
  return element;
}

function list(parent, items) {
  parent.append('ul').selectAll('li').data(items).join('li').each((item, i, nodes) => prose(d3.select(nodes[i]), item));
}

function table(parent, headings, rows) {
  const element = box(parent, 'scroll').append('table');
  element.append('thead').append('tr').selectAll('th').data(headings).join('th').text((cell) => cell);
  element.append('tbody').selectAll('tr').data(rows).join('tr')
    .selectAll('td').data((row) => row).join('td').text((cell) => cell);
}

function folded(parent, title, text) {
  const details = parent.append('details');
  details.append('summary').text(title);
  details.append('pre').text(text);
}
