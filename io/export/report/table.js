// @ts-check
// The sortable table. It builds only the rows in sight, so that its length does not matter.
/* global TERMS, collator, figure, make */
/* exported Table */

/**
 * @typedef {object} Column
 * @property {string} key Of the value that it sorts by.
 * @property {string} title
 * @property {number} [width] Pixels. The others share what is left.
 * @property {number} [decimals] Set if it has numbers.
 * @property {(row: Row) => Node | string} [show]
 * @property {string} [saved] Of the value that is exported, if that is another.
 * @property {boolean} [minor] Whether a narrow screen does without it.
 */
/**
 * @typedef {object} Content
 * @property {Column[]} columns
 * @property {Row[]} rows In the order that equal ones keep.
 * @property {{ key: string, sign: number }} order A click on a heading changes it in place.
 * @property {Row} [total]
 * @property {boolean} [wraps] Whether its cells wrap. All its rows are then built.
 * @property {string} [ifEmpty]
 */

const ROW_HEIGHT = 27;
const DIGIT_WIDTH = 8;
const BATCH = 40;  // Rows are built this many at a time.

/** As the command's CSV has it: text that a spreadsheet would take for a formula gets a leading apostrophe. */
const csvCell = (/** @type {unknown} */ value) =>
  typeof value === 'string' ? `"${value.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"` : value ?? '';

class Table {
  /**
   * @param {HTMLElement} scroller
   * @param {(row: Row) => void} onOpen For a click on a row, or Enter.
   * @param {(row: Row) => void} onMove For an arrow key.
   */
  constructor(scroller, onOpen, onMove) {
    this.scroller = scroller;
    this.node = /** @type {HTMLTableElement} */ (scroller.firstElementChild);
    this.onOpen = onOpen;
    /** @type {Content} */
    this.content = { columns: [], rows: [], order: { key: '', sign: 1 } };
    /** @type {Row[]} */
    this.rows = [];
    /** @type {Row | null} */
    this.selected = null;
    this.first = 0;
    this.node.style.setProperty('--row', `${ROW_HEIGHT}px`);
    scroller.addEventListener('scroll', () => this.first === this.firstRow() || this.draw());
    window.addEventListener('resize', () => this.draw());
    scroller.addEventListener('keydown', (event) => {
      if (event.target !== scroller) return;
      if (event.key === 'Enter' && this.selected && this.position() >= 0) return onOpen(this.selected);
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity }[event.key];
      const row = step && this.rows[Math.max(0, Math.min(this.rows.length - 1, this.position() + step))];
      if (!row) return;
      event.preventDefault();
      this.select(row);
      onMove(row);
    });
  }

  /** @param {Content} content */
  fill(content) {
    const { columns, rows, order: { key, sign }, total, wraps } = this.content = content;
    /** @type {(a: any, b: any) => number} */
    const compare = (a, b) => (typeof a === 'string' ? collator.compare(a, b) : a - b);
    this.rows = [...rows].sort((a, b) => Number(a[key] == null) - Number(b[key] == null) || sign * compare(a[key], b[key]));
    const totals = total ? this.cells(total) : [];
    this.node.classList.toggle('wraps', !!wraps);
    this.node.tHead?.replaceChildren(make('tr', {}, ...columns.map((column, i) => this.heading(column, totals[i]?.textContent ?? ''))));
    this.node.tFoot?.replaceChildren(make('tr', {}, ...totals));
    this.scroller.scrollTop = 0;
    this.draw();
  }

  /**
   * @param {Column} column
   * @param {string} total A column of numbers grows with its total, which is the longest of them.
   */
  heading(column, total) {
    const { order, columns } = this.content;
    const onclick = () => {
      Object.assign(order, { key: column.key, sign: column.key === order.key ? -order.sign : 'decimals' in column ? -1 : 1 });
      this.fill(this.content);
      this.node.tHead?.querySelectorAll('button')[columns.indexOf(column)].focus();
    };
    return make('th', {
      className: this.classOf(column),
      style: column.width ? `width: ${Math.max(column.width, 22 + DIGIT_WIDTH * total.length)}px` : '',
      ariaSort: column.key === order.key ? (order.sign > 0 ? 'ascending' : 'descending') : null,
    }, make('button', { onclick, title: TERMS[column.title] ?? '' }, column.title));
  }

  /** @param {Column} column */
  classOf({ decimals, minor }) { return `${decimals == null ? '' : 'number'} ${minor ? 'minor' : ''}`; }

  /** @param {Row} row */
  cells(row) {
    return this.content.columns.map((column) => {
      const { key, show, decimals } = column;
      const content = (show ? show(row) : decimals == null ? row[key] : figure(row[key], decimals)) ?? '';
      const blanks = row.blanks?.[key];
      const title = blanks ? `Leaves out ${blanks} with no trusted value, or none at all` : typeof content === 'string' ? content : '';
      return make('td', { className: this.classOf(column), title }, blanks ? '*' : '', content);
    });
  }

  firstRow() { return this.content.wraps ? 0 : BATCH * Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT / BATCH) - 1); }

  draw() {
    const { wraps, columns, ifEmpty = 'Nothing matches the filters.' } = this.content;
    const first = this.first = this.firstRow();
    const rows = wraps ? this.rows : this.rows.slice(first, first + Math.ceil(window.innerHeight / ROW_HEIGHT) + 3 * BATCH);
    const spacer = (/** @type {number} */ count) =>
      make('tr', { className: 'spacer' }, make('td', { style: `height: ${Math.max(0, count) * ROW_HEIGHT}px` }));
    const body = this.node.tBodies[0];
    body.replaceChildren(spacer(first));
    for (const row of rows) {
      const properties = { className: 'row', ariaSelected: String(row === this.selected), onclick: () => this.onOpen(row) };
      body.append(make('tr', properties, ...this.cells(row)));
    }
    body.append(rows.length > 0 ? spacer(this.rows.length - first - rows.length)
      : make('tr', { className: 'empty' }, make('td', { colSpan: columns.length }, ifEmpty)));
  }

  position() { return this.selected ? this.rows.indexOf(this.selected) : -1; }

  /**
   * Marks a row and scrolls it into sight, between the heading and the total.
   * @param {Row | null} row
   */
  select(row) {
    this.selected = row;
    const top = this.position() * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.scroller;
    if (top >= 0 && !this.content.wraps) this.scroller.scrollTop = Math.min(top, Math.max(scrollTop, top + 3 * ROW_HEIGHT - clientHeight));
    this.draw();
    if (this.content.wraps) this.node.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  /**
   * The rows in their present order, with all digits.
   * @param {Column[]} more Columns that go before the shown ones.
   */
  csv(more) {
    const columns = [...more, ...this.content.columns];
    const lines = [columns.map(({ title }) => title), ...this.rows.map((row) => columns.map(({ key, saved }) => row[saved ?? key]))];
    return `\uFEFF${lines.map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('')}`;
  }
}
