// The table, the filters and the details, and what ties them to the 3D view. All text from the model reaches
// the page as text nodes, never as markup.
/* global Viewer, JUNCTION_MEASURES, NO_NAME, TAKEOFF_TABS, junctionTotals, takeoffColumns, takeoffTotals, unitOf */

const ROW_HEIGHT = 27;
const DIGIT_WIDTH = 8;
const BATCH = 40;  // Rows are built this many at a time.
const SEVERITY = ['failed', 'partial', 'open', 'empty', 'repaired', 'ok'];
const NO_STOREY = '(no storey)';

const byId = (id) => document.getElementById(id);

function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const badge = (word) => make('span', { className: `badge ${word}` }, word);
const note = (text) => make('p', { className: 'note' }, text);
const collator = new Intl.Collator('en', { numeric: true });

function figure(value, decimals = 3) {
  if (value == null) return '–';
  const digits = decimals > 0 && value > 0 && value < 0.001 ? 6 : decimals;
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** The elements of all models, in the order of the bodies, with what the table derives from them. */
function listElements(models) {
  const elements = models.flatMap((model) => {
    const findings = new Map();
    for (const finding of model.findings ?? []) {
      findings.set(finding.id, [...findings.get(finding.id) ?? [], finding]);
    }
    return model.elements.map((element) => ({
      ...element,
      file: model.file,
      findings: [element, ...element.features].flatMap(({ id }) => findings.get(id) ?? []),
    }));
  });
  return elements.map((element, index) => {
    const { status, findings, notes, name, storey, type, material, id } = element;
    for (const finding of findings) finding.index ??= index;
    const attention = SEVERITY.indexOf(status) <= SEVERITY.indexOf('open') || findings.length > 0;
    return Object.assign(element, {
      index, attention,
      label: name || `#${id}`,
      storey: storey || NO_STOREY,
      count: element.features.length,
      rank: (attention ? 0 : 100) + 2 * SEVERITY.indexOf(status) + (notes.length > 0 ? 0 : 1),
      words: [`#${id}`, element.global_id, element.class, name, storey, type, material, status, element.file, ...notes]
        .join('\n').toLowerCase(),
    });
  });
}

const MEASURES = [
  { key: 'GrossVolume', title: 'Gross m³', width: 86, decimals: 3 },
  { key: 'NetVolume', title: 'Net m³', width: 80, decimals: 3 },
  { key: 'NetSurfaceArea', title: 'Net m²', width: 80, decimals: 2 },
];
const GROSS_AREA = { key: 'GrossSurfaceArea', title: 'Gross m²', width: 86, decimals: 2 };

/**
 * Sums over the elements, but for virtual ones and those whose parts have the volume. `blanks` counts, for each measure,
 * those with no trusted value.
 */
function totalOf(label, elements) {
  const voided = elements.filter(({ count }) => count > 0).length;
  const total = { label, elements: elements.length, voided, blanks: {} };
  const material = elements.filter((element) => element.class !== 'IfcVirtualElement' && !element.of_parts);
  for (const { key } of [...MEASURES, GROSS_AREA]) {
    const known = material.filter((element) => element[key] != null);
    total[key] = known.length > 0 ? known.reduce((sum, element) => sum + element[key], 0) : null;
    total.blanks[key] = material.length - known.length;
  }
  return total;
}

function totalsBy(key, elements) {
  const groups = new Map();
  for (const element of elements) {
    if (!groups.has(element[key])) groups.set(element[key], []);
    groups.get(element[key]).push(element);
  }
  return [...groups].map(([label, members]) => totalOf(label, members));
}

const totalColumns = (title) => [
  { key: 'label', title },
  { key: 'elements', title: 'Count', width: 72, decimals: 0 },
  { key: 'voided', title: 'Voided', width: 72, decimals: 0 },
  MEASURES[0], MEASURES[1], GROSS_AREA, MEASURES[2],
];

const COLUMNS = {
  elements: [
    { key: 'label', title: 'Name' },
    { key: 'class', title: 'Class', width: 104, show: (row) => row.class?.replace(/^Ifc/, '') },
    { key: 'rank', title: 'Status', width: 78,
      show: (row) => row.status && badge(row.status === 'ok' && row.attention ? 'check' : row.status) },
    { key: 'count', title: 'Features', width: 84, decimals: 0, show: (row) => row.count || '' },
    ...MEASURES,
  ],
  class: totalColumns('Class'),
  storey: totalColumns('Storey'),
  material: takeoffColumns('Material'),
  type: takeoffColumns('Type'),
  junctions: [{ key: 'label', title: 'Class' }, ...JUNCTION_MEASURES],
  findings: [{ key: 'global_id', title: 'GlobalId', width: 210 }, { key: 'message', title: 'Finding' }],
};

/** A sortable table that builds only the rows in sight, so that its length does not matter. */
class Table {
  constructor(scroller, onClick) {
    Object.assign(this, { scroller, onClick, node: scroller.firstElementChild, rows: [], selected: null });
    this.node.style.setProperty('--row', `${ROW_HEIGHT}px`);
    scroller.addEventListener('scroll', () => this.first === this.firstRow() || this.draw());
    window.addEventListener('resize', () => this.draw());
  }

  /** `order` is { key, sign }; a click on a heading changes it in place. */
  fill(columns, rows, order, total) {
    const compare = (a, b) => (typeof a === 'string' ? collator.compare(a, b) : a - b);
    const { key, sign } = order;
    this.columns = columns;
    this.rows = [...rows].sort((a, b) => (a[key] == null) - (b[key] == null) || sign * compare(a[key], b[key]));
    // A column of numbers grows with its total, which is the longest of them.
    const totals = total ? this.cells(total) : [];
    const widthOf = ({ width }, i) => Math.max(width, 22 + DIGIT_WIDTH * (totals[i]?.textContent.length ?? 0));
    this.node.tHead.replaceChildren(make('tr', {}, ...columns.map((column, i) => make('th', {
      className: 'decimals' in column ? 'number' : '',
      style: column.width ? `width: ${widthOf(column, i)}px` : '',
      ariaSort: column.key === key ? (sign > 0 ? 'ascending' : 'descending') : null,
      onclick: () => {
        Object.assign(order, { key: column.key, sign: column.key === key ? -sign : 'decimals' in column ? -1 : 1 });
        this.fill(columns, rows, order, total);
      },
    }, column.title))));
    this.node.tFoot.replaceChildren(make('tr', {}, ...totals));
    this.scroller.scrollTop = 0;
    this.draw();
  }

  cells(row) {
    return this.columns.map(({ key, show, decimals }) => {
      const content = (show ? show(row) : decimals == null ? row[key] : figure(row[key], decimals)) ?? '';
      const blanks = row.blanks?.[key];
      return make('td', {
        className: decimals == null ? '' : 'number',
        title: blanks ? `Leaves out ${blanks} with no trusted value, or none at all`
          : typeof content === 'string' ? content : '',
      }, blanks ? '*' : '', content);
    });
  }

  firstRow() { return BATCH * Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT / BATCH) - 1); }

  draw() {
    const first = this.firstRow();
    const rows = this.rows.slice(first, first + Math.ceil(window.innerHeight / ROW_HEIGHT) + 3 * BATCH);
    this.first = first;
    const spacer = (count) =>
      make('tr', { className: 'spacer' }, make('td', { style: `height: ${Math.max(0, count) * ROW_HEIGHT}px` }));
    this.node.tBodies[0].replaceChildren(spacer(first), ...rows.map((row) => make('tr', {
      className: 'row', ariaSelected: String(row.index === this.selected), onclick: () => this.onClick(row),
    }, ...this.cells(row))), spacer(this.rows.length - first - rows.length));
  }

  position() { return this.rows.findIndex(({ index }) => index === this.selected); }

  /** Marks the row of an element and scrolls it into sight, between the heading and the total. */
  select(index) {
    this.selected = index;
    const top = this.position() * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.scroller;
    if (top >= 0) this.scroller.scrollTop = Math.min(top, Math.max(scrollTop, top + 3 * ROW_HEIGHT - clientHeight));
    this.draw();
  }
}

function smallTable(id, headings, rows) {
  const cells = (tag, row) => row.map((cell, i) => make(tag, { className: i > 0 ? 'number' : '' }, cell));
  return make('table', { id }, make('tr', {}, ...cells('th', headings)),
    ...rows.map((row) => make('tr', {}, ...cells('td', row))));
}

function detailsOf(element, severalModels) {
  const { features, base, materials, junctions } = element;
  const volumes = features.some((feature) => 'volume' in feature);
  const line = (...words) => make('p', { className: 'faint' }, words.filter(Boolean).join(' · '));
  return [
    make('h2', {}, element.label, ' ', badge(element.status)),
    line(element.class, `#${element.id}`, element.global_id, severalModels && element.file),
    line(element.storey, element.type, element.material),
    ...element.notes.map(note),
    ...element.findings.map(({ id, message }) => note(`#${id}: ${message}`)),
    make('div', { className: 'columns' },
      smallTable('quantities', ['', 'Gross', 'Net'], [
        ['Volume m³', figure(element.GrossVolume, 4), figure(element.NetVolume, 4)],
        ['Surface m²', figure(element.GrossSurfaceArea, 4), figure(element.NetSurfaceArea, 4)],
        ['Genus', figure(element.SurfaceGenusBeforeFeatures, 0), figure(element.SurfaceGenusAfterFeatures, 0)],
      ]),
      features.length === 0 ? '' : smallTable('features', ['Feature', volumes ? 'm³' : '', 'Outcome'],
        features.map(({ id, name, class: ifcClass, volume, outcome }) =>
          [`#${id} ${name || ifcClass}`, volumes ? figure(volume, 4) : '', badge(outcome)]))),
    make('div', { className: 'columns' },
      base == null ? '' : smallTable('base', ['Base quantity', ''],
        Object.entries(base).map(([key, value]) => [`${key} ${unitOf(key)}`, figure(value)])),
      !materials?.length ? '' : smallTable('materials', ['Material', 'Net m³', 'Net kg'],
        materials.map((one) =>
          [one.air_gap ? 'Air gap' : one.name || NO_NAME, figure(one.NetVolume, 4), figure(one.NetWeight, 1)]))),
    junctions == null ? '' : make('div', { className: 'columns' },
      smallTable('junctions', ['Own body', ''], JUNCTION_MEASURES.map(({ key, title }) => [title, figure(junctions[key])])),
      smallTable('neighbours', ['Neighbour', 'Overlap m³', 'Contact m²'],
        junctions.neighbours.map(({ id, overlap, contact }) => [`#${id}`, figure(overlap), figure(contact)]))),
  ];
}

function fillHeader({ generator, options, models }, elements) {
  const name = ({ file }) => file.split('/').pop();
  const title = models.length > 3 ? `${models.length} models` : models.map(name).join(', ');
  document.title = `${title} – netbody`;
  byId('title').textContent = title;
  const read = models.filter(({ error }) => !error);
  byId('subtitle').textContent = [
    ...new Set(read.map(({ schema }) => schema)),
    ...new Set(read.map(({ tolerance }) => `tolerance ${+(1000 * tolerance).toPrecision(3)} mm`)),
    options.min_void > 0 && `voids below ${options.min_void} m³ not deducted`,
    options.fuse_items && 'items fused',
    generator,
  ].filter(Boolean).join(' · ');
  for (const model of models) {
    const texts = [...model.notes ?? [model.error]];
    if (model.materials_without_density?.length) texts.push(`no density for ${model.materials_without_density.join('; ')}`);
    byId('subtitle').parentNode.append(...texts.map((text) => note(`${name(model)}: ${text}`)));
  }
  const total = totalOf('', elements);
  byId('headline').append(...[
    ['Elements', figure(total.elements, 0)],
    ['Voided', figure(total.voided, 0)],
    ['Need attention', figure(elements.filter(({ attention }) => attention).length, 0)],
    ['Gross volume', `${figure(total.GrossVolume, 2)} m³`],
    ['Net volume', `${figure(total.NetVolume, 2)} m³`],
  ].map(([term, value]) => make('div', {}, make('dt', {}, term), make('dd', {}, value))));
}

class Report {
  constructor(data) {
    this.models = data.results.models;
    this.elements = listElements(this.models);
    this.findings = this.models.flatMap((model) => model.findings ?? []);
    Object.assign(this, { tab: 'elements', selected: null, form: 'net', cutters: false, isolate: false });
    this.takeoff = data.results.options.takeoff === true;
    this.junctions = data.results.options.junctions === true;
    this.orders = Object.fromEntries(Object.keys(COLUMNS)
      .map((tab) => [tab, { key: { elements: 'rank', findings: 'id' }[tab] ?? 'label', sign: 1 }]));
    fillHeader(data.results, this.elements);
    this.table = new Table(byId('scroller'), (row) => this.openRow(row));
    try {
      this.viewer = new Viewer(byId('view'), data, (index) => this.pick(index));
    } catch (error) {
      byId('controls').hidden = true;
      byId('hint').textContent = `No 3D view: ${error.message}`;
    }
    this.connectTable();
    this.connectView();
    this.filter();
    this.frame();
  }

  connectTable() {
    for (const key of ['class', 'storey']) {
      const values = [...new Set(this.elements.map((element) => element[key]))].sort(collator.compare);
      byId(`filter-${key}`).append(...values.map((value) => new Option(value, value)));
    }
    for (const control of byId('filters').children) {
      control.addEventListener(control.type === 'search' ? 'input' : 'change', () => this.filter());
    }
    for (const button of byId('tabs').children) {
      const { tab } = button.dataset;
      const shown = { findings: this.findings.length > 0, junctions: this.junctions };
      button.hidden = !(shown[tab] ?? (this.takeoff || !TAKEOFF_TABS.includes(tab)));
      button.onclick = () => this.openTab(tab);
    }
    byId('scroller').onkeydown = (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const row = step && this.tab === 'elements' && this.table.rows[this.table.position() + step];
      if (!row) return;
      event.preventDefault();
      this.select(row.index);
    };
    document.onkeydown = (event) => { if (event.key === 'Escape') this.select(null); };
  }

  connectView() {
    const on = (id, change) => byId(id).addEventListener('click', () => {
      change();
      this.showBodies();
    });
    on('show-net', () => { this.form = 'net'; });
    on('show-gross', () => { this.form = 'gross'; });
    on('show-cutters', () => { this.cutters = !this.cutters; });
    on('isolate', () => {
      this.isolate = !this.isolate;
      this.viewer.frame(this.shown());
    });
    byId('fit').onclick = () => this.frame();
  }

  selection() { return this.selected === null ? [] : [this.selected]; }

  shown() {
    return this.isolate && this.selected !== null ? this.selection() : this.matches.map(({ index }) => index);
  }

  frame() { this.viewer?.frame(this.selected === null ? this.shown() : this.selection()); }

  filter() {
    const words = byId('search').value.toLowerCase().split(/\s+/);
    const kind = byId('filter-kind').value;
    const chosen = ['class', 'storey'].map((key) => [key, byId(`filter-${key}`).value]).filter(([, value]) => value);
    this.matches = this.elements.filter((element) =>
      words.every((word) => element.words.includes(word)) && chosen.every(([key, value]) => element[key] === value) &&
      (kind !== 'voided' || element.count > 0) && (kind !== 'attention' || element.attention));
    if (!this.matches.includes(this.elements[this.selected])) this.select(null);
    this.openTab(this.tab);
    this.showBodies();
  }

  openTab(tab) {
    this.tab = tab;
    for (const button of byId('tabs').children) button.ariaSelected = String(button.dataset.tab === tab);
    if (tab === 'junctions' || TAKEOFF_TABS.includes(tab)) {
      const { rows, total } = tab === 'junctions' ? junctionTotals(this.matches) : takeoffTotals(tab, this.matches);
      return this.table.fill(COLUMNS[tab], rows, this.orders[tab], total);
    }
    const rows = { elements: this.matches, findings: this.findings }[tab] ?? totalsBy(tab, this.matches);
    const label = tab === 'elements' ? `Total of ${figure(this.matches.length, 0)}` : 'Total';
    this.table.fill(COLUMNS[tab], rows, this.orders[tab], tab !== 'findings' && totalOf(label, this.matches));
    this.table.select(this.selected);
  }

  /** A total by class or storey opens its elements, and a row that is no total selects its element. */
  openRow(row) {
    if (!row.blanks) return this.select(row.index ?? null);
    if (TAKEOFF_TABS.includes(this.tab)) return;
    byId(this.tab === 'storey' ? 'filter-storey' : 'filter-class').value = row.label;
    this.tab = 'elements';
    this.filter();
  }

  pick(index) {
    if (index !== null && this.tab !== 'elements') this.openTab('elements');
    this.select(index);
  }

  select(index) {
    this.selected = index;
    byId('details').hidden = index === null;
    if (index !== null) byId('details').replaceChildren(...detailsOf(this.elements[index], this.models.length > 1));
    this.table.select(index);
    this.viewer?.highlight(this.selection());
    if (!this.isolate) return;
    this.showBodies();
    this.frame();
  }

  showBodies() {
    const { form, cutters, isolate } = this;
    const pressed = { 'show-net': form === 'net', 'show-gross': form === 'gross', 'show-cutters': cutters, isolate };
    for (const [id, state] of Object.entries(pressed)) byId(id).ariaPressed = String(state);
    this.viewer?.show(this.shown(), form, cutters);
    this.viewer?.highlight(this.selection());
  }
}

new Report(JSON.parse(byId('data').textContent));
