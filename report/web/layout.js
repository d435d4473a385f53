// Where each node goes, in a plane with y downwards.

const PIVOTS = 200;  // Distances are kept to this many nodes, so that a large network stays quick.
// Rounds are cut to stay within so many steps.
const LAYOUT_ROUNDS = 60;
const LEAST_ROUNDS = 5;
const MOST_STEPS = 1e7;
const LAST_RATE = 0.05;  // Small enough that the last round leaves no jitter.
const SMOOTHING_ROUNDS = 300;  // For nodes with no coordinates to settle among their neighbours.
const LEAST_SQUEEZE = 0.2;  // A polar network keeps some width.
// Nodes that coincide are spread over this share of the map, and less where there are more than so many nodes.
const CROWD_ROOM = 1 / 25;
const ROOMY_NODES = 50;
const GOLDEN_ANGLE = 2.39996;

/** @param {Plan} plan */
function neighboursOf(plan) {
  const neighbours = plan.nodes.map(() => /** @type {number[]} */ ([]));
  for (const {a, b} of plan.spans) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/**
 * Equirectangular, true at the middle latitude, and cut open at the widest stretch with no node.
 * @param {Point[]} known
 * @returns {(degrees: Point) => Point}
 */
function projection(known) {
  /** @type {(angle: number) => number} */
  const turn = angle => (angle % 360 + 360) % 360;
  const longitudes = known.map(([x]) => turn(x)).sort((a, b) => a - b);
  const gaps = longitudes.map((x, i) => turn(x - longitudes[(i || longitudes.length) - 1]));
  const widest = largest(gaps, gap => gap);
  const seam = longitudes[gaps.indexOf(widest)] - (widest || 360) / 2;
  const middle = known.reduce((sum, [, y]) => sum + y / known.length, 0);
  const squeeze = Math.max(LEAST_SQUEEZE, Math.cos(middle * Math.PI / 180));
  return ([x, y]) => [turn(x - seam) * squeeze, -y];
}

/**
 * Makes distances on the page follow distances in hops, by stochastic descent (Zheng, Pawar and Goodman, 2018).
 * @param {number[][]} neighbours
 */
function layOut(neighbours) {
  const count = neighbours.length;
  let seed = 1;
  const random = () => (seed = seed * 48271 % 2147483647) / 2147483647;
  const terms = neighbours.flatMap((others, node) => others.filter(other => other < node).map(other => [node, other, 1]));
  for (let pivot = 0; pivot < count; pivot += Math.ceil(count / PIVOTS)) {
    const hops = new Map([[pivot, 0]]);
    for (const [node, far] of hops) for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, far + 1);
    for (let node = 0; node < count; ++node) if (node !== pivot) terms.push([pivot, node, hops.get(node) || 1 + Math.sqrt(count)]);
  }
  const points = neighbours.map(() => /** @type {Point} */ ([random(), random()]));
  const longest = largest(terms, term => term[2]);
  const rounds = Math.max(LEAST_ROUNDS, Math.min(LAYOUT_ROUNDS, MOST_STEPS / terms.length));
  for (let round = 0; round < rounds; ++round) {
    const rate = longest ** 2 * (LAST_RATE / longest ** 2) ** (round / (rounds - 1));
    for (let left = terms.length; left > 0; --left) {
      const [i, j, wanted] = terms[Math.floor(random() * terms.length)];
      const dx = points[i][0] - points[j][0];
      const dy = points[i][1] - points[j][1];
      const pull = Math.min(1, rate / wanted ** 2) * (1 - wanted / (Math.sqrt(dx * dx + dy * dy) || 1)) / 2;
      points[i] = [points[i][0] - pull * dx, points[i][1] - pull * dy];
      points[j] = [points[j][0] + pull * dx, points[j][1] + pull * dy];
    }
  }
  return widestAcross(points);
}

/**
 * Turns the points so that their long axis lies across the page.
 * @param {Point[]} points
 * @returns {Point[]}
 */
function widestAcross(points) {
  /** @type {(value: (point: Point) => number) => number} */
  const mean = value => points.reduce((sum, point) => sum + value(point) / points.length, 0);
  const [mx, my] = [mean(([x]) => x), mean(([, y]) => y)];
  const angle = Math.atan2(2 * mean(([x, y]) => (x - mx) * (y - my)), mean(([x, y]) => (x - mx) ** 2 - (y - my) ** 2)) / 2;
  return points.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
}

/** @param {Point[]} points */
function boundsOf(points) {
  const [left, top, right, bottom] = points.reduce(
      ([l, t, r, b], [x, y]) => [Math.min(l, x), Math.min(t, y), Math.max(r, x), Math.max(b, y)],
      points.length > 0 ? [...points[0], ...points[0]] : [0, 0, 0, 0]);
  return {left, top, width: right - left, height: bottom - top};
}

/**
 * Puts each node that has no place among its neighbours, and moves any that would hide another a little aside.
 * @param {(Point | undefined)[]} given
 * @param {number[][]} neighbours
 */
function fillIn(given, neighbours) {
  const bounds = boundsOf(/** @type {Point[]} */ (given.filter(Boolean)));
  const points = given.map(point => point || /** @type {Point} */ ([bounds.left, bounds.top + bounds.height]));
  for (let round = 0; round < SMOOTHING_ROUNDS; ++round) {
    neighbours.forEach((others, node) => {
      if (given[node] || others.length === 0) return;
      points[node] = others.reduce(([x, y], other) => [x + points[other][0] / others.length, y + points[other][1] / others.length], [0, 0]);
    });
  }
  const room = (Math.max(bounds.width, bounds.height) || 1) * CROWD_ROOM / Math.max(1, Math.sqrt(points.length / ROOMY_NODES));
  /** @type {Map<string, number>} */
  const crowds = new Map();
  for (const node of [...points.keys()].sort((a, b) => Number(!given[a]) - Number(!given[b]))) {
    const [x, y] = points[node];
    const key = `${Math.round(8 * x / room)} ${Math.round(8 * y / room)}`;
    const before = crowds.get(key) || 0;
    crowds.set(key, before + 1);
    const angle = before * GOLDEN_ANGLE + node * 0.01;
    points[node] = [x + room * Math.sqrt(before) * Math.cos(angle), y + room * Math.sqrt(before) * Math.sin(angle)];
  }
  return points;
}

/**
 * @typedef {{points: Point[], guessed: boolean[], note: string}} Placing
 * @param {Plan} plan
 * @returns {Placing}
 */
function placeNodes(plan) {
  const degrees = /** @type {Point[]} */ (plan.nodes.map(node => node.degrees).filter(Boolean));
  const onEarth = 2 * degrees.length >= plan.nodes.length && degrees.length > 0;
  const project = onEarth ? projection(degrees) : undefined;
  const given = plan.nodes.map(({degrees: place, plane}) =>
    project ? place && project(place) : plane && /** @type {Point} */ ([plane[0], -plane[1]]));
  const missing = given.filter(point => !point).length;
  if (2 * missing > given.length || new Set(given.filter(Boolean).map(String)).size < 2)
    return {points: layOut(neighboursOf(plan)), guessed: given.map(() => false), note: 'laid out, for want of coordinates'};
  const note = missing > 0 ? `◌ ${counted(missing, 'node')} placed by neighbours` : '';
  return {points: fillIn(given, neighboursOf(plan)), guessed: given.map(point => !point), note};
}
