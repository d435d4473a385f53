// A tree and its connections, on the map and beside it.

/**
 * @param {Plan} plan
 * @param {Path} connection
 */
function connectionName(plan, connection) {
  return endsOf(plan, connection).map(node => plan.nodes[node].name).join(' ↔ ');
}

/**
 * What an end sends: "a" from the first, and "a′" from the second.
 * @param {number} connection
 * @param {number} end
 */
function endName(connection, end) {
  return signalName(connection) + (end ? '′' : '');
}

/** @param {number} connection */
function connectionColour(connection) {
  return `color: var(--s${connection % STREAM_COLOURS})`;
}

/**
 * @param {NetworkMap} map
 * @param {Tree} tree
 * @returns {Drawing}
 */
function treeDrawing(map, {connections, spans}) {
  const {plan, view} = map;
  const branches = spans.map(span => ({...pathLine(map, plan.spans[span].a, [span], 'color: var(--ink); --width: 6'), twoWay: true}));
  const routes = connections.map(({from, spans: route}, i) => ({...pathLine(map, from, route, connectionColour(i)), twoWay: true}));
  /** @type {Map<number, string>} */
  const names = new Map();
  connections.forEach((connection, i) => endsOf(plan, connection).forEach((node, end) =>
    names.set(node, (names.has(node) ? `${names.get(node)},` : '') + endName(i, end))));
  const touched = spans.filter(span => !view.cut.includes(span)).flatMap(span => [plan.spans[span].a, plan.spans[span].b]);
  for (const node of touched) if (!names.has(node) && touched.filter(other => other === node).length > 2) names.set(node, '⊕');
  return {lines: [...branches, ...routes], names};
}

/**
 * What the tree brings one end: the terms of all the other ends in its piece, and what is left when they cancel.
 * @param {ReturnType<typeof recoverTree>} states
 * @param {number} connection
 * @param {number} end
 */
function treeSum(states, connection, end) {
  const terms = states.flatMap(({pieces, hit}, i) => [0, 1]
      .filter(side => pieces[side] === states[connection].pieces[end] && !(i === connection && side === end))
      .map(side => hit ? [2 * i + side] : [2 * i + side, 2 * i + 1 - side]));
  /** @type {(signals: number[]) => string} */
  const text = signals => signals.map(signal => endName(signal >> 1, signal % 2)).join('\u00a0⊕\u00a0');
  const left = text(terms.reduce(xor, [])) || 'nothing';
  return terms.length < 2 ? left : `${terms.map(term => term.length > 1 ? `(${text(term)})` : text(term)).join(' ⊕ ')} = ${left}`;
}

/**
 * @param {Plan} plan
 * @param {Tree} tree
 * @param {View} view
 */
function describeTree(plan, tree, view) {
  const states = recoverTree(plan, tree, view.cut);
  const cost = 2 * priceOf(plan, [...tree.spans, ...tree.connections.flatMap(({spans}) => spans)]);
  const fate = harmNamer(plan, view);
  const rows = states.map(({ends, hit, arrives}, i) => [
    element('span', {class: 'swatch'}, [element('i', {style: connectionColour(i)}), signalName(i)]),
    nodesAlong(plan, tree.connections[i].from, tree.connections[i].spans).map(node => plan.nodes[node].name).join(' ↔ '),
    !hit ? 'its route' : arrives ? element('b', {}, ['the tree']) : harmed(`✕ ${fate(ends[0], ends[1])}`)]);
  const down = failed(plan, view.failure, 'nodes');
  const sums = states.flatMap(({ends, hit}, i) => !hit || ends.some(node => down.includes(node)) ? [] :
    ends.map((node, end) => [plan.nodes[node].name, endName(i, 1 - end), treeSum(states, i, end)]));
  return [element('h2', {}, [`Tree: ${counted(states.length, 'connection')}, ${costText(plan, cost)}, placed ${counted(tree.count, 'time')}`]),
    element('p', {class: 'quiet'}, ['Connection a carries a one way and a′ back. Each end puts on the tree what it sends ⊕ what it ' +
      'receives, so the two ends of a sound connection cancel.']),
    plainTable('connections', ['Connection', 'Route', 'Arrives by'], rows),
    ...sums.length > 0 ? [element('h2', {}, ['Sums from the tree']), plainTable('sums', ['At', 'Needs', 'Gets'], sums)] : []];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function treeColumns(plan, go) {
  /** @type {(i: number) => string[]} */
  const names = i => plan.trees[i].connections.map(connection => connectionName(plan, connection));
  return [
    structureColumn('Tree', go),
    {title: 'Ends', value: i => names(i).join(', '), show: i => someOf(names(i), String)},
    {title: 'Connections', value: i => plan.trees[i].connections.length},
    {title: 'Copies', value: i => plan.trees[i].count},
    {title: `Routes, ${lengthUnit(plan.spans)}`, value: i => lengthOf(plan, plan.trees[i].connections.flatMap(({spans}) => spans))},
    {title: `Tree, ${lengthUnit(plan.spans)}`, value: i => lengthOf(plan, plan.trees[i].spans)},
  ];
}
