// @ts-check
// What the report adds for junctions.
/* exported JUNCTION_MEASURES, junctionTotal */

/** @type {Column[]} */
const JUNCTION_MEASURES = [
  { key: 'OwnVolume', title: 'Own m³', width: 80, decimals: 3 },
  { key: 'ContactArea', title: 'Contact m²', width: 96, decimals: 2, minor: true },
  { key: 'FreeSideArea', title: 'Free side m²', width: 104, decimals: 2 },
  { key: 'FreeSoffitArea', title: 'Free soffit m²', width: 112, decimals: 2 },
  { key: 'FreeTopArea', title: 'Free top m²', width: 100, decimals: 2, minor: true },
];

/** @type {(label: string, elements: Row[]) => Row} */
function junctionTotal(label, elements) {
  /** @type {Row} */
  const total = { label, blanks: {} };
  for (const { key } of JUNCTION_MEASURES) {
    const known = elements.flatMap(({ junctions }) => junctions?.[key] ?? []);
    total[key] = known.length > 0 ? known.reduce((sum, value) => sum + value) : null;
    total.blanks[key] = elements.length - known.length;
  }
  return total;
}
