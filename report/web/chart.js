// Saving against recovery time and against delay: two plots that share the axis of saving.

const CHART = {height: 340, top: 16, bottom: 46, left: 62, between: 36, right: 12, inset: 18, leastWidth: 560};

/** @typedef {{label: string, saving: number, stop: number, delay: number, signalling: boolean}} Choice */

/**
 * Round numbers that take in zero and all the values.
 * @param {number[]} values
 */
function ticksFor(values) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (most - least || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(times => times * power >= rough) || 10);
  const first = Math.floor(least / step + 1e-9);
  return Array.from({length: Math.max(2, Math.ceil(most / step) - first + 1)}, (_, i) => (first + i) * step);
}

/**
 * @param {number[]} ticks
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scaleOf(ticks, from, to) {
  return value => from + (to - from) * (value - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]);
}

/**
 * Dots that nearly coincide share one label.
 * @param {string[]} names
 * @param {Point[]} points
 * @param {Box} frame
 */
function nameDots(names, points, frame) {
  /** @type {Map<Point, string[]>} */
  const crowds = new Map();
  points.forEach((at, i) => {
    const first = [...crowds.keys()].find(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 3) || at;
    crowds.set(first, [...crowds.get(first) || [], names[i]]);
  });
  const taken = points.map(at => boxAt(at, 11));
  return [...crowds].flatMap(([at, members]) => {
    const text = members.join(', ');
    const free = boxesAround(at, textWidth(text, '600 12px') + 2, 15, [9, ...LEADER_GAPS])
        .filter(box => isWithin(box, frame) && isClear(box, taken));
    const close = free.find(one => distanceTo(one, at) < 10 && isNearest(one, at, [...crowds.keys()]));
    const box = close || free.find(one => distanceTo(one, at) > 10);
    if (!box) return [];
    taken.push(box);
    return [...close ? [] : [leader(at, box)], textIn(box, text, {class: 'main'})];
  });
}

/**
 * @param {Choice[]} choices
 * @param {'stop' | 'delay'} measure
 * @param {string} title
 * @param {Box} frame
 * @param {(percent: number) => number} yOf
 */
function drawPlot(choices, measure, title, frame, yOf) {
  const [left, top, right, bottom] = frame;
  const known = choices.filter(choice => Number.isFinite(choice[measure]));
  const ticks = ticksFor(known.map(choice => choice[measure]));
  const xOf = scaleOf(ticks, left + CHART.inset, right - CHART.inset);
  const points = known.map(choice => /** @type {Point} */ ([xOf(choice[measure]), yOf(100 * choice.saving)]));
  const names = nameDots(known.map(choice => shortName(choice.label)), points, frame);
  const dots = known.map(({label, saving, stop, delay, signalling}, i) => shape('path', {
    class: signalling ? 'dot signalled' : 'dot', transform: `translate(${points[i]})`,
    d: signalling ? 'M-5 -5h10v10h-10z' : 'M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0 -11 0',
  }, [shape('title', {}, [`${label}: saves ${percent(saving)}, stops for ${amount(stop)} ms, delay ${amount(delay)} ms`])]));
  return shape('g', {'data-plot': measure}, [
    ...ticks.flatMap(tick => [shape('path', {class: 'grid', d: `M${xOf(tick)} ${top}V${bottom}`}),
      textIn(boxAt([xOf(tick), bottom + 12], 0), amount(tick))]),
    textIn(boxAt([(left + right) / 2, bottom + 33], 0), title, {class: 'axis'}), ...names, ...dots]);
}

/** @param {Choice[]} choices */
function drawChart(choices) {
  const width = Math.max(CHART.leastWidth, byId('chart').clientWidth - 30);
  const bottom = CHART.height - CHART.bottom;
  const each = (width - CHART.left - CHART.between - CHART.right) / 2;
  const [first, second] = [CHART.left, CHART.left + each + CHART.between];
  const ticks = ticksFor(choices.map(choice => 100 * choice.saving));
  const yOf = scaleOf(ticks, bottom - CHART.inset, CHART.top + CHART.inset);
  return shape('svg', {width, height: CHART.height, role: 'img', 'aria-label': 'Saving against recovery time and delay, as in the table'}, [
    ...ticks.flatMap(tick => [shape('path', {class: tick === 0 ? 'grid zero' : 'grid',
      d: `M${first} ${yOf(tick)}h${each}m${CHART.between} 0h${each}`}),
      shape('text', {x: first - 6, y: yOf(tick) + 4, 'text-anchor': 'end'}, [`${amount(tick + 0)}%`])]),
    placed([9, (CHART.top + bottom) / 2], [textIn(boxAt([0, 0], 0), 'Saving over 1+1', {class: 'axis'})], [0, -1]),
    drawPlot(choices, 'stop', 'Recovery time: longest stop after a cut, ms', [first, CHART.top, first + each, bottom], yOf),
    drawPlot(choices, 'delay', 'Longest delay, ms', [second, CHART.top, second + each, bottom], yOf)]);
}

/** @param {Choice[]} choices */
function showChart(choices) {
  byId('chart').hidden = choices.length < 2;
  if (choices.length < 2) return;
  const draw = () => byId('chart').replaceChildren(drawChart(choices), element('figcaption', {class: 'quiet'},
      ['Higher and further left is better. ● recovers with no signalling; □ needs it. Delays are with sequence offsets.']));
  draw();
  window.addEventListener('resize', draw);
}
