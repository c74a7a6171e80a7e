// @ts-check
// The elements as the report's rows, which of them match the filters, and their totals.
/* global billedAreaOf */
/* exported classesOf, filtered, listElements, totalOf, totalsBy */

/**
 * @typedef {Record<string, any>} Row An element of the JSON, a finding or a total, with what the table derives.
 * @typedef {{ search: string, class: string, storey: string, kind: string }} Filters
 */

const SEVERITY = ['failed', 'partial', 'open', 'empty', 'repaired', 'ok'];
const NO_STOREY = '(no storey)';
const SUMMED = ['GrossVolume', 'deducted', 'NetVolume', 'NetSurfaceArea', 'billed'];

/**
 * The elements of all models, in the order of the bodies. Each finding learns its element.
 * @param {{ results: { models: Row[] }, supertypes: Record<string, string[]> }} data
 * @returns {Row[]}
 */
function listElements({ results, supertypes }) {
  const elements = results.models.flatMap((model) => {
    const findings = new Map();
    for (const finding of model.findings ?? []) findings.set(finding.id, [...findings.get(finding.id) ?? [], finding]);
    const names = new Map(model.elements.map((/** @type {Row} */ { id, name }) => [id, name]));
    return model.elements.map((/** @type {Row} */ element) => ({
      ...element,
      file: model.file,
      names,
      findings: [element, ...element.features].flatMap(({ id }) => findings.get(id) ?? []),
    }));
  });
  return elements.map((element, index) => {
    const { status, findings, GrossVolume: gross, NetVolume: net } = element;
    const label = element.name || `#${element.id}`;
    for (const finding of findings) finding.element ??= element;
    const attention = SEVERITY.indexOf(status) <= SEVERITY.indexOf('open') || findings.length > 0;
    return Object.assign(element, {
      index, attention, label,
      storey: element.storey || NO_STOREY,
      verdict: status === 'ok' && attention ? 'check' : status,
      severity: SEVERITY.indexOf(status) + (findings.length > 0 ? 0 : 0.5),
      classes: [element.class, ...supertypes[element.class]],
      count: element.features.length,
      // Twelve digits of each volume are given, so their difference ends in noise.
      deducted: gross == null || net == null ? null : Math.round(1e9 * (gross - net)) / 1e9,
      billed: element.base && billedAreaOf(element.base),
    });
  });
}

/**
 * The text must stand in one of the cells that the row shows, or be the number or the GlobalId of the element or of one
 * of its openings. Its type and its material count only after "type:" or "material:".
 * @type {(element: Row, search: string) => boolean}
 */
function isFound(element, search) {
  const [, field, text] = /^(?:(type|material):\s*)?(.*)$/is.exec(search) ?? [];
  const cells = field ? [element[field.toLowerCase()]] : [element.label, element.class, element.storey, element.verdict];
  return cells.some((cell) => cell.toLowerCase().includes(text.toLowerCase())) ||
    [element, ...element.features].some((one) => search === one.global_id || search === `#${one.id}`);
}

/** @type {(elements: Row[], filters: Filters) => Row[]} */
const filtered = (elements, { search, class: ifcClass, storey, kind }) => elements.filter((element) =>
  (!ifcClass || element.classes.includes(ifcClass)) && (!storey || element.storey === storey) &&
  (kind !== 'voided' || element.count > 0) && (kind !== 'attention' || element.attention) &&
  (!search.trim() || isFound(element, search.trim())));

/**
 * Sums over the elements, but for virtual ones. A whole whose parts have the volume adds only its billed area. `blanks`
 * counts, for each sum, the elements that it leaves out.
 * @type {(label: string, elements: Row[]) => Row}
 */
function totalOf(label, elements) {
  /** @type {Row} */
  const total = { label, elements: elements.length, voided: elements.filter(({ count }) => count > 0).length, blanks: {} };
  for (const key of SUMMED) {
    const terms = elements.filter((element) => element.class !== 'IfcVirtualElement' && (key === 'billed' || !element.of_parts));
    const known = terms.flatMap((element) => element[key] ?? []);
    total[key] = known.length > 0 ? known.reduce((sum, value) => sum + value) : null;
    total.blanks[key] = known.length > 0 || key !== 'billed' ? terms.length - known.length : 0;
  }
  return total;
}

/**
 * Gives the name of an element's group. A class takes its subtypes along, here as in the filter.
 * @type {(elements: Row[]) => (element: Row) => string}
 */
function classesOf(elements) {
  const present = new Set(elements.map((element) => element.class));
  return (element) => element.classes.filter((/** @type {string} */ name) => present.has(name)).at(-1);
}

/** @type {(groupOf: (element: Row) => string, elements: Row[], sum?: typeof totalOf) => Row[]} */
function totalsBy(groupOf, elements, sum = totalOf) {
  const groups = new Map();
  for (const element of elements) {
    const name = groupOf(element);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(element);
  }
  return [...groups].map(([label, members]) => sum(label, members));
}
