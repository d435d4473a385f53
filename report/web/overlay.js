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
 * @param {Point} at
 * @param {Element[]} parts
 * @param {Point} along
 */
function placed([x, y], parts, [dx, dy] = [1, 0]) {
  return shape('g', {transform: `matrix(${dx} ${dy} ${-dy} ${dx} ${x} ${y})`}, parts);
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

/**
 * @param {Box[]} taken It adds the badge's box.
 * @param {Point} at
 * @param {string} text
 * @param {'badge' | 'glyph'} kind
 */
function badge(taken, at, text, kind) {
  const half = Math.max(kind === 'glyph' ? 9 : 0, 3.8 * text.length + 3);
  taken.push([at[0] - half, at[1] - 9, at[0] + half, at[1] + 9]);
  return placed(at, [shape('rect', {class: kind, x: -half, y: -9, width: 2 * half, height: 18, rx: kind === 'badge' ? 4 : 9}),
    shape('text', {class: 'mark'}, [text])]);
}

/**
 * The sources, the joins and the destination. One signal's joins are marked as copies that meet, like those that part.
 * @param {NetworkMap} map
 * @param {Group} group
 * @param {number[]} shown
 * @param {Box[]} taken
 */
function nodeMarks(map, group, shown, taken) {
  const [, sources, streams] = group;
  const {plan, view} = map;
  const joins = new Set(shown.map(stream => streams[stream]).filter(([, signals, merges]) => signals.length + merges.length > 1)
      .map(([from]) => from));
  const forks = isCopied(group) ? copiedStreams(streams).map(stream => endOf(plan, streams[stream])) : [];
  const [sign, outline] = isCopied(group) ? [' ◇', 'M-8 0L0 -8L8 0L0 8z'] : [' ⊕', 'M-8 0H8M0 -8V8'];
  const named = [...sources.keys()].filter(signal => isTraced(view, signal));
  const marks = [...new Set([...named.map(signal => sources[signal]), ...joins, ...forks])].map(node => {
    const signals = signalRanges(named.filter(signal => sources[signal] === node));
    return signals ? badge(taken, map.place(node), signals + (joins.has(node) ? sign : ''), 'glyph') :
      placed(map.place(node), [...isCopied(group) ? [] : [shape('circle', {class: 'glyph', r: 8})], shape('path', {class: 'glyph', d: outline})]);
  });
  return [...marks, placed(map.place(plan.destinations[view.destination].node), [11, 5].map(r => shape('circle', {class: 'glyph', r})))];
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
  const nodes = group ? nodeMarks(map, group, shown, taken) : [...drawing.names].map(([node, text]) => badge(taken, map.place(node), text, 'glyph'));
  const lines = drawing.lines.map(({curves, style, dead, label, labelled, share, twoWay}) => {
    for (const curve of curves) {
      for (let along = 0; along < 1; along += Math.max(0.02, 9 / curve.size)) {
        const [x, y] = pointOn(curve, along);
        traced.push([x - 3, y - 3, x + 3, y + 3]);
      }
    }
    const spot = [share, share + 0.15, share - 0.15].map(along => pointOn(labelled, along))
        .find(([x, y]) => !taken.some(([left, top, right, bottom]) => x + 7 > left && x - 7 < right && y + 8 > top && y - 8 < bottom));
    if (!plan.has_cycles && label && spot && labelled.size > BADGE_ROOM) marks.push(shape('g', {style}, [badge(taken, spot, label, 'badge')]));
    return shape('g', {style}, curves.flatMap(curve => [
      shape('path', {class: dead ? 'stream dead' : 'stream', d: curve.path}),
      ...curve.size > ARROW_ROOM && !dead && !twoWay ?
        [placed(pointOn(curve, 0.76), [shape('path', {class: 'arrow', d: 'M7 0L-5 6L-5 -6z'})], curve.along)] : [],
    ]));
  });
  marks.push(...nodes);
  const crosses = [...failed(plan, view.failure, 'spans').map(span => map.curve(span).middle),
    ...failed(plan, view.failure, 'nodes').map(node => map.place(node))];
  for (const [x, y] of crosses) {
    taken.push([x - 9, y - 9, x + 9, y + 9]);
    marks.push(placed([x, y], ['cross halo', 'cross'].map(kind => shape('path', {class: kind, d: 'M-8 -8L8 8M8 -8L-8 8'}))));
  }
  return shape('g', {class: 'overlay'}, [...lines, ...marks]);
}
