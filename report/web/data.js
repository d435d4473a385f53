// The plans as page.cpp writes them, and the small helpers that every part uses.

/** @typedef {[number, number]} Point */
/** @typedef {{name: string, degrees?: Point, plane?: Point, buffer: number, own: number, transit: number}} NetworkNode */
/** @typedef {{name: string, a: number, b: number, length: number, bridge: boolean, loads: Point, spare?: Point,
 *   price?: number, capacity?: number}} Span */
/** @typedef {{coupled: boolean, duplex: boolean, module: number, capacity: boolean, max_delay_ms?: number, demand_delays: boolean}} Limits */
/** @typedef {[from: number, signals: number[], merges: number[], spans: number[], weights?: number[]]} Stream */
/** @typedef {[count: number, sources: number[], streams: Stream[]]} Group */
/**
 * @typedef {{node: number, cost: number, bound: number, proved: boolean, cap: number, working: number, pairs: number,
 *   groups: Group[]}} Destination
 */
/** @typedef {{count: number, from: number, spans: number[]}} Cycle */
/** @typedef {{from: number, spans: number[]}} Path */
/** @typedef {{count: number, connections: Path[], spans: number[]}} Tree */
/** @typedef {Path & {count: number, backup: number[], stops: number[]}} Route `stops` has the ms that a cut of each span costs. */
/** @typedef {[from: number, to: number, units: number]} Flow */
/**
 * `exposures` counts the failures that cut it off. Only a demand that crosses bridges has `legs`.
 * @typedef {[source: number, to: number, units: number, delay: number, differential: number, down: number, exposures: number,
 *   legs?: Point[]]} Demand
 */
/** @typedef {{name: string, spans: number[], nodes: number[]}} Risk */
/** @typedef {'spans' | 'risks' | 'nodes'} FailureKind */
/** @typedef {Record<FailureKind, number[]>} Failure */
/** @typedef {Partial<Failure> & {units: number}} Exposure */
/**
 * @typedef {{label: string, name: string, scheme: string, title: string, has_cycles: boolean,
 *   layout: 'groups' | 'cycles' | 'trees' | 'backups', trees: Tree[], routes: Route[],
 *   cost: number, working: number, bound: number, pairs: number,
 *   assumptions: Record<string, number>, recovery_ms: Record<string, number>, unavailability: number, nodes: NetworkNode[],
 *   spans: Span[], demands: Demand[], destinations: Destination[], cycles: Cycle[],
 *   limits: Limits, duplex_cost: number, delays: [signal: number, pair: number, shortest: number][],
 *   risks: Risk[], protect: string[], exposed: number, exposures: Exposure[]}} Plan
 */
/**
 * What is shown. `group` is of the destination, or with none a cycle, a tree or a route, and `signal` is the one traced; -1 is none.
 * `cut` is every span that `failure` takes down.
 * @typedef {{plan: number, destination: number, group: number, signal: number, failure: Failure, cut: number[]}} View
 */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Plan[]} A comparison's page has none. */
const plans = JSON.parse(document.getElementById('plans')?.textContent || '[]');

const MINUTES_IN_YEAR = 8766 * 60;

/**
 * Strings become text, and never markup.
 * @template {Element} T
 * @param {T} made
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(child);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes = {}, children = []) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(tag, attributes = {}, children = []) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
function button(text, action, attributes = {}) {
  const made = element('button', {type: 'button', ...attributes}, [text]);
  made.addEventListener('click', action);
  return /** @type {HTMLButtonElement} */ (made);
}

const WHOLE = new Intl.NumberFormat('en', {maximumFractionDigits: 0});
const BRIEF = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});

/** @param {number} value */
function amount(value) {
  return (Math.abs(value) >= 100 ? WHOLE : BRIEF).format(value);
}

/**
 * @param {number} share
 * @param {number} digits
 */
function percent(share, digits = 1) {
  return `${(Math.abs(share) < 1e-11 ? 0 : 100 * share).toFixed(digits)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${amount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * By what share the value exceeds the base.
 * @param {number} value
 * @param {number} base
 */
function above(value, base) {
  return base > 0 ? value / base - 1 : 0;
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} value
 */
function largest(items, value) {
  return items.reduce((most, item) => Math.max(most, value(item)), 0);
}

/** @param {Span} span */
function loadOf(span) {
  return span.loads[0] + span.loads[1];
}

/**
 * @param {Plan} plan
 * @param {number} span
 */
function spanName(plan, span) {
  return `${plan.nodes[plan.spans[span].a].name} – ${plan.nodes[plan.spans[span].b].name}`;
}

/** @param {number} signal */
function signalName(signal) {
  return String.fromCharCode(97 + signal % 26) + (signal < 26 ? '' : Math.floor(signal / 26));
}

/**
 * @param {Plan} plan
 * @param {number} from
 * @param {number[]} spans
 */
function nodesAlong(plan, from, spans) {
  const nodes = [from];
  for (const span of spans) nodes.push(plan.spans[span].a + plan.spans[span].b - nodes[nodes.length - 1]);
  return nodes;
}

/**
 * @param {Plan} plan
 * @param {number} from
 * @param {number[]} spans
 */
function pathName(plan, from, spans) {
  return nodesAlong(plan, from, spans).map(node => plan.nodes[node].name).join(' → ');
}

/**
 * @param {Plan} plan
 * @param {number[]} spans
 */
function lengthOf(plan, spans) {
  return spans.reduce((sum, span) => sum + plan.spans[span].length, 0);
}

/**
 * Of one unit on each.
 * @param {Plan} plan
 * @param {number[]} spans
 */
function priceOf(plan, spans) {
  return spans.reduce((sum, span) => sum + (plan.spans[span].price ?? plan.spans[span].length), 0);
}

/** @typedef {{length: number, price?: number}} Priced */

/** @param {Priced[]} spans */
function isInHops(spans) {
  return spans.length > 0 && spans.every(span => span.length === 1);
}

/** @param {Priced[]} spans */
function lengthUnit(spans) {
  return isInHops(spans) ? 'hops' : 'km';
}

/**
 * A file does not say what its prices are in.
 * @param {Priced[]} spans
 */
function costUnit(spans) {
  if (spans.length > 0 && spans.every(span => (span.price ?? span.length) === 1)) return 'unit-hops';
  return spans.some(span => span.price !== undefined) ? 'price units' : 'unit-km';
}

/**
 * @param {Plan} plan
 * @param {number} cost
 */
function costText(plan, cost) {
  return `${amount(cost)}\u00a0${costUnit(plan.spans)}`;
}

/**
 * The share of its capacity that its busier direction takes, or NaN if it has none.
 * @param {Span} span
 */
function useOf({loads, capacity = NaN}) {
  return capacity === 0 && Math.max(...loads) === 0 ? 1 : Math.max(...loads) / capacity;
}

/**
 * @param {Plan} plan
 * @param {Stream} stream
 */
function endOf(plan, [from, , , spans]) {
  return nodesAlong(plan, from, spans)[spans.length];
}

/** @param {Group} group */
function isLinear([, , streams]) {
  return streams[0][4] !== undefined;
}

/**
 * Whether the group only copies one signal, so that a join keeps one copy and adds nothing.
 * @param {Group} group
 */
function isCopied(group) {
  return group[1].length === 1 && !isLinear(group);
}

/** @param {View} view */
function groupOf(view) {
  const destination = plans[view.plan].destinations[view.destination];
  return /** @type {Group | undefined} */ (destination && destination.groups[view.group]);
}
