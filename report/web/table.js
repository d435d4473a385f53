// A table that sorts, and shows a page of its rows at a time.

const PAGE_ROWS = 25;
const COLLATOR = new Intl.Collator('en', {numeric: true});

/**
 * A value of NaN is left blank.
 * @template Row
 * @typedef {{title: string, value: (row: Row) => number | string, format?: (value: number) => string,
 *   show?: (row: Row) => Node | string}} Column
 */

/** @template Row */
class SortedTable {
  /**
   * @param {HTMLElement} host
   * @param {Column<Row>[]} columns
   * @param {Row[]} rows
   */
  constructor(host, columns, rows) {
    this.columns = columns;
    this.rows = rows.slice();
    this.page = 0;
    this.wanted = '';
    this.numeric = columns.map(column => rows.length > 0 && typeof column.value(rows[0]) === 'number');
    this.headers = columns.map((column, i) =>
      element('th', {scope: 'col', class: this.numeric[i] ? 'number' : ''}, [button(column.title, () => this.sortBy(i))]));
    this.body = element('tbody');
    this.range = element('span', {class: 'quiet', 'aria-live': 'polite'});
    this.pager = element('div', {class: 'pager'}, [button('Previous', () => this.turn(-1)), button('Next', () => this.turn(1)), this.range]);
    const table = element('table', {}, [element('thead', {}, [element('tr', {}, this.headers)]), this.body]);
    host.replaceChildren(element('div', {class: 'scroll'}, [table]), this.pager);
    this.draw();
  }

  /**
   * Numbers start with the largest, and names with the first.
   * @param {number} column
   */
  sortBy(column) {
    const before = this.headers[column].getAttribute('aria-sort');
    const falling = before ? before === 'ascending' : this.numeric[column];
    for (const header of this.headers) header.removeAttribute('aria-sort');
    this.headers[column].setAttribute('aria-sort', falling ? 'descending' : 'ascending');
    const keyed = this.rows.map(row => ({row, key: this.columns[column].value(row)}));
    keyed.sort(({key: a}, {key: b}) => (falling ? -1 : 1) *
      (typeof a === 'string' ? COLLATOR.compare(a, String(b)) : (a || 0) - (Number(b) || 0)));
    this.rows = keyed.map(({row}) => row);
    this.page = 0;
    this.draw();
  }

  /** @param {string} text */
  filter(text) {
    this.wanted = text.trim().toLowerCase();
    this.page = 0;
    this.draw();
  }

  /** @param {number} pages */
  turn(pages) {
    this.page += pages;
    this.draw();
  }

  draw() {
    const named = this.columns.filter((_, i) => !this.numeric[i]);
    const rows = !this.wanted ? this.rows :
      this.rows.filter(row => named.some(column => String(column.value(row)).toLowerCase().includes(this.wanted)));
    this.page = Math.max(0, Math.min(this.page, Math.ceil(rows.length / PAGE_ROWS) - 1));
    const first = this.page * PAGE_ROWS;
    const shown = rows.slice(first, first + PAGE_ROWS);
    this.body.replaceChildren(...shown.map(row => element('tr', {}, this.columns.map((column, i) => {
      const value = column.value(row);
      const text = typeof value === 'string' ? value : Number.isNaN(value) ? '' : (column.format || amount)(value);
      return element('td', {class: this.numeric[i] ? 'number' : ''}, [column.show ? column.show(row) : text]);
    }))));
    this.range.textContent = rows.length === 0 ? 'No rows' : `${amount(first + 1)} to ${amount(first + shown.length)} of ${amount(rows.length)}`;
    this.pager.hidden = rows.length > 0 && rows.length <= PAGE_ROWS;
  }
}
