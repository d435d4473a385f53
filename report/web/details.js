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
 * @param {Plan} rival
 */
function rivalName(plan, rival) {
  return rival.label + (promiseKey(rival) === promiseKey(plan) ? '' : ` (protects ${protectionName(rival)})`);
}

/**
 * A column of names, each of which fails its row.
 * @template Row
 * @param {string} title
 * @param {(row: Row) => string} name
 * @param {(row: Row) => Failure} failure
 * @param {Go} go
 * @returns {Column<Row>}
 */
function failingColumn(title, name, failure, go) {
  return {title, value: name, show: row => button(name(row), () => go({failure: failure(row)}), {class: 'link'})};
}

/**
 * A column of the numbers of trees or routes, each of which shows its own.
 * @param {string} title
 * @param {Go} go
 * @returns {Column<number>}
 */
function structureColumn(title, go) {
  return {title, value: String, show: group => button(`${title} ${group}`, () => go({destination: -1, group}), {class: 'link'})};
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<Destination>[]}
 */
function destinationColumns(plan, go) {
  /** @type {(part: Destination) => string} */
  const name = part => plan.nodes[part.node].name;
  /** @type {Column<Destination>[]} */
  const own = [
    {title: 'Destination', value: name,
      show: part => button(name(part), () => go({destination: plan.destinations.indexOf(part)}), {class: 'link'})},
    {title: 'Groups', value: part => part.groups.length},
    {title: `Cost${plan.limits.coupled ? ' of its own units' : ''}, ${costUnit(plan.spans)}`, value: part => part.cost},
  ];
  // Beside trees or backups, the groups carry only some of a destination's traffic. Coupled, it has no saving of its own.
  return isShared(plan) || plan.limits.coupled ? own : [
    ...own,
    ...rivalsOf(plan).filter(other => other.layout === 'groups').map(other => {
      const costs = new Map(other.destinations.map(part => [part.node, part.cost]));
      return {title: `Cost in ${rivalName(plan, other)}, ${costUnit(other.spans)}`,
        value: (/** @type {Destination} */ part) => Number(costs.get(part.node))};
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
 * @returns {Column<number>[]}
 */
function capacityColumns({spans}) {
  return [
    {title: 'Capacity', value: span => spans[span].capacity ?? Infinity, format: units => units === Infinity ? 'no limit' : amount(units)},
    {title: 'Use', value: span => useOf(spans[span]) || 0, show: span => spans[span].capacity === undefined ? '' : percent(useOf(spans[span]))},
  ];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function spanColumns(plan, go) {
  /** @type {string[][]} */
  const risks = plan.spans.map(() => []);
  plan.risks.forEach(({spans}, risk) => new Set(spans).forEach(span => risks[span].push(riskName(plan, risk))));
  return [
    {title: 'Span', value: span => span},
    ...plan.spans.some(span => span.name) ? [{title: 'Name', value: (/** @type {number} */ span) => plan.spans[span].name}] : [],
    failingColumn('Ends', span => spanName(plan, span), span => failureOf('spans', span), go),
    {title: `Length, ${lengthUnit(plan.spans)}`, value: span => plan.spans[span].length},
    ...plan.spans.some(span => span.price !== undefined) ? [{title: 'Price', value: (/** @type {number} */ span) => priceOf(plan, [span])}] : [],
    {title: 'Units out', value: span => plan.spans[span].loads[0]},
    {title: 'Units back', value: span => plan.spans[span].loads[1]},
    {title: 'Both ways', value: span => loadOf(plan.spans[span])},
    ...plan.spans.some(span => span.capacity !== undefined) ? capacityColumns(plan) : [],
    ...isShared(plan) ? [{title: plan.layout === 'trees' ? 'Of which trees' : 'Of which spare',
      value: (/** @type {number} */ span) => spareOn(plan, 2 * span) + spareOn(plan, 2 * span + 1)}] : [],
    ...rivalsOf(plan).map(other => ({title: `In ${rivalName(plan, other)}`,
      value: (/** @type {number} */ span) => loadOf(other.spans[span])})),
    {title: 'A cut loses', value: span => plan.spans[span].bridge ? loadOf(plan.spans[span]) : 0},
    {title: 'Kind', value: span => plan.spans[span].bridge ? 'bridge' : 'protected'},
    ...plan.risks.length > 0 ? [{title: 'Risks', value: (/** @type {number} */ span) => risks[span].join(', '),
      show: (/** @type {number} */ span) => someOf(risks[span], String)}] : [],
  ];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function nodeColumns(plan, go) {
  return [
    failingColumn('Node', node => plan.nodes[node].name, node => failureOf('nodes', node), go),
    {title: 'Buffer, MB', value: node => plan.nodes[node].buffer / 1e6},
    {title: 'Own units, lost with it', value: node => plan.nodes[node].own},
    {title: 'Other units lost with it', value: node => plan.nodes[node].transit},
  ];
}

/**
 * A risk is tried only when its row is shown or sorted, since there may be very many.
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function riskColumns(plan, go) {
  /** @type {{own: number, exposed: number, lost: number, exact: boolean}[]} */
  const known = [];
  /** @param {number} risk */
  const tried = risk => {
    if (known[risk]) return known[risk];
    const failure = failureOf('risks', risk);
    const {own, exposed, connected} = splitDemands(plan, failure);
    const {units, exact} = lossOf(plan, connected, plan.protect.includes('risks') ? [] : hitsOf(plan, cutOf(plan, failure)));
    return known[risk] = {own: unitsOf(own), exposed: unitsOf(exposed), lost: units, exact};
  };
  /** @type {(risk: number) => string[]} */
  const members = risk =>
    [...plan.risks[risk].spans.map(span => spanName(plan, span)), ...plan.risks[risk].nodes.map(node => plan.nodes[node].name)];
  return [
    failingColumn('Risk', risk => riskName(plan, risk), risk => failureOf('risks', risk), go),
    {title: 'Spans and nodes', value: risk => members(risk).join(', '), show: risk => someOf(members(risk), String)},
    {title: 'Units of its own nodes', value: risk => tried(risk).own},
    {title: 'Exposed', value: risk => tried(risk).exposed},
    {title: 'Lost though connected', value: risk => plan.has_cycles ? NaN : tried(risk).lost,
      show: risk => plan.has_cycles ? 'unknown' : `${tried(risk).exact ? '' : 'up to '}${amount(tried(risk).lost)}`},
  ];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<Exposure>[]}
 */
function exposureColumns(plan, go) {
  /** @type {(row: Exposure) => Failure} */
  const failure = ({spans = [], risks = [], nodes = []}) => ({spans, risks, nodes});
  const total = unitsOf(plan.demands);
  return [
    failingColumn('Failure', row => failureName(plan, failure(row)), failure, go),
    {title: 'Units cut off', value: row => row.units},
    {title: 'Share of the traffic', value: row => row.units / total, format: exposedPercent},
  ];
}

/**
 * @param {Plan} plan
 * @returns {Column<Demand>[]}
 */
function demandColumns(plan) {
  const delays = new Map(plan.demands.map((demand, i) => [demand, plan.delays[i]]));
  return [
    {title: 'Source', value: ([source]) => plan.nodes[source].name},
    {title: 'Destination', value: ([, to]) => plan.nodes[to].name},
    {title: 'Units', value: ([, , units]) => units},
    {title: 'Delay, ms', value: ([, , , delay]) => delay, format: ms => ms.toFixed(2)},
    ...['With offsets, ms', '1+1, ms', 'Shortest path, ms'].map((title, i) => ({title,
      value: (/** @type {Demand} */ demand) => delays.get(demand)?.[i] ?? NaN, format: (/** @type {number} */ ms) => ms.toFixed(2)})),
    {title: 'Differential, ms', value: ([, , , , differential]) => differential, format: ms => ms.toFixed(2)},
    {title: 'Availability', value: ([, , , , , down]) => 1 - down, format: share => percent(share, 5)},
    {title: 'Minutes down a year', value: ([, , , , , down]) => down * MINUTES_IN_YEAR},
    ...plan.exposed > 0 ? [{title: 'Failures that cut it off', value: (/** @type {Demand} */ demand) => demand[6]}] : [],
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
    ['Trees', plan.trees.length, () => new SortedTable(host, treeColumns(plan, go), [...plan.trees.keys()])],
    ['Routes', plan.routes.length, () => new SortedTable(host, routeColumns(plan, go), [...plan.routes.keys()])],
    [isShared(plan) ? '1+1 groups' : 'Destinations', plan.destinations.length,
      () => new SortedTable(host, destinationColumns(plan, go), plan.destinations)],
    ['Spans', spans.length, () => new SortedTable(host, spanColumns(plan, go), spans)],
    ['Bridges', bridges.length, () => new SortedTable(host, spanColumns(plan, go), bridges)],
    ['Nodes', plan.nodes.length, () => new SortedTable(host, nodeColumns(plan, go), [...plan.nodes.keys()])],
    ['Risks', plan.risks.length, () => new SortedTable(host, riskColumns(plan, go), [...plan.risks.keys()])],
    ['Exposed', plan.exposures.length, () => new SortedTable(host, exposureColumns(plan, go), [...plan.exposures].sort((a, b) => b.units - a.units))],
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
