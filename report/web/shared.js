// What a cut does to trees and to backup routes. The rules are those of model/tree_verifier.h and model/backups.h.

/** @param {Plan} plan */
function isShared(plan) {
  return plan.layout === 'trees' || plan.layout === 'backups';
}

/**
 * What `View.group` picks from while no destination is chosen.
 * @param {Plan} plan
 */
function structuresOf(plan) {
  return plan.layout === 'trees' ? plan.trees : plan.layout === 'backups' ? plan.routes : plan.cycles;
}

/** @param {View} view */
function treeOf(view) {
  return view.destination < 0 ? /** @type {Tree | undefined} */ (plans[view.plan].trees[view.group]) : undefined;
}

/** @param {View} view */
function routeOf(view) {
  return view.destination < 0 ? /** @type {Route | undefined} */ (plans[view.plan].routes[view.group]) : undefined;
}

/**
 * @param {Plan} plan
 * @param {Path} path
 * @returns {Point}
 */
function endsOf(plan, {from, spans}) {
  return [from, nodesAlong(plan, from, spans)[spans.length]];
}

/**
 * @param {number[]} spans
 * @param {number[]} cut
 */
function isCut(spans, cut) {
  return spans.some(span => cut.includes(span));
}

/**
 * For each connection, its ends, the pieces of the tree that they lie in, and whether it arrives.
 * @param {Plan} plan
 * @param {Tree} tree
 * @param {number[]} cut
 */
function recoverTree(plan, {connections, spans}, cut) {
  const live = new Set(spans.filter(span => !cut.includes(span)));
  const pieceOf = partsOf(plan, [...plan.spans.keys()].filter(span => !live.has(span)));
  const states = connections.map(connection => {
    const ends = endsOf(plan, connection);
    return {ends, pieces: ends.map(node => pieceOf[node]), hit: isCut(connection.spans, cut)};
  });
  const uncancelled = states.filter(({hit, pieces}) => hit || pieces[0] !== pieces[1]);
  return states.map(state => ({...state, arrives: !state.hit ||
    (state.pieces[0] === state.pieces[1] && !uncancelled.some(other => other !== state && other.pieces.includes(state.pieces[0])))}));
}

/**
 * @param {Plan} plan
 * @param {Route} route
 * @returns {number[]} Each is twice its span, and 1 more from its second end.
 */
function backupLinks(plan, {from, backup}) {
  const nodes = nodesAlong(plan, from, backup);
  return backup.map((span, i) => 2 * span + Number(nodes[i] !== plan.spans[span].a));
}

/**
 * @param {Plan} plan
 * @param {number} link
 */
function spareOn(plan, link) {
  return (plan.spans[link >> 1].spare || [0, 0])[link % 2];
}

/**
 * The units that move of each route that a cut hits, and the spare units wanted on each link. A failure that the plan does
 * not claim may want more than there is. Routes then take it in the plan's order, as in analysis/backup_restoration.h.
 * @param {Plan} plan
 * @param {number[]} cut
 */
function moveRoutes(plan, cut) {
  /** @type {Map<number, number>} */
  const moved = new Map();
  /** @type {Map<number, number>} */
  const taken = new Map();
  /** @type {Map<number, number>} */
  const wanted = new Map();
  plan.routes.forEach((route, i) => {
    if (!isCut(route.spans, cut)) return;
    const links = isCut(route.backup, cut) ? [] : backupLinks(plan, route);
    const units = links.length === 0 ? 0 : Math.min(route.count, ...links.map(link => spareOn(plan, link) - (taken.get(link) || 0)));
    moved.set(i, units);
    for (const link of links) {
      wanted.set(link, (wanted.get(link) || 0) + route.count);
      if (units > 0) taken.set(link, (taken.get(link) || 0) + units);
    }
  });
  return {moved, taken, wanted};
}

/**
 * A tree counts as hit only if one of its connections is.
 * @param {Plan} plan
 * @param {number[]} cut
 * @param {number[]} parts
 * @returns {Hit[]}
 */
function sharedHits(plan, cut, parts) {
  const trees = plan.trees.flatMap((tree, group) => {
    if (!tree.connections.some(({spans}) => isCut(spans, cut))) return [];
    const hit = recoverTree(plan, tree, cut).filter(state => state.hit);
    /** @type {Flow[]} */
    const losers = hit.filter(({arrives, ends: [a, b]}) => !arrives && parts[a] === parts[b]).flatMap(({ends}) => bothWays(ends, tree.count));
    return [{destination: -1, group, units: 2 * tree.count * hit.length, recovered: 2 * tree.count * hit.filter(state => state.arrives).length,
      lost: tree.count * losers.length, losers, coded: tree.connections.length > 1, flows: hit.flatMap(({ends}) => bothWays(ends, tree.count)),
      saved: hit.filter(state => state.arrives).flatMap(({ends}) => bothWays(ends, tree.count))}];
  });
  const routes = [...moveRoutes(plan, cut).moved].map(([group, recovered]) => {
    const {count} = plan.routes[group];
    const [from, to] = endsOf(plan, plan.routes[group]);
    const lost = parts[from] === parts[to] ? count - recovered : 0;
    /** @type {Flow[]} */
    const losers = lost > 0 ? [[from, to, lost]] : [];
    /** @type {Flow[][]} */
    const [flows, saved] = [[[from, to, count]], [[from, to, recovered]]];
    return {destination: -1, group, units: count, recovered, lost, losers, flows, saved, coded: false};
  });
  return [...trees, ...routes];
}

/**
 * @param {Point} ends
 * @param {number} count
 * @returns {Flow[]}
 */
function bothWays([a, b], count) {
  return [[a, b, count], [b, a, count]];
}

/**
 * All the protected units that are installed.
 * @param {Plan} plan
 * @returns {Flow[]}
 */
function flowsOf(plan) {
  /** @type {(ends: Point, count: number) => Flow} */
  const flow = ([from, to], count) => [from, to, count];
  return [...plan.destinations.flatMap(({node, groups}) => groups.flatMap(([count, sources]) => sources.map(from => flow([from, node], count)))),
    ...plan.trees.flatMap(({count, connections}) => connections.flatMap(connection => bothWays(endsOf(plan, connection), count))),
    ...plan.routes.map(route => flow(endsOf(plan, route), route.count))];
}
