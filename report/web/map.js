// The map. It is drawn again in pixels at each zoom, so that lines and names keep their size.

const MAP_MARGIN = 46;
const WIDEST_SPAN = 9;
const PARALLEL_BOW = 14;  // Between the middles of parallel spans.
const ZOOM_STEP = 1.5;
const DRAG_SLOP = 4;  // A press that moves less is a click.
const NEARLY_FULL = 0.95;  // As the legend says.
const MOST_AVOIDED_SPANS = 100;  // Names keep off so many, while no group is drawn.
const CROWDED_NODES = 100;  // More get smaller dots.

/** @typedef {{from: Point, middle: Point, to: Point, along: Point, size: number, path: string}} Curve */
/** @typedef {(kind: FailureKind, item: number, adding: boolean) => void} Fail Item -1 mends all. */

/** @param {Span} span */
function isNearlyFull(span) {
  return loadOf(span) > 0 && useOf(span) >= NEARLY_FULL;
}

class NetworkMap {
  /** @param {Fail} fail */
  constructor(fail) {
    this.svg = byId('map');
    this.plan = plans[0];
    /** @type {View} */
    this.view = {plan: -1, destination: -1, group: -1, signal: -1, failure: NO_FAILURE, cut: []};
    /** @type {Placing} */
    this.placing = {points: [], guessed: [], note: ''};
    /** @type {number[]} */
    this.bows = [];
    /** @type {Point} */
    this.centre = [0, 0];
    this.middle = [0, 0];  // Of the picture, in pixels.
    this.scale = 1;
    /** @type {Element[]} */
    this.reaches = [];
    this.pointed = -1;
    this.listenToPointer(fail);
    this.listenToKeys(fail);
    byId('zoom-in').addEventListener('click', () => this.zoom(ZOOM_STEP));
    byId('zoom-out').addEventListener('click', () => this.zoom(1 / ZOOM_STEP));
    byId('zoom-all').addEventListener('click', () => this.fit([]));
    byId('zoom-group').addEventListener('click', () => this.fit(nodesShown(this.plan, this.view)));
    window.addEventListener('resize', () => this.fit([]));
  }

  /** @param {View} view */
  show(view) {
    const isNew = view.plan !== this.view.plan;
    this.view = view;
    if (!isNew) return this.draw();
    this.plan = plans[view.plan];
    this.placing = placeNodes(this.plan);
    this.pointed = -1;
    byId('full-key').hidden = !this.plan.spans.some(span => !span.bridge && isNearlyFull(span));
    byId('placing').textContent = this.placing.note;
    /** @type {Map<string, number>} */
    const twins = new Map();
    this.bows = this.plan.spans.map(({a, b}) => {
      const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
      const before = twins.get(key) || 0;
      twins.set(key, before + 1);
      return PARALLEL_BOW * Math.ceil(before / 2) * (-1) ** before * Math.sign(b - a);
    });
    this.fit([]);
  }

  /** @param {number[]} nodes All of them, if none. */
  fit(nodes) {
    const points = this.placing.points;
    const {left, top, width, height} = boundsOf(nodes.length > 0 ? nodes.map(node => points[node]) : points);
    this.centre = [left + width / 2, top + height / 2];
    const scale = Math.min((this.svg.clientWidth - 2.6 * MAP_MARGIN) / width, (this.svg.clientHeight - 2 * MAP_MARGIN) / height);
    this.scale = scale > 0 && scale < Infinity ? scale : 1;
    this.draw();
  }

  /**
   * @param {number} factor
   * @param {Point} still In pixels from the middle.
   */
  zoom(factor, still = [0, 0]) {
    const shift = (1 - 1 / factor) / this.scale;
    this.centre = [this.centre[0] + still[0] * shift, this.centre[1] + still[1] * shift];
    this.scale *= factor;
    this.draw();
  }

  /**
   * @param {number} node
   * @returns {Point}
   */
  place(node) {
    const [x, y] = this.placing.points[node];
    return [this.middle[0] + (x - this.centre[0]) * this.scale, this.middle[1] + (y - this.centre[1]) * this.scale];
  }

  /**
   * A span as seen from one end, and moved `aside` pixels.
   * @param {number} span
   * @param {number} start
   * @returns {Curve}
   */
  curve(span, start = this.plan.spans[span].a, aside = 0) {
    const {a, b} = this.plan.spans[span];
    const [from, to] = [this.place(start), this.place(a + b - start)];
    const size = Math.hypot(to[0] - from[0], to[1] - from[1]);
    /** @type {Point} */
    const along = [(to[0] - from[0]) / (size || 1), (to[1] - from[1]) / (size || 1)];
    const bow = (this.bows[span] + aside) * (start === a ? 1 : -1);
    /** @type {(reach: number) => Point} */
    const beside = reach => [(from[0] + to[0]) / 2 - along[1] * reach, (from[1] + to[1]) / 2 + along[0] * reach];
    return {from, middle: beside(bow), to, along, size, path: `M${from}Q${beside(2 * bow)} ${to}`};
  }

  draw() {
    const {plan, view} = this;
    this.middle = [this.svg.clientWidth / 2, this.svg.clientHeight / 2];
    const most = largest(plan.spans, loadOf) || 1;
    const shown = nodesShown(plan, view);
    const paths = plan.spans.map((_, span) => this.curve(span).path);
    const down = new Set(view.cut);
    const lines = plan.spans.map((span, i) => {
      const width = Math.max(span.bridge || isNearlyFull(span) ? 3 : 1, WIDEST_SPAN * Math.min(1, 9 / Math.sqrt(paths.length)) * loadOf(span) / most);
      const kind = span.bridge ? 'bridge' : loadOf(span) === 0 ? 'idle' : isNearlyFull(span) ? 'full' : '';
      return shape('path', {class: `span ${kind}${down.has(i) ? ' down' : ''}`, d: paths[i], 'stroke-width': width, style: `--gap: ${1.7 * width}`});
    });
    const dots = plan.nodes.map((_, node) => {
      const [cx, cy] = this.place(node);
      return shape('circle', {class: this.placing.guessed[node] ? 'node guessed' : 'node', cx, cy, r: plan.nodes.length > CROWDED_NODES ? 2.5 : 4});
    });
    /** @type {Box[]} */
    const taken = [];
    /** @type {Box[]} */
    const streams = shown.length > 0 || paths.length > MOST_AVOIDED_SPANS ? [] : plan.spans.flatMap((_, span) => boxesAlong(this.curve(span)));
    this.reaches = paths.map((d, span) => shape('path', {class: 'reach', d, 'data-span': span}));
    const targets = plan.nodes.map((_, node) => {
      const [cx, cy] = this.place(node);
      return shape('circle', {class: 'target', cx, cy, r: plan.nodes.length > CROWDED_NODES ? 4 : 8, 'data-node': node});
    });
    const {overlay, marked} = drawOverlay(this, taken, streams);
    this.svg.replaceChildren(shape('g', {class: shown.length > 0 ? 'faded' : ''}, lines), shape('g', {}, this.reaches),
        shape('g', {}, targets), shape('g', {}, dots), overlay, drawLabels(this, shown, marked, taken, streams));
    this.pointAt(this.pointed);
  }

  /** @returns {Box} */
  frame() {
    return [0, 0, 2 * this.middle[0], 2 * this.middle[1]];
  }

  /** @param {number} span */
  pointAt(span) {
    if (this.reaches[this.pointed]) this.reaches[this.pointed].classList.remove('pointed');
    this.pointed = span;
    const own = this.plan.spans[span];
    if (own) this.reaches[span].classList.add('pointed');
    byId('pointed').textContent = !own ? '' : `Span ${span}: ${spanName(this.plan, span)}, ` +
        `${isInHops(this.plan.spans) ? '' : `${amount(own.length)} km, `}` +
        `load ${amount(own.loads[0])} and ${counted(own.loads[1], 'unit')}${own.bridge ? ', a bridge' : ''}` +
        `${own.capacity === undefined ? '' : `, capacity ${amount(own.capacity)} each way`}${this.risksText('spans', span)}`;
  }

  /** @param {number} node */
  pointAtNode(node) {
    this.pointAt(-1);
    byId('pointed').textContent = `Node ${this.plan.nodes[node].name}${this.risksText('nodes', node)}`;
  }

  /**
   * @param {'spans' | 'nodes'} kind
   * @param {number} item
   */
  risksText(kind, item) {
    const risks = risksWith(this.plan, kind, item);
    return risks.length === 0 ? '' : `; in ${risks.length > 1 ? 'risks' : 'risk'} ${someOf(risks, risk => riskName(this.plan, risk))}`;
  }

  /** @param {Fail} fail */
  listenToPointer(fail) {
    /** @type {(event: Event) => number[]} The span and the node. */
    const under = event => ['data-span', 'data-node'].map(name => Number(/** @type {Element} */ (event.target).getAttribute(name) || -1));
    /** @type {{x: number, y: number, centre: Point, moved: boolean} | undefined} */
    let press;
    this.svg.addEventListener('pointerdown', event => {
      press = {x: event.clientX, y: event.clientY, centre: this.centre, moved: false};
    });
    this.svg.addEventListener('pointermove', event => {
      const [span, node] = under(event);
      if (!press || event.buttons === 0) return node >= 0 ? this.pointAtNode(node) : this.pointAt(span);
      const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
      press.moved = press.moved || Math.hypot(dx, dy) > DRAG_SLOP;
      if (!press.moved) return;
      this.centre = [press.centre[0] - dx / this.scale, press.centre[1] - dy / this.scale];
      this.draw();
    });
    this.svg.addEventListener('pointerleave', () => this.pointAt(-1));
    this.svg.addEventListener('click', event => {
      const [span, node] = press && press.moved ? [-1, -1] : under(event);
      if (node >= 0) fail('nodes', node, event.shiftKey);
      if (span >= 0) fail('spans', span, event.shiftKey);
      press = undefined;
    });
    // A plain wheel still scrolls the page, unless the map has the focus.
    this.svg.addEventListener('wheel', event => {
      if (!event.ctrlKey && document.activeElement !== this.svg) return;
      event.preventDefault();
      const box = this.svg.getBoundingClientRect();
      this.zoom(ZOOM_STEP ** (-Math.sign(event.deltaY) / 2), [event.clientX - box.left - this.middle[0], event.clientY - box.top - this.middle[1]]);
    }, {passive: false});
  }

  /**
   * Points at the nearest span that lies this way, and brings it into sight.
   * @param {Point} way
   */
  stepTo([wx, wy]) {
    const [x, y] = this.pointed >= 0 ? this.curve(this.pointed).middle : [this.middle[0] - wx, this.middle[1] - wy];
    const costs = this.plan.spans.map((_, span) => {
      const [mx, my] = this.curve(span).middle;
      const ahead = (mx - x) * wx + (my - y) * wy;
      return ahead > 0 || this.pointed < 0 ? Math.abs(ahead) + 2 * Math.abs((mx - x) * wy - (my - y) * wx) : Infinity;
    });
    const best = costs.reduce((least, cost, span) => cost < costs[least] ? span : least, 0);
    if (!(costs[best] < Infinity)) return;
    this.pointAt(best);
    const [dx, dy] = this.curve(best).middle.map((at, axis) => at - this.middle[axis]);
    if (Math.abs(dx) < this.middle[0] && Math.abs(dy) < this.middle[1]) return;
    this.centre = [this.centre[0] + dx / this.scale, this.centre[1] + dy / this.scale];
    this.draw();
  }

  /** @param {Fail} fail */
  listenToKeys(fail) {
    this.svg.addEventListener('keydown', event => {
      const choose = () => this.pointed >= 0 && fail('spans', this.pointed, event.shiftKey);
      /** @type {Record<string, () => void>} */
      const actions = {
        'ArrowLeft': () => this.stepTo([-1, 0]), 'ArrowRight': () => this.stepTo([1, 0]),
        'ArrowUp': () => this.stepTo([0, -1]), 'ArrowDown': () => this.stepTo([0, 1]),
        'Enter': choose, ' ': choose, 'Escape': () => fail('spans', -1, false),
        '+': () => this.zoom(ZOOM_STEP), '=': () => this.zoom(ZOOM_STEP), '-': () => this.zoom(1 / ZOOM_STEP),
      };
      if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
      event.preventDefault();
      actions[event.key]();
    });
  }
}
