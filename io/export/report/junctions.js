// @ts-check
// What the report adds for junctions: their totals by class.
/* exported JUNCTION_MEASURES, junctionTotals */

/**
 * @typedef {'OwnVolume' | 'ContactArea' | 'FreeSideArea' | 'FreeSoffitArea' | 'FreeTopArea'} JunctionKey
 * @typedef {Partial<Record<JunctionKey, number | null>>} JunctionValues
 * @typedef {{ class: string, of_parts?: boolean, junctions: JunctionValues | null }} Joined
 */

/** @type {{ key: JunctionKey, title: string, width: number, decimals: number }[]} */
const JUNCTION_MEASURES = [
  { key: 'OwnVolume', title: 'Own m³', width: 80, decimals: 3 },
  { key: 'ContactArea', title: 'Contact m²', width: 96, decimals: 2 },
  { key: 'FreeSideArea', title: 'Free side m²', width: 104, decimals: 2 },
  { key: 'FreeSoffitArea', title: 'Free soffit m²', width: 112, decimals: 2 },
  { key: 'FreeTopArea', title: 'Free top m²', width: 100, decimals: 2 },
];

/**
 * @param {string} label
 * @param {Joined[]} elements
 */
function junctionTotal(label, elements) {
  /** @type {JunctionValues & { label: string, blanks: JunctionValues }} */
  const total = { label, blanks: {} };
  for (const { key } of JUNCTION_MEASURES) {
    const known = elements.flatMap(({ junctions }) => junctions?.[key] ?? []);
    total[key] = known.length > 0 ? known.reduce((sum, value) => sum + value) : null;
    total.blanks[key] = elements.length - known.length;
  }
  return total;
}

/**
 * A row for each class, and the total of all that is material.
 * @param {Joined[]} elements
 */
function junctionTotals(elements) {
  const counted = elements.filter((element) => element.class !== 'IfcVirtualElement' && !element.of_parts);
  return {
    rows: [...new Set(counted.map((element) => element.class))]
      .map((name) => junctionTotal(name, counted.filter((element) => element.class === name))),
    total: junctionTotal('Total of material', counted.filter((element) => element.class !== 'IfcSpace')),
  };
}
