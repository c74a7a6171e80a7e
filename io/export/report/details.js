// @ts-check
// What the report says of the selected element, and of the run as a whole.
/* global JUNCTION_MEASURES, NO_NAME, TERMS, badge, byId, figure, make, note, totalOf, unitOf */
/* exported detailsOf, fillHeader, fillHeadline */

/** @type {(id: string, headings: string[], rows: (Node | string)[][]) => HTMLElement} */
function smallTable(id, headings, rows) {
  /** @type {(tag: string, row: (Node | string)[]) => HTMLElement[]} */
  const cells = (tag, row) => row.map((cell, i) =>
    make(tag, { className: i > 0 ? 'number' : '', title: typeof cell === 'string' ? TERMS[cell] ?? '' : '' }, cell));
  return make('table', { id }, make('tr', {}, ...cells('th', headings)), ...rows.map((row) => make('tr', {}, ...cells('td', row))));
}

/** A takeoff knows the size and the area of each opening too. */
function featureTable(/** @type {Row[]} */ features) {
  const sized = features.some(({ base }) => base);
  const sizeOf = (/** @type {Row} */ { Width, Height, Area } = {}) =>
    [Width == null || Height == null ? '–' : `${figure(Width, 2)} × ${figure(Height, 2)}`, figure(Area)];
  return smallTable('features', ['Feature', ...sized ? ['Size m', 'Area m²'] : [], 'Takes m³', 'Outcome'], features.map((one) =>
    [`#${one.id} ${one.name || one.class}`, ...sized ? sizeOf(one.base) : [], figure(one.volume, 4), badge(one.outcome)]));
}

/** @type {(element: Row, severalModels: boolean) => (Node | string)[]} */
function detailsOf(element, severalModels) {
  const { features, base, materials, junctions } = element;
  const line = (/** @type {unknown[]} */ ...words) => make('p', { className: 'faint' }, words.filter(Boolean).join(' · '));
  return [
    make('h2', {}, element.label, ' ', badge(element.status)),
    line(element.class, `#${element.id}`, element.global_id, severalModels && element.file),
    line(element.storey, element.type, element.material),
    element.status === 'ok' ? '' : make('p', { id: 'meaning' }, TERMS[element.status]),
    ...element.notes.map(note),
    ...element.findings.map((/** @type {Row} */ { id, message }) => note(`#${id}: ${message}`)),
    make('div', { className: 'columns' },
      smallTable('quantities', ['', 'Gross', 'Net'], [
        ['Volume m³', figure(element.GrossVolume, 4), figure(element.NetVolume, 4)],
        ['Surface m²', figure(element.GrossSurfaceArea, 4), figure(element.NetSurfaceArea, 4)],
        ['Genus', figure(element.SurfaceGenusBeforeFeatures, 0), figure(element.SurfaceGenusAfterFeatures, 0)],
      ]),
      features.length === 0 ? '' : featureTable(features),
      base == null ? '' : smallTable('base', ['Base quantity', ''],
        Object.entries(base).map(([key, value]) => [`${key} ${unitOf(key)}`, figure(value)])),
      !materials?.length ? '' : smallTable('materials', ['Material', 'Net m³', 'Net kg'], materials.map((/** @type {Row} */ one) =>
        [one.air_gap ? 'Air gap' : one.name || NO_NAME, figure(one.NetVolume, 4), figure(one.NetWeight, 1)])),
      junctions == null ? '' : smallTable('junctions', ['Own body', ''],
        JUNCTION_MEASURES.map(({ key, title }) => [title, figure(junctions[key])])),
      junctions == null ? '' : smallTable('neighbours', ['Neighbour', 'Overlap m³', 'Contact m²'],
        junctions.neighbours.map((/** @type {Row} */ { id, overlap, contact }) =>
          [`#${id} ${element.names.get(id)}`, figure(overlap), figure(contact)]))),
  ];
}

/** @param {Row} results */
function fillHeader({ generator, options, models }) {
  const name = (/** @type {Row} */ { file }) => file.split('/').pop();
  const title = models.length > 3 ? `${models.length} models` : models.map(name).join(', ');
  document.title = `${title} – netbody`;
  byId('title').textContent = title;
  /** @type {Row[]} */
  const read = models.filter((/** @type {Row} */ { error }) => !error);
  byId('subtitle').textContent = [
    ...new Set(read.map(({ schema }) => schema)),
    ...new Set(read.map(({ tolerance }) => `tolerance ${+(1000 * tolerance).toPrecision(3)} mm`)),
    options.min_void > 0 && `voids below ${options.min_void} m³ not deducted`,
    options.min_opening_area != null && `by rule, openings up to ${options.min_opening_area} m² are not deducted`,
    options.fuse_items && 'items fused',
    read.length > 0 && read.every(({ findings }) => findings?.length === 0) && 'checked, with no finding',
    generator,
  ].filter(Boolean).join(' · ');

  const notes = models.flatMap((/** @type {Row} */ model) => [
    ...model.notes ?? [model.error],
    ...model.materials_without_density?.length ? [`no density for ${model.materials_without_density.join('; ')}`] : [],
  ].map((text) => note(`${name(model)}: ${text}`)));
  // A model that could not be read must be seen at once. Other notes wait to be opened.
  Object.assign(byId('notes'), { hidden: notes.length === 0, open: read.length < models.length });
  byId('notes').append(make('summary', {}, `${notes.length} ${notes.length === 1 ? 'note' : 'notes'} on the model`), ...notes);
}

/** @type {(matches: Row[], all: Row[]) => void} */
function fillHeadline(matches, all) {
  const total = totalOf('', matches);
  const volume = (/** @type {string} */ key) =>
    make('dd', { title: total.blanks[key] ? TERMS['*'] : '' }, `${total.blanks[key] ? '*' : ''}${figure(total[key], 2)} m³`);
  /** @type {[string, HTMLElement][]} */
  const terms = [
    ['Elements', make('dd', {}, figure(matches.length, 0), matches.length < all.length ? ` of ${figure(all.length, 0)}` : '')],
    ['Need attention', make('dd', {}, figure(matches.filter(({ attention }) => attention).length, 0))],
    ['Gross volume', volume('GrossVolume')],
    ['Deducted', volume('deducted')],
    ['Net volume', volume('NetVolume')],
  ];
  byId('headline').replaceChildren(...terms.map(([term, value]) => make('div', {}, make('dt', {}, term), value)));
}
