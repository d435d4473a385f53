// A route and its backup, and what a failure moves, on the map and beside it.

const ROUTE_STYLES = ['color: var(--s0)', 'color: var(--s1)'];  // Working, and backup.

/**
 * @param {Plan} plan
 * @param {Route} route
 */
function routeName(plan, route) {
  return endsOf(plan, route).map(node => plan.nodes[node].name).join(' → ');
}

/**
 * With no route chosen, it draws the spare units that the failure takes on each link.
 * @param {NetworkMap} map
 * @returns {Drawing}
 */
function backupDrawing(map) {
  const {plan, view} = map;
  const route = routeOf(view);
  if (route) {
    const [from, to] = endsOf(plan, route);
    return {lines: [route.spans, route.backup].map((spans, i) => pathLine(map, from, spans, ROUTE_STYLES[i])),
      names: new Map([[from, 'a'], [to, '◎']])};
  }
  const {taken} = moveRoutes(plan, view.cut);
  const most = largest([...taken.values()], units => units);
  return {names: new Map(), lines: [...taken].map(([link, units]) => {
    const {a, b} = plan.spans[link >> 1];
    const curve = map.curve(link >> 1, link % 2 ? b : a, taken.has(link ^ 1) ? BUNDLE_BOW * (-1) ** link : 0);
    return {curves: [curve], style: `${ROUTE_STYLES[1]}; --width: ${2 + 4 * units / most}`, dead: false,
      label: amount(units), labelled: curve, share: 0.36};
  })};
}

/**
 * @param {Plan} plan
 * @param {number[]} links
 * @param {Map<number, number>} wanted
 */
function spareTable(plan, links, wanted) {
  return plainTable('spare', ['Link', 'Spare', 'Wanted now'], links.map(link => {
    const {a, b} = plan.spans[link >> 1];
    const units = wanted.get(link) || 0;
    return [pathName(plan, link % 2 ? b : a, [link >> 1]), amount(spareOn(plan, link)),
      units > spareOn(plan, link) ? harmed(`✕ ${amount(units)}`) : amount(units)];
  }));
}

/**
 * @param {Plan} plan
 * @param {View} view
 * @param {Go} go
 */
function describeBackups(plan, view, go) {
  const route = routeOf(view);
  const {moved, wanted} = moveRoutes(plan, view.cut);
  const harm = harmNamer(plan, view);
  const moves = [...moved].map(([i, units]) => [
    button(`${i}: ${routeName(plan, plan.routes[i])}`, () => go({destination: -1, group: i}), {class: 'link'}), amount(plan.routes[i].count),
    units === plan.routes[i].count ? `moves in ${amount(stopOf(plan.routes[i], view.cut))}\u00a0ms` :
    harmed(`✕ ${isCut(plan.routes[i].backup, view.cut) ? harm(...endsOf(plan, plan.routes[i])) :
      `${amount(plan.routes[i].count - units)} short of spare`}`)]);
  /** @type {(title: string, table: HTMLElement) => HTMLElement[]} */
  const listed = (title, table) => [element('h2', {}, [title]), element('div', {class: 'scroll list', tabindex: 0}, [table])];
  const all = moves.length > 0 ? listed('Routes hit', plainTable('moves', ['Route', 'Units', 'Fate'], moves)) : [];
  if (!route) {
    return all.length === 0 ? [element('p', {class: 'quiet'}, ['Pick a route to see its backup.'])] :
      [...all, ...wanted.size > 0 ? listed('Spare capacity in use', spareTable(plan, [...wanted.keys()].sort((a, b) => a - b), wanted)) : []];
  }
  const paths = [route.spans, route.backup].map((spans, i) => [
    element('span', {class: 'swatch'}, [element('i', {style: ROUTE_STYLES[i]}), i ? 'Backup' : 'Working']), pathName(plan, route.from, spans),
    isCut(spans, view.cut) ? harmed('✕ cut') : amount(lengthOf(plan, spans))]);
  return [element('h2', {}, [`Route: ${routeName(plan, route)}, ${counted(route.count, 'unit')}`]),
    plainTable('paths', ['Path', 'Nodes', lengthUnit(plan.spans)], paths),
    ...listed('Spare capacity on its backup', spareTable(plan, backupLinks(plan, route), wanted)), ...all];
}

/**
 * @param {Plan} plan
 * @param {Go} go
 * @returns {Column<number>[]}
 */
function routeColumns(plan, go) {
  const {routes} = plan;
  return [
    structureColumn('Route', go),
    {title: 'Working', value: i => pathName(plan, routes[i].from, routes[i].spans)},
    {title: 'Backup', value: i => pathName(plan, routes[i].from, routes[i].backup)},
    {title: 'Units', value: i => routes[i].count},
    {title: 'Longest stop, ms', value: i => largest(routes[i].stops, ms => ms)},
  ];
}

/**
 * How long a route's traffic stops, in ms. The source hears first of the cut that is nearest to it.
 * @param {Route} route
 * @param {number[]} cut
 */
function stopOf(route, cut) {
  return route.stops[route.spans.findIndex(span => cut.includes(span))];
}
