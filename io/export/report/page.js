// Ties the filters, the table, the details and the 3D view together. All of them show the same elements.
/* global Table, Viewer, byId, collator, contentOf, detailsOf, fillHeader, fillHeadline, filtered, listElements, make, tabsOf */

const FILTERS = { search: 'search', class: 'filter-class', storey: 'filter-storey', kind: 'filter-kind' };
const FIRST_ORDERS = { findings: 'id', terms: '' };
const IDENTIFIERS = [{ key: 'id', title: 'Id' }, { key: 'global_id', title: 'GlobalId' }];

class Report {
  constructor(data) {
    this.results = data.results;
    this.elements = listElements(data);
    Object.assign(this, { tab: 'elements', selected: null, form: 'net', cutters: false, isolate: false, fade: false });
    this.orders = Object.fromEntries(tabsOf(this.results).map((tab) => [tab, { key: FIRST_ORDERS[tab] ?? 'label', sign: 1 }]));
    // What needs attention comes first, and then what loses most.
    this.orders.elements = this.elements.some(({ attention }) => attention) ? { key: 'severity', sign: 1 } : { key: 'deducted', sign: -1 };
    fillHeader(this.results);
    this.table = new Table(byId('scroller'), (row) => this.openRow(row), (row) => this.tab === 'elements' && this.select(row));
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
      byId(FILTERS[key]).append(...values.map((value) => new Option(value, value)));
    }
    // After Back the filters come from the history. The browser's own way would restore them behind the table's back.
    for (const [key, id] of Object.entries(FILTERS)) {
      byId(id).value = history.state?.filters[key] ?? '';
      byId(id).addEventListener(key === 'search' ? 'input' : 'change', () => this.filter());
    }
    if (history.state?.tab in this.orders) this.tab = history.state.tab;
    for (const button of byId('tabs').children) {
      button.hidden = !(button.dataset.tab in this.orders);
      button.onclick = () => this.openTab(button.dataset.tab);
    }
    byId('export').onclick = () => this.exportRows();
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
    on('fade', () => { this.fade = !this.fade; });
    on('isolate', () => {
      this.isolate = !this.isolate;
      this.viewer.frame(this.shown());
    });
    // An element may stand behind others, so framing it fades them.
    on('fit', () => {
      this.fade = this.selected !== null;
      this.frame();
    });
    byId('section').oninput = () => this.viewer.cutAt(byId('section').valueAsNumber);
  }

  selection() { return this.selected === null ? [] : [this.selected.index]; }

  shown() { return this.isolate && this.selected !== null ? this.selection() : this.matches.map(({ index }) => index); }

  frame() { this.viewer?.frame(this.selected === null ? this.shown() : this.selection()); }

  filter() {
    this.filters = Object.fromEntries(Object.entries(FILTERS).map(([key, id]) => [key, byId(id).value]));
    this.matches = filtered(this.elements, this.filters);
    if (!this.matches.includes(this.selected)) this.select(null);
    fillHeadline(this.matches, this.elements);
    this.openTab(this.tab);
    this.showBodies();
  }

  openTab(tab) {
    this.tab = tab;
    history.replaceState({ filters: this.filters, tab }, '');
    for (const button of byId('tabs').children) button.ariaSelected = String(button.dataset.tab === tab);
    const content = contentOf(tab, this.results, this.matches, this.matches.length < this.elements.length);
    this.table.fill({ ...content, order: this.orders[tab] });
    this.table.select(this.selected);
  }

  /** An element or a finding selects its element, and a total by class or by storey lists its elements. */
  openRow(row) {
    if (this.tab === 'elements') return this.select(row);
    if (this.tab === 'findings') {
      this.select(row.element ?? null);
      return this.table.select(row);
    }
    const key = { class: 'class', junctions: 'class', storey: 'storey' }[this.tab];
    if (!key) return;
    byId(FILTERS[key]).value = row.label;
    this.tab = 'elements';
    this.filter();
  }

  exportRows() {
    const href = URL.createObjectURL(new Blob([this.table.csv(this.tab === 'elements' ? IDENTIFIERS : [])], { type: 'text/csv' }));
    make('a', { href, download: `${byId('title').textContent.replace(/\.[^.]*$/, '')}-${this.tab}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);  // The browser reads it after the click.
  }

  pick(index) {
    if (index !== null && this.tab !== 'elements') this.openTab('elements');
    this.select(this.elements[index] ?? null);
  }

  select(element) {
    const wasFaded = this.fade && this.selected !== null;
    this.selected = element;
    byId('details').hidden = element === null;
    if (element !== null) byId('details').replaceChildren(...detailsOf(element, this.results.models.length > 1));
    this.table.select(element);
    this.viewer?.highlight(this.selection());
    if (wasFaded && element === null) this.fade = false;
    if (this.isolate || wasFaded !== this.fade) this.showBodies();
    if (this.isolate) this.frame();
  }

  showBodies() {
    const { form, cutters, isolate, fade } = this;
    const pressed = { 'show-net': form === 'net', 'show-gross': form === 'gross', 'show-cutters': cutters, isolate, fade };
    for (const [id, state] of Object.entries(pressed)) byId(id).ariaPressed = String(state);
    this.viewer?.show(this.shown(), { form, cutters, fade });
    this.viewer?.highlight(this.selection());
  }
}

new Report(JSON.parse(byId('data').textContent));
