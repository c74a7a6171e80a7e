// @ts-check
// Makes the page's nodes. All text from the model reaches the page as text nodes, never as markup.
/* global TERMS */
/* exported badge, byId, collator, figure, make, note */

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement} */
function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const badge = (/** @type {string} */ word) => make('span', { className: `badge ${word}`, title: TERMS[word] ?? '' }, word);
const note = (/** @type {string} */ text) => make('p', { className: 'note' }, text);
const collator = new Intl.Collator('en', { numeric: true });

/** @type {(value: number | null | undefined, decimals?: number) => string} */
function figure(value, decimals = 3) {
  if (value == null) return '–';
  const digits = decimals > 0 && value > 0 && value < 0.001 ? 6 : decimals;
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}
