// @ts-check
// What each tab of the table shows of the elements that match the filters.
/* global JUNCTION_MEASURES, TERMS, badge, classesOf, figure, junctionTotal, takeoffColumns, takeoffTotals, totalOf, totalsBy */
/* exported contentOf, tabsOf */

/** @type {(options: Row) => Column[]} */
const measuresOf = ({ takeoff }) => [
  { key: 'GrossVolume', title: 'Gross m³', width: 78, decimals: 3, minor: true },
  { key: 'deducted', title: 'Deducted m³', width: 116, decimals: 3 },
  { key: 'NetVolume', title: 'Net m³', width: 72, decimals: 3 },
  takeoff ? { key: 'billed', title: 'Billed m²', width: 92, decimals: 2, minor: true }
    : { key: 'NetSurfaceArea', title: 'Surface m²', width: 104, decimals: 2, minor: true },
];

/** @type {Column[]} */
const NAMES = [
  { key: 'label', title: 'Name' },
  { key: 'class', title: 'Class', width: 84, minor: true, show: (row) => row.class?.replace(/^Ifc/, '') },
  { key: 'storey', title: 'Storey', width: 98, minor: true },
  { key: 'severity', title: 'Status', width: 76, saved: 'verdict', show: (row) => row.verdict && badge(row.verdict) },
];

/** @type {(title: string) => Column[]} */
const countsBy = (title) => [
  { key: 'label', title },
  { key: 'elements', title: 'Count', width: 66, decimals: 0 },
  { key: 'voided', title: 'Voided', width: 70, decimals: 0, minor: true },
];

/** The tabs that these results have. */
const tabsOf = (/** @type {Row} */ { options, models }) => [
  'elements', 'class', 'storey',
  ...options.takeoff ? ['material', 'type'] : [],
  ...options.junctions ? ['junctions'] : [],
  ...models.some((/** @type {Row} */ model) => model.findings) ? ['findings'] : [],
  'terms',
];

/**
 * A finding on something that has no row shows only while nothing is filtered out.
 * @type {(models: Row[], matches: Row[], isFiltered: boolean) => Omit<Content, 'order'>}
 */
function findingsOf(models, matches, isFiltered) {
  const all = models.flatMap((model) => model.findings ?? []);
  const shown = new Set(matches.flatMap(({ findings }) => findings));
  return {
    columns: [{ key: 'label', title: 'Element', width: 150 }, { key: 'global_id', title: 'GlobalId', width: 190, minor: true },
      { key: 'message', title: 'Finding' }],
    rows: all.filter((finding) => !isFiltered || shown.has(finding))
      .map((finding) => ({ ...finding, label: finding.element?.label ?? `#${finding.id}` })),
    wraps: true,
    ifEmpty: all.length === 0 ? 'The check ran, and found nothing.' : undefined,
  };
}

/** @type {(tab: string, results: Row, matches: Row[], isFiltered: boolean) => Omit<Content, 'order'>} */
function contentOf(tab, { options, models }, matches, isFiltered) {
  switch (tab) {
    case 'elements':
      // Whatever the table is sorted by, those that lose more come first among equals.
      return {
        columns: [...NAMES, ...measuresOf(options)],
        rows: [...matches].sort((a, b) => (b.deducted ?? 0) - (a.deducted ?? 0)),
        total: totalOf(`Total of ${figure(matches.length, 0)}`, matches),
      };
    case 'class':
    case 'storey':
      return {
        columns: [...countsBy(tab === 'class' ? 'Class' : 'Storey'), ...measuresOf(options)],
        rows: totalsBy(tab === 'class' ? classesOf(matches) : (element) => element.storey, matches),
        total: totalOf('Total', matches),
      };
    case 'material':
    case 'type':
      return { columns: takeoffColumns(tab, options), ...takeoffTotals(tab, /** @type {Billed[]} */ (matches)) };
    case 'junctions': {
      const counted = matches.filter((element) => element.class !== 'IfcVirtualElement' && !element.of_parts);
      return {
        columns: [{ key: 'label', title: 'Class' }, ...JUNCTION_MEASURES],
        rows: totalsBy(classesOf(counted), counted, junctionTotal),
        total: junctionTotal('Total of material', counted.filter((element) => element.class !== 'IfcSpace')),
      };
    }
    case 'findings':
      return findingsOf(models, matches, isFiltered);
    default:
      return {
        columns: [{ key: 'term', title: 'Term', width: 130 }, { key: 'meaning', title: 'Meaning' }],
        rows: Object.entries(TERMS).map(([term, meaning]) => ({ term, meaning })),
        wraps: true,
      };
  }
}
