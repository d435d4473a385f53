// What is drawn over the map: the chosen group, cycle, tree or route, and what has failed.

const STREAM_COLOURS = 7;  // As --s0 to --s6 in style.css.
const STREAM_BOW = 7;  // Between streams that share a span.
// A group with more streams than these, in all or on one span, is drawn link by link.
const MOST_STREAMS_APART = 12;
const MOST_STREAMS_ON_SPAN = 3;
const BUNDLE_BOW = 9;  // Of each direction, where a span is used both ways.
// A span shorter than these, in pixels, has no room for a badge or an arrow.
const BADGE_ROOM = 36;
const ARROW_ROOM = 44;

/**
 * A cycle is drawn as one stream.
 * @param {Plan} plan
 * @param {View} view
 * @returns {Stream[]}
 */
function streamsShown(plan, view) {
  const group = groupOf(view);
  const cycle = plan.cycles[view.group];
  return group ? group[2] : cycle ? [[cycle.from, [], [], cycle.spans]] : [];
}

/**
 * @param {View} view
 * @param {number} signal
 */
function isTraced(view, signal) {
  return view.signal < 0 || signal === view.signal;
}

/**
 * The destination and the sources come first.
 * @param {Plan} plan
 * @param {View} view
 */
function nodesShown(plan, view) {
  const tree = treeOf(view);
  const route = routeOf(view);
  /** @type {(spans: number[]) => number[]} */
  const touched = spans => spans.flatMap(span => [plan.spans[span].a, plan.spans[span].b]);
  if (tree) return [...new Set(touched([...tree.connections, tree].flatMap(({spans}) => spans)))];
  if (route) return [...new Set([...endsOf(plan, route), ...touched([...route.spans, ...route.backup])])];
  if (plan.layout === 'backups' && view.destination < 0)
    return [...new Set(touched([...moveRoutes(plan, view.cut).taken.keys()].map(link => link >> 1)))];
  const group = groupOf(view);
  const streams = streamsShown(plan, view);
  const ends = group ? [plan.destinations[view.destination].node, ...group[1].filter((_, signal) => isTraced(view, signal))] : [];
  const shown = group ? tracedStreams(group, view).map(stream => streams[stream]) : streams;
  return [...new Set([...ends, ...shown.flatMap(([from, , , spans]) => nodesAlong(plan, from, spans))])];
}

/** @param {Stream[]} streams */
function isBundled(streams) {
  const uses = streams.flatMap(([, , , spans]) => spans);
  return streams.length > MOST_STREAMS_APART || uses.some(span => uses.filter(other => other === span).length > MOST_STREAMS_ON_SPAN);
}

/**
 * Streams that end in the same one have its colour. Bundled streams all have the first.
 * @param {Stream[]} streams
 * @param {number[]} shown
 */
function streamColours(streams, shown) {
  /** @type {string[]} */
  const colours = [];
  if (isBundled(shown.map(stream => streams[stream]))) return streams.map(() => 'var(--s0)');
  const merged = new Set(shown.flatMap(stream => streams[stream][2]));
  shown.filter(stream => !merged.has(stream)).forEach((stream, i) => colours[stream] = `var(--s${i % STREAM_COLOURS})`);
  for (const stream of [...shown].reverse()) for (const input of streams[stream][2]) colours[input] = colours[stream];
  return colours;
}

/**
 * @param {Curve} curve
 * @param {number} share Of the way along it.
 * @returns {Point}
 */
function pointOn({from, middle, to}, share) {
  /** @type {(axis: number) => number} */
  const at = axis => from[axis] + (to[axis] - from[axis]) * share + 4 * share * (1 - share) * (middle[axis] - (from[axis] + to[axis]) / 2);
  return [at(0), at(1)];
}

/** @param {Curve} curve */
function boxesAlong(curve) {
  const boxes = [];
  for (let along = 0; along < 1; along += Math.max(0.02, 9 / curve.size)) boxes.push(boxAt(pointOn(curve, along), 6));
  return boxes;
}

/**
 * Runs of three or more are shortened, as in "a–d,f".
 * @param {number[]} signals In order.
 */
function signalRanges(signals) {
  const firsts = signals.filter(signal => !signals.includes(signal - 1));
  const lasts = signals.filter(signal => !signals.includes(signal + 1));
  return firsts.map((first, i) => [...new Set([first, lasts[i]])].map(signalName).join(lasts[i] > first + 1 ? '–' : ',')).join(',');
}

/**
 * One thing to draw along some spans, with its label at a `share` of the way along its `labelled` curve.
 * @typedef {{curves: Curve[], style: string, dead: boolean, label: string, labelled: Curve, share: number, twoWay?: boolean}} Line
 */
/** @typedef {{lines: Line[], names: Map<number, string>}} Drawing `names` has the text that marks a node. */

/**
 * @param {NetworkMap} map
 * @param {number} from
 * @param {number[]} spans
 * @param {string} style
 * @returns {Line}
 */
function pathLine(map, from, spans, style) {
  const nodes = nodesAlong(map.plan, from, spans);
  const curves = spans.map((span, i) => map.curve(span, nodes[i]));
  return {curves, style, dead: isCut(spans, map.view.cut), label: '', labelled: curves[0], share: 0.5};
}

/**
 * @param {NetworkMap} map
 * @param {Stream[]} streams
 * @param {number[]} shown
 * @param {(stream: number) => boolean} isDead
 * @returns {Line[]}
 */
function streamLines(map, streams, shown, isDead) {
  const colours = streamColours(streams, shown);
  /** @type {number[]} */
  const users = [];
  return shown.map(stream => {
    const [from, , , spans] = streams[stream];
    const nodes = nodesAlong(map.plan, from, spans);
    const curves = spans.map((span, i) => {
      users[span] = (users[span] || 0) + 1;
      return map.curve(span, nodes[i], STREAM_BOW * Math.floor(users[span] / 2) * (-1) ** users[span]);
    });
    /** @type {(i: number) => number} */
    const room = i => curves[i].size * (map.view.cut.includes(spans[i]) ? 0.4 : 1);
    const widest = [...spans.keys()].reduce((best, i) => room(i) > room(best) ? i : best);
    return {curves, style: `color: ${colours[stream]}`, dead: isDead(stream), label: `S${stream}`, labelled: curves[widest],
      share: map.view.cut.includes(spans[widest]) ? 0.25 : 0.42 + 0.2 * (users[spans[widest]] - 1) % 0.5};
  });
}

/**
 * A line for each link, which is wider for more live streams.
 * @param {NetworkMap} map
 * @param {Stream[]} streams
 * @param {number[]} shown
 * @param {(stream: number) => boolean} isDead
 * @returns {Line[]}
 */
function bundleLines(map, streams, shown, isDead) {
  /** @type {Map<number, number[]>} By link, which is twice its span, and 1 more from its second end. */
  const bundles = new Map();
  for (const stream of shown) {
    const [from, , , spans] = streams[stream];
    const nodes = nodesAlong(map.plan, from, spans);
    spans.forEach((span, i) => {
      const link = 2 * span + Number(nodes[i] !== map.plan.spans[span].a);
      bundles.set(link, [...bundles.get(link) || [], stream]);
    });
  }
  return [...bundles].map(([link, members]) => {
    const span = link >> 1;
    const {a, b} = map.plan.spans[span];
    const isTwoWay = bundles.has(link ^ 1);
    const curve = map.curve(span, link % 2 ? b : a, isTwoWay ? BUNDLE_BOW * (-1) ** link : 0);
    const live = members.filter(stream => !isDead(stream)).length;
    const label = live === 0 || members.length === 1 ? '' : live < members.length ? `${live}/${members.length}` : String(live);
    return {curves: [curve], style: `color: var(--s0); --width: ${Math.min(8, 2 * Math.sqrt(live))}`, dead: live === 0, label,
      labelled: curve, share: isTwoWay ? 0.36 : 0.45};
  });
}

/** @typedef {{parts: Element[], width: number, height: number}} Mark Its parts are drawn about the origin, and its size has their stroke. */

/**
 * @param {string} text
 * @param {'badge' | 'glyph'} kind
 * @returns {Mark}
 */
function badge(text, kind) {
  const half = Math.max(9, textWidth(text, '600 11px') / 2 + 4);
  return {width: 2 * half + 3, height: 21, parts: [
    shape('rect', {class: kind, x: -half, y: -9, width: 2 * half, height: 18, rx: kind === 'badge' ? 4 : 9}),
    shape('text', {class: 'mark'}, [text])]};
}

/**
 * Each mark goes on its node if there is room. The rest then go near theirs, with a line to it.
 * @param {NetworkMap} map
 * @param {Map<number, Mark>} marks By node, the most needed first.
 * @param {Box[]} taken It adds their boxes.
 */
function placeMarks(map, marks, taken) {
  /** @type {Map<number, Box>} */
  const marked = new Map();
  /** @type {Element[]} */
  const leaders = [];
  const spots = [...marks.keys()].map(node => boxAt(map.place(node), 6));
  for (const aside of [false, true]) {
    for (const [node, {width, height}] of marks) {
      if (marked.has(node)) continue;
      const at = map.place(node);
      const box = (aside ? boxesAround(at, width, height, [10, ...LEADER_GAPS]).filter(one => isWithin(one, map.frame()) && isClear(one, spots)) :
        [boxAt(at, width, height)]).find(one => isClear(one, taken));
      if (!box) continue;
      taken.push(box);
      marked.set(node, box);
      if (aside) leaders.push(leader(at, box), shape('circle', {class: 'pin', cx: at[0], cy: at[1], r: 2.5}));
    }
  }
  return {marked, leaders, parts: [...marked].map(([node, box]) => placed(middleOf(box), marks.get(node)?.parts || []))};
}

/**
 * The sources, the joins and the destination. One signal's joins are marked as copies that meet, like those that part.
 * @param {NetworkMap} map
 * @param {Group} group
 * @param {number[]} shown
 */
function nodeMarks(map, group, shown) {
  const [, sources, streams] = group;
  const {plan, view} = map;
  const joins = new Set(shown.map(stream => streams[stream]).filter(([, signals, merges]) => signals.length + merges.length > 1)
      .map(([from]) => from));
  const forks = isCopied(group) ? copiedStreams(streams).map(stream => endOf(plan, streams[stream])) : [];
  const [sign, outline] = isCopied(group) ? [' ◇', 'M-8 0L0 -8L8 0L0 8z'] : [' ⊕', 'M-8 0H8M0 -8V8'];
  const named = [...sources.keys()].filter(signal => isTraced(view, signal));
  /** @type {Map<number, Mark>} */
  const marks = new Map([[plan.destinations[view.destination].node,
    {width: 24, height: 24, parts: [11, 5].map(r => shape('circle', {class: 'glyph', r}))}]]);
  for (const node of [...named.map(signal => sources[signal]), ...joins, ...forks]) {
    if (marks.has(node)) continue;
    const signals = signalRanges(named.filter(signal => sources[signal] === node));
    marks.set(node, signals ? badge(signals + (joins.has(node) ? sign : ''), 'glyph') : {width: 19, height: 19,
      parts: [...isCopied(group) ? [] : [shape('circle', {class: 'glyph', r: 8})], shape('path', {class: 'glyph', d: outline})]});
  }
  return marks;
}

/**
 * @param {NetworkMap} map
 * @param {Box[]} taken It adds the boxes that names must keep out of.
 * @param {Box[]} traced And those that lie along the streams.
 */
function drawOverlay(map, taken, traced) {
  const {plan, view} = map;
  const group = groupOf(view);
  const streams = streamsShown(plan, view);
  const shown = group ? tracedStreams(group, view) : [...streams.keys()];
  const contents = group && recover(group, view.cut).contents;
  /** @type {(stream: number) => boolean} */
  const isDead = stream => contents !== undefined && !contents[stream].some(signal => isTraced(view, signal));
  const bundled = isBundled(shown.map(stream => streams[stream]));
  byId('bundle-key').hidden = !bundled;
  byId('copy-key').hidden = !(group && isCopied(group) && streams.some(([, , merges]) => merges.length > 0));
  /** @type {Element[]} */
  const marks = [];
  const tree = treeOf(view);
  byId('tree-key').hidden = !tree;
  byId('spare-key').hidden = plan.layout !== 'backups' || view.destination >= 0;
  for (const key of document.querySelectorAll('.of-groups')) /** @type {HTMLElement} */ (key).hidden = isShared(plan) && !group;
  /** @type {Drawing} */
  const drawing = tree ? treeDrawing(map, tree) : plan.layout === 'backups' && !group ? backupDrawing(map) :
    {lines: (bundled ? bundleLines : streamLines)(map, streams, shown, isDead), names: new Map()};
  const crosses = [...failed(plan, view.failure, 'spans').map(span => map.curve(span).middle),
    ...failed(plan, view.failure, 'nodes').map(node => map.place(node))];
  taken.push(...crosses.map(at => boxAt(at, 20)));
  const {marked, leaders, parts} = placeMarks(map, group ? nodeMarks(map, group, shown) :
    new Map([...drawing.names].map(([node, text]) => [node, badge(text, 'glyph')])), taken);
  const lines = drawing.lines.map(({curves, style, dead, label, labelled, share, twoWay}) => {
    traced.push(...curves.flatMap(boxesAlong));
    if (!plan.has_cycles && label && labelled.size > BADGE_ROOM) {
      const {width, height, parts: own} = badge(label, 'badge');
      const box = [0, 0.15, -0.15, 0.3].map(shift => boxAt(pointOn(labelled, Math.min(0.9, share + shift)), width, height))
          .find(one => isClear(one, taken));
      if (box) {
        taken.push(box);
        marks.push(shape('g', {style}, [placed(middleOf(box), own)]));
      }
    }
    return shape('g', {style}, curves.flatMap(curve => [
      shape('path', {class: dead ? 'stream dead' : 'stream', d: curve.path}),
      ...curve.size > ARROW_ROOM && !dead && !twoWay ?
        [placed(pointOn(curve, 0.76), [shape('path', {class: 'arrow', d: 'M7 0L-5 6L-5 -6z'})], curve.along)] : [],
    ]));
  });
  const failures = crosses.map(at => placed(at, ['cross halo', 'cross'].map(kind => shape('path', {class: kind, d: 'M-8 -8L8 8M8 -8L-8 8'}))));
  return {marked, overlay: shape('g', {class: 'overlay'}, [...lines, ...leaders, shape('g', {class: 'marks'}, [...marks, ...parts]), ...failures])};
}
