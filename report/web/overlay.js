// What is drawn over the map: the chosen group or cycle, and the cut.

const STREAM_COLOURS = 7;  // As --s0 to --s6 in style.css.
const STREAM_BOW = 7;  // Between streams that share a span.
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
 * The destination and the sources come first.
 * @param {Plan} plan
 * @param {View} view
 */
function nodesShown(plan, view) {
  const group = groupOf(view);
  const ends = group ? [plan.destinations[view.destination].node, ...group[1]] : [];
  return [...new Set([...ends, ...streamsShown(plan, view).flatMap(([from, , , spans]) => nodesAlong(plan, from, spans))])];
}

/**
 * Streams that end in the same one have its colour.
 * @param {Stream[]} streams
 */
function streamColours(streams) {
  /** @type {string[]} */
  const colours = [];
  receivedStreams(streams).forEach((stream, i) => colours[stream] = `var(--s${i % STREAM_COLOURS})`);
  for (let stream = streams.length - 1; stream >= 0; --stream) for (const input of streams[stream][2]) colours[input] = colours[stream];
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
 * @param {NetworkMap} map
 * @param {Box[]} taken It adds the boxes that names must keep out of.
 * @param {Box[]} traced And those that lie along the streams.
 */
function drawOverlay(map, taken, traced) {
  const {plan, view} = map;
  const group = groupOf(view);
  const streams = streamsShown(plan, view);
  const contents = group && recover(group, view.cut).contents;
  const colours = streamColours(streams);
  /** @type {(at: Point, text: string, kind: string, least: number) => Element} */
  const badge = (at, text, kind, least) => {
    const half = Math.max(least, 3.8 * text.length + 3);
    taken.push([at[0] - half, at[1] - 9, at[0] + half, at[1] + 9]);
    return placed(at, [shape('rect', {class: kind, x: -half, y: -9, width: 2 * half, height: 18, rx: kind === 'badge' ? 4 : 9}),
      shape('text', {class: 'mark'}, [text])]);
  };
  /** @type {number[]} */
  const users = [];
  /** @type {Element[]} */
  const marks = [];
  const lines = streams.map(([from, , , spans], stream) => {
    const nodes = nodesAlong(plan, from, spans);
    const curves = spans.map((span, i) => {
      users[span] = (users[span] || 0) + 1;
      return map.curve(span, nodes[i], STREAM_BOW * Math.floor(users[span] / 2) * (-1) ** users[span]);
    });
    for (const curve of curves) {
      for (let share = 0; share < 1; share += Math.max(0.02, 9 / curve.size)) {
        const [x, y] = pointOn(curve, share);
        traced.push([x - 3, y - 3, x + 3, y + 3]);
      }
    }
    const dead = contents && contents[stream].length === 0;
    const style = `color: ${colours[stream]}`;
    /** @type {(curve: Curve) => number} */
    const room = curve => curve.size * (view.cut.includes(spans[curves.indexOf(curve)]) ? 0.4 : 1);
    const widest = curves.reduce((best, curve) => room(curve) > room(best) ? curve : best);
    const share = view.cut.includes(spans[curves.indexOf(widest)]) ? 0.25 : 0.42 + 0.2 * (users[spans[curves.indexOf(widest)]] - 1) % 0.5;
    if (group && widest.size > BADGE_ROOM) marks.push(shape('g', {style}, [badge(pointOn(widest, share), `S${stream}`, 'badge', 0)]));
    return shape('g', {style}, curves.flatMap(curve => [
      shape('path', {class: dead ? 'stream dead' : 'stream', d: curve.path}),
      ...curve.size > ARROW_ROOM && !dead ?
        [placed(pointOn(curve, 0.76), [shape('path', {class: 'arrow', d: 'M7 0L-5 6L-5 -6z'})], curve.along)] : [],
    ]));
  });
  if (group) {
    const joins = new Set(streams.filter(([, signals, merges]) => signals.length + merges.length > 1).map(([from]) => from));
    for (const node of new Set([...group[1], ...joins])) {
      const signals = [...group[1].keys()].filter(signal => group[1][signal] === node).map(signalName).join(',');
      const text = signals + (joins.has(node) ? ' ⊕' : '');
      marks.push(signals ? badge(map.place(node), text, 'glyph', 9) :
        placed(map.place(node), [shape('circle', {class: 'glyph', r: 8}), shape('path', {class: 'glyph', d: 'M-8 0H8M0 -8V8'})]));
    }
    marks.push(placed(map.place(plan.destinations[view.destination].node), [11, 5].map(r => shape('circle', {class: 'glyph', r}))));
  }
  for (const span of view.cut) {
    const [x, y] = map.curve(span).middle;
    taken.push([x - 9, y - 9, x + 9, y + 9]);
    marks.push(placed([x, y], ['cross halo', 'cross'].map(kind => shape('path', {class: kind, d: 'M-8 -8L8 8M8 -8L-8 8'}))));
  }
  return shape('g', {class: 'overlay'}, [...lines, ...marks]);
}
