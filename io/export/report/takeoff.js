// @ts-check
// What the report adds for a takeoff: totals by material and by type, and the rows of an element's details.
/* exported TAKEOFF_TABS, takeoffColumns, takeoffTotals, unitOf */

/**
 * @typedef {'GrossVolume' | 'NetVolume' | 'NetArea' | 'NetWeight'} Measure
 * @typedef {Partial<Record<Measure, number | null>>} Measures
 * @typedef {Measures & { name: string, air_gap: boolean }} Layer
 * @typedef {{ class: string, type: string, base: Record<string, number>, materials: Layer[], of_parts?: boolean }} Billed
 * @typedef {Measures & { name: string, element: Billed }} Term
 * @typedef {Measures & { label: string, elements: number, blanks: Measures }} Total
 */

const TAKEOFF_TABS = ['material', 'type'];
const NO_NAME = '(none)';

/** @type {{ key: Measure, title: string, width: number, decimals: number }[]} */
const TAKEOFF_MEASURES = [
  { key: 'GrossVolume', title: 'Gross m³', width: 86, decimals: 3 },
  { key: 'NetVolume', title: 'Net m³', width: 80, decimals: 3 },
  { key: 'NetArea', title: 'Net side m²', width: 100, decimals: 2 },
  { key: 'NetWeight', title: 'Net kg', width: 112, decimals: 0 },
];

/** @param {string} title */
const takeoffColumns = (title) => [
  { key: 'label', title },
  { key: 'elements', title: 'Count', width: 72, decimals: 0 },
  ...TAKEOFF_MEASURES,
];

/**
 * What an element adds to the totals by material or by type: one term, or one for each of its materials.
 * @param {Billed} element
 * @param {string} by
 * @returns {Term[]}
 */
function termsOf(element, by) {
  const { base, materials, type } = element;
  const area = base.NetSideArea ?? base.NetArea ?? base.Area ?? base.NetFloorArea;
  const whole = { ...base, element, name: '', NetArea: area };
  if (by === 'type') return [{ ...whole, name: `${element.class.replace(/^Ifc/, '')}: ${type || NO_NAME}` }];
  if (element.of_parts || element.class === 'IfcSpace') return [];
  if (materials.length === 0) return [whole];
  return materials.filter((one) => !one.air_gap)
    .map((one) => ({ ...one, element, NetArea: one.NetArea ?? (materials.length === 1 ? area : null) }));
}

/**
 * @param {string} label
 * @param {Term[]} terms
 */
function takeoffTotal(label, terms) {
  /** @type {Total} */
  const total = { label, elements: new Set(terms.map(({ element }) => element)).size, blanks: {} };
  for (const { key } of TAKEOFF_MEASURES) {
    const known = terms.filter((term) => term[key] != null);
    total[key] = known.length > 0 ? known.reduce((sum, term) => sum + (term[key] ?? 0), 0) : null;
    const wanted = terms.filter(({ element }) => key === 'NetArea' || !element.of_parts);
    total.blanks[key] = known.length > 0 ? wanted.filter((term) => term[key] == null).length : 0;
  }
  return total;
}

/**
 * The rows of one tab, and their total.
 * @param {string} by
 * @param {Billed[]} elements
 */
function takeoffTotals(by, elements) {
  const terms = elements.filter((element) => element.class !== 'IfcVirtualElement')
    .flatMap((element) => termsOf(element, by));
  const groups = new Map();
  for (const term of terms) {
    if (!groups.has(term.name)) groups.set(term.name, []);
    groups.get(term.name).push(term);
  }
  return {
    rows: [...groups].map(([name, members]) => takeoffTotal(name || NO_NAME, members)),
    total: takeoffTotal('Total', terms),
  };
}

/** @param {string} quantity */
function unitOf(quantity) {
  if (quantity === 'Count') return 'pcs';
  if (quantity.endsWith('Weight')) return 'kg';
  if (quantity.endsWith('Volume')) return 'm³';
  return quantity.includes('Area') ? 'm²' : 'm';
}
