// Tells traffic from free slots: signals that are installed and carry nothing.

/** @type {WeakMap<Plan, Map<string, {units: number, free: number}>>} */
const knownLegs = new WeakMap();

/**
 * @param {Flow[]} flows
 * @returns {Map<string, number>} By source and destination.
 */
function unitsByLeg(flows) {
  const sums = new Map();
  for (const [from, to, units] of flows) sums.set(`${from},${to}`, (sums.get(`${from},${to}`) || 0) + units);
  return sums;
}

/**
 * The traffic and the free slots between each source and destination.
 * @param {Plan} plan
 */
function legsOf(plan) {
  const known = knownLegs.get(plan);
  if (known) return known;
  const traffic = unitsByLeg(plan.demands.flatMap(([source, end, units, , , , , own = [[source, end]]]) =>
    own.map(([from, to]) => /** @type {Flow} */ ([from, to, units]))));
  const legs = new Map([...unitsByLeg(flowsOf(plan))].map(([leg, signals]) =>
    [leg, {units: traffic.get(leg) || 0, free: Math.max(0, signals - (traffic.get(leg) || 0))}]));
  knownLegs.set(plan, legs);
  return legs;
}

/** @param {Plan} plan */
function freeSlotsOf(plan) {
  return [...legsOf(plan).values()].reduce((sum, {free}) => sum + free, 0);
}

/**
 * The least and the most traffic on some signals. They differ because a plan does not say which of a leg's signals are free.
 * @param {Plan} plan
 * @param {Flow[]} flows
 * @returns {Point}
 */
function trafficOn(plan, flows) {
  let [least, most] = [0, 0];
  for (const [leg, signals] of unitsByLeg(flows)) {
    const {units = 0, free = 0} = legsOf(plan).get(leg) || {};
    least += Math.max(0, signals - free);
    most += Math.min(signals, units);
  }
  return [least, most];
}

/** @param {Point} range */
function rangeText([least, most]) {
  return least === most ? amount(most) : `${amount(least)} to ${amount(most)}`;
}

/**
 * As in "5 units" or "3 to 4 units, besides free slots".
 * @param {Plan} plan
 * @param {Hit[]} hits
 */
function hitTrafficText(plan, hits) {
  const [least, most] = trafficOn(plan, hits.flatMap(hit => hit.flows));
  const signals = hits.reduce((sum, hit) => sum + hit.units, 0);
  return (least === most ? counted(most, 'unit') : `${rangeText([least, most])} units`) +
      (least === signals ? '' : least === most ? ` and ${counted(signals - most, 'free slot')}` : ', besides free slots');
}

/**
 * @param {Plan} plan
 * @param {Hit[]} hits
 */
function savedTrafficText(plan, hits) {
  const range = trafficOn(plan, hits.flatMap(hit => hit.saved));
  return `Of those units, ${range[0] < range[1] && hits.every(hit => hit.recovered === hit.units) ? 'all' : rangeText(range)}`;
}
