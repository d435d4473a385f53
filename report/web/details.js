// The tables at the foot of the page. Other plans of the same network add their own columns.

/** @typedef {(change: Partial<View>) => void} Go */

/** @param {Plan} plan */
function rivalsOf(plan) {
  /** @type {(one: Plan) => string} */
  const network = one => JSON.stringify([one.nodes.map(node => node.name), one.spans.map(span => [span.a, span.b])]);
  return plans.filter(other => other !== plan && network(other) === network(plan));
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<Destination>[]}
 */
function destinationColumns(plan, go) {
  /** @type {(part: Destination) => string} */
  const name = part => plan.nodes[part.node].name;
  return [
    {title: 'Destination', value: name,
      show: part => button(name(part), () => go({destination: plan.destinations.indexOf(part)}), {class: 'link'})},
    {title: 'Groups', value: part => part.groups.length},
    {title: 'Cost', value: part => part.cost},
    ...rivalsOf(plan).filter(other => !other.has_cycles).map(other => {
      const costs = new Map(other.destinations.map(part => [part.node, part.cost]));
      return {title: `Cost in ${other.label}`, value: (/** @type {Destination} */ part) => Number(costs.get(part.node))};
    }),
    {title: 'Spare', value: part => above(part.cost, part.working), format: percent},
    {title: 'Saving', value: part => -above(part.cost, part.pairs), format: percent},
    {title: 'Gap', value: part => above(part.cost, part.bound), format: share => percent(share, 3)},
    {title: 'Proved', value: part => (part.bound >= part.cost ? 'optimal' : part.proved ? 'LP' : 'bound only') +
      (part.cap > 0 ? `, for groups of up to ${part.cap}` : '')},
  ];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function spanColumns(plan, go) {
  return [
    {title: 'Span', value: span => span},
    ...plan.spans.some(span => span.name) ? [{title: 'Name', value: (/** @type {number} */ span) => plan.spans[span].name}] : [],
    {title: 'Ends', value: span => spanName(plan, span), show: span => button(spanName(plan, span), () => go({cut: [span]}), {class: 'link'})},
    {title: 'Length', value: span => plan.spans[span].length},
    {title: 'Units out', value: span => plan.spans[span].loads[0]},
    {title: 'Units back', value: span => plan.spans[span].loads[1]},
    {title: 'Both ways', value: span => loadOf(plan.spans[span])},
    ...rivalsOf(plan).map(other => ({title: `In ${other.label}`, value: (/** @type {number} */ span) => loadOf(other.spans[span])})),
    {title: 'A cut loses', value: span => plan.spans[span].bridge ? loadOf(plan.spans[span]) : 0},
    {title: 'Kind', value: span => plan.spans[span].bridge ? 'bridge' : 'protected'},
  ];
}

/** @type {Column<NetworkNode>[]} */
const NODE_COLUMNS = [
  {title: 'Node', value: node => node.name},
  {title: 'Buffer, MB', value: node => node.buffer / 1e6},
  {title: 'Own units, lost with it', value: node => node.own},
  {title: 'Other units lost with it', value: node => node.transit},
];

/**
 * @param {Plan} plan
 * @returns {Column<Demand>[]}
 */
function demandColumns(plan) {
  return [
    {title: 'Source', value: ([source]) => plan.nodes[source].name},
    {title: 'Destination', value: ([, to]) => plan.nodes[to].name},
    {title: 'Units', value: ([, , units]) => units},
    {title: 'Delay, ms', value: ([, , , delay]) => delay, format: ms => ms.toFixed(2)},
    {title: 'Differential, ms', value: ([, , , , differential]) => differential, format: ms => ms.toFixed(2)},
    {title: 'Availability', value: ([, , , , , down]) => 1 - down, format: share => percent(share, 5)},
    {title: 'Minutes down a year', value: ([, , , , , down]) => down * MINUTES_IN_YEAR},
  ];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 */
function showDetails(plan, go) {
  const host = byId('details');
  const filter = /** @type {HTMLInputElement} */ (byId('filter'));
  const spans = [...plan.spans.keys()];
  const bridges = spans.filter(span => plan.spans[span].bridge);
  /** @type {[string, number, () => {filter: (text: string) => void}][]} */
  const tables = [
    ['Destinations', plan.destinations.length, () => new SortedTable(host, destinationColumns(plan, go), plan.destinations)],
    ['Spans', spans.length, () => new SortedTable(host, spanColumns(plan, go), spans)],
    ['Bridges', bridges.length, () => new SortedTable(host, spanColumns(plan, go), bridges)],
    ['Nodes', plan.nodes.length, () => new SortedTable(host, NODE_COLUMNS, plan.nodes)],
    ['Demands', plan.demands.length, () => new SortedTable(host, demandColumns(plan), plan.demands)],
  ];
  const open = byId('tabs').querySelector('[aria-pressed="true"]');
  const tabs = tables.filter(([, rows]) => rows > 0).map(([title, , make]) => {
    const tab = button(title, () => {
      for (const other of tabs) other.setAttribute('aria-pressed', String(other === tab));
      const table = make();
      filter.oninput = () => table.filter(filter.value);
      if (filter.value) table.filter(filter.value);
    });
    return tab;
  });
  byId('tabs').replaceChildren(...tabs);
  host.replaceChildren();
  const first = tabs.find(tab => open && tab.textContent === open.textContent) || tabs[0];
  if (first) first.click();
}
