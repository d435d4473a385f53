// What has failed, and what becomes of the traffic. The terms are those of hitless/failures.h.

/** @type {Failure} */
const NO_FAILURE = {spans: [], risks: [], nodes: []};
/** @type {FailureKind[]} */
const FAILURE_KINDS = ['spans', 'risks', 'nodes'];

/**
 * @param {FailureKind} kind
 * @param {number} item -1 is none.
 * @returns {Failure}
 */
function failureOf(kind, item) {
  return {...NO_FAILURE, [kind]: item < 0 ? [] : [item]};
}

/** @param {Failure} failure */
function sizeOf({spans, risks, nodes}) {
  return spans.length + risks.length + nodes.length;
}

/**
 * The spans and nodes that fail themselves, alone or in a risk.
 * @param {Plan} plan
 * @param {Failure} failure
 * @param {'spans' | 'nodes'} kind
 */
function failed(plan, failure, kind) {
  return [...new Set([...failure[kind], ...failure.risks.flatMap(risk => plan.risks[risk][kind])])];
}

/**
 * A node fails as all of its spans.
 * @param {Plan} plan
 * @param {Failure} failure
 */
function cutOf(plan, failure) {
  const nodes = new Set(failed(plan, failure, 'nodes'));
  const atNodes = [...plan.spans.keys()].filter(span => nodes.has(plan.spans[span].a) || nodes.has(plan.spans[span].b));
  return [...new Set([...failed(plan, failure, 'spans'), ...atNodes])];
}

/**
 * @param {Plan} plan
 * @param {number} risk
 */
function riskName(plan, risk) {
  return plan.risks[risk].name || `number ${risk}`;
}

/**
 * @param {Plan} plan
 * @param {Failure} failure
 */
function failureName(plan, {spans, risks, nodes}) {
  return [...spans.map(span => spanName(plan, span)), ...risks.map(risk => `Risk ${riskName(plan, risk)}`),
    ...nodes.map(node => `Node ${plan.nodes[node].name}`)].join('; ');
}

/**
 * The risks that list a span or a node.
 * @param {Plan} plan
 * @param {'spans' | 'nodes'} kind
 * @param {number} item
 */
function risksWith(plan, kind, item) {
  return [...plan.risks.keys()].filter(risk => plan.risks[risk][kind].includes(item));
}

/**
 * The same failure in another plan of the network, less the risks that it does not have.
 * @param {Failure} failure
 * @param {Plan} from
 * @param {Plan} to
 * @returns {Failure}
 */
function carriedOver(failure, from, to) {
  const risks = failure.risks.map(risk => to.risks.findIndex(other => JSON.stringify(other) === JSON.stringify(from.risks[risk])));
  return {...failure, risks: [...new Set(risks)].filter(risk => risk >= 0)};
}

/**
 * The kind of protection that covers a failure, if any does.
 * @param {Failure} failure
 */
function protectionFor(failure) {
  if (sizeOf(failure) === 1) return FAILURE_KINDS.find(kind => failure[kind].length > 0);
  return sizeOf(failure) === 2 && failure.spans.length === 2 ? 'pairs' : undefined;
}

/**
 * @param {Plan} plan
 * @param {number[]} cut
 * @returns {number[]} By node, a number that is the same for those that are still connected.
 */
function partsOf(plan, cut) {
  const removed = new Set(cut);
  const parents = [...plan.nodes.keys()];
  /** @type {(node: number) => number} */
  const root = node => {
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  plan.spans.forEach(({a, b}, span) => {
    if (!removed.has(span)) parents[root(a)] = root(b);
  });
  return parents.map((_, node) => root(node));
}

/** @param {Demand[]} demands */
function unitsOf(demands) {
  return demands.reduce((sum, [, , units]) => sum + units, 0);
}

/**
 * @param {Plan} plan
 * @param {Failure} failure
 * @returns {{own: Demand[], exposed: Demand[], connected: Demand[]}} The first have an end that has failed.
 */
function splitDemands(plan, failure) {
  const parts = partsOf(plan, cutOf(plan, failure));
  const nodes = new Set(failed(plan, failure, 'nodes'));
  /** @type {ReturnType<typeof splitDemands>} */
  const split = {own: [], exposed: [], connected: []};
  for (const demand of plan.demands) {
    const [source, to] = demand;
    (nodes.has(source) || nodes.has(to) ? split.own : parts[source] === parts[to] ? split.connected : split.exposed).push(demand);
  }
  return split;
}

/**
 * The units of connected demands that are lost. A plan does not say which demand has which of a leg's signals, so
 * this is only an upper bound where some of those are free or serve traffic that is cut off, or a demand is harmed twice.
 * @param {Plan} plan
 * @param {Demand[]} connected
 * @param {Hit[]} hits
 */
function lossOf(plan, connected, hits) {
  /** @type {Map<string, {lost: number, signals: number, units: number}>} By source and destination. */
  const legs = new Map();
  for (const [from, to, units] of hits.flatMap(hit => hit.losers)) {
    const leg = legs.get(`${from},${to}`) || {lost: 0, signals: 0, units: 0};
    legs.set(`${from},${to}`, {...leg, lost: leg.lost + units});
  }
  if (legs.size === 0) return {units: 0, exact: true, demands: []};
  for (const [from, to, units] of flowsOf(plan)) {
    const leg = legs.get(`${from},${to}`);
    if (leg) leg.signals += units;
  }
  let harmedTwice = false;
  const demands = connected.filter(([source, to, units, , , , , own = [[source, to]]]) => {
    const harmedLegs = own.flatMap(ends => legs.get(String(ends)) || []);
    for (const leg of harmedLegs) leg.units += units;
    harmedTwice = harmedTwice || harmedLegs.length > 1;
    return harmedLegs.length > 0;
  });
  const all = [...legs.values()];
  return {units: Math.min(unitsOf(demands), all.reduce((sum, leg) => sum + Math.min(leg.lost, leg.units), 0)), demands,
    exact: all.every(({lost, signals, units}) => units === 0 || lost === signals || (units === signals && !harmedTwice))};
}
