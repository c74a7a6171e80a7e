// @ts-check
// What the report adds for a takeoff: totals by material and by type, and the rows of an element's details.
/* exported billedAreaOf, takeoffColumns, takeoffTotals, unitOf */

/**
 * @typedef {'GrossVolume' | 'NetVolume' | 'NetArea' | 'NetWeight' | 'Length' | 'AreaByRule'} Measure
 * @typedef {Partial<Record<Measure, number | null>>} Measures
 * @typedef {Measures & { name: string, air_gap: boolean }} Layer
 * @typedef {{ class: string, type: string, base: Record<string, number>, materials: Layer[], of_parts?: boolean }} Billed
 * @typedef {Measures & { name: string, element: Billed }} Term
 * @typedef {Measures & { label: string, elements: number, blanks: Measures }} Total
 */

const NO_NAME = '(none)';

/** @type {(Column & { key: Measure })[]} */
const TAKEOFF_MEASURES = [
  { key: 'GrossVolume', title: 'Gross m³', width: 78, decimals: 3, minor: true },
  { key: 'NetVolume', title: 'Net m³', width: 72, decimals: 3 },
  { key: 'NetArea', title: 'Billed m²', width: 92, decimals: 2 },
  { key: 'NetWeight', title: 'Net kg', width: 84, decimals: 0, minor: true },
  { key: 'Length', title: 'Length m', width: 84, decimals: 2, minor: true },
  { key: 'AreaByRule', title: 'By rule m²', width: 92, decimals: 2, minor: true },
];

/**
 * The last two measures belong to whole elements, so only the totals by type have them.
 * @type {(by: string, options: Row) => Column[]}
 */
const takeoffColumns = (by, options) => [
  { key: 'label', title: by === 'type' ? 'Type' : 'Material' },
  { key: 'elements', title: 'Count', width: 66, decimals: 0 },
  ...TAKEOFF_MEASURES.slice(0, by !== 'type' ? -2 : options.min_opening_area == null ? -1 : undefined),
];

/** @param {Record<string, number>} base */
const billedAreaOf = (base) => base.NetSideArea ?? base.NetArea ?? base.Area ?? base.NetFloorArea;

/**
 * What an element adds to the totals by material or by type: one term, or one for each of its materials.
 * @param {Billed} element
 * @param {string} by
 * @returns {Term[]}
 */
function termsOf(element, by) {
  const { base, materials, type } = element;
  const area = billedAreaOf(base);
  // The longer side of a slab is nothing to bill.
  const Length = element.class.startsWith('IfcSlab') ? null : base.Length;
  const whole = { ...base, element, name: '', NetArea: area, Length, AreaByRule: base.SideAreaByRule ?? base.AreaByRule };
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
    const wanted = terms.filter(({ element }) => !element.of_parts || !/Volume|Weight/.test(key));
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
  // A wall has its side once, however many layers have it too.
  const total = takeoffTotal('Total', terms);
  const whole = takeoffTotal('', [...new Set(terms.map(({ element }) => element))].flatMap((element) => termsOf(element, 'type')));
  total.NetArea = whole.NetArea;
  total.blanks.NetArea = whole.blanks.NetArea;
  return { rows: [...groups].map(([name, members]) => takeoffTotal(name || NO_NAME, members)), total };
}

/** @param {string} quantity */
function unitOf(quantity) {
  if (quantity === 'Count') return 'pcs';
  if (quantity.endsWith('Weight')) return 'kg';
  if (quantity.endsWith('Volume')) return 'm³';
  return quantity.includes('Area') ? 'm²' : 'm';
}
