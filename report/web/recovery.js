// What a cut does. The rules for an XOR group are those of frames/outage.h, with sets of numbers for masks.

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function xor(a, b) {
  return [...a.filter(item => !b.includes(item)), ...b.filter(item => !a.includes(item))].sort((x, y) => x - y);
}

/** @param {Stream[]} streams */
function receivedStreams(streams) {
  const merged = new Set(streams.flatMap(([, , merges]) => merges));
  return [...streams.keys()].filter(stream => !merged.has(stream));
}

/**
 * Those that several streams merge.
 * @param {Stream[]} streams
 */
function copiedStreams(streams) {
  return [...streams.keys()].filter(stream => streams.filter(([, , merges]) => merges.includes(stream)).length > 1);
}

/**
 * The signals that each stream brings to its end, and the streams whose sum is each signal. A linear group also has
 * the weights of both.
 * @typedef {{contents: number[][], recipes: number[][], contentWeights?: number[][], recipeWeights?: number[][]}} Recovery
 */

/**
 * @param {Group} group
 * @param {number[]} cut
 */
function recover(group, cut) {
  return isLinear(group) ? recoverLinear(group, cut) : recoverXor(group, cut);
}

/**
 * The streams that carry the traced signal, before the cut or after it; all of them, if none is traced.
 * @param {Group} group
 * @param {View} view
 */
function tracedStreams(group, {signal, cut}) {
  const states = signal < 0 ? [] : [recover(group, []), recover(group, cut)];
  return [...group[2].keys()].filter(stream => signal < 0 || states.some(({contents}) => contents[stream].includes(signal)));
}

/**
 * @param {Group} group
 * @param {number[]} cut
 * @returns {Recovery}
 */
function recoverXor([, sources, streams], cut) {
  /** @type {number[][]} */
  const contents = [];
  for (const [, signals, merges, spans] of streams) {
    const inputs = [...merges.map(input => contents[input]), ...signals.map(signal => [signal])];
    inputs.sort((a, b) => b.length - a.length);
    const joined = inputs.reduce((sum, input) => input.some(signal => sum.includes(signal)) ? sum : xor(sum, input), []);
    contents.push(spans.some(span => cut.includes(span)) ? [] : joined);
  }

  /** @typedef {{content: number[], recipe: number[]}} Row */
  /** @type {(to: Row, from: Row) => void} */
  const add = (to, from) => {
    to.content = xor(to.content, from.content);
    to.recipe = xor(to.recipe, from.recipe);
  };
  /** @type {Row[]} By pivot. */
  const rows = [];
  /** @type {number[][]} */
  const checks = [];
  for (const stream of receivedStreams(streams).sort((a, b) => contents[a].length - contents[b].length)) {
    const row = {content: contents[stream], recipe: [stream]};
    for (const signal of contents[stream]) if (rows[signal]) add(row, rows[signal]);
    if (row.content.length === 0) {
      checks.push(row.recipe);
      continue;
    }
    rows.forEach(other => other.content.includes(row.content[0]) && add(other, row));
    rows[row.content[0]] = row;
  }
  /** @type {(recipe: number[], check: number[]) => number[]} */
  const shorter = (recipe, check) => xor(recipe, check).length < recipe.length ? xor(recipe, check) : recipe;
  const recipes = sources.map((_, signal) =>
    rows[signal] && rows[signal].content.length === 1 ? checks.reduce(shorter, rows[signal].recipe) : []);
  return {contents, recipes};
}

/**
 * The groups, trees and routes that a cut touches, or the cycles that go round it.
 * Units that are neither `recovered` nor `lost` are cut off. `losers` are the lost ones, `saved` the recovered, and `flows`
 * all. These count free slots too.
 * @typedef {{destination: number, group: number, units: number, recovered: number, lost: number, losers: Flow[],
 *   flows: Flow[], saved: Flow[], coded: boolean}} Hit
 * @param {Plan} plan
 * @param {number[]} cut
 * @returns {Hit[]} The worst harmed first, then those that need a sum, and then those that recover most.
 */
function hitsOf(plan, cut) {
  /** @type {Hit[]} */
  const hits = [];
  if (cut.length === 0) return hits;
  const parts = partsOf(plan, cut);
  plan.destinations.forEach(({node, groups}, destination) => groups.forEach(([count, sources, streams], group) => {
    if (!streams.some(([, , , spans]) => spans.some(span => cut.includes(span)))) return;
    const {recipes} = recover(groups[group], cut);
    const losers = sources.filter((source, signal) => recipes[signal].length === 0 && parts[source] === parts[node]);
    const flows = sources.map(source => /** @type {Flow} */ ([source, node, count]));
    const saved = flows.filter((_, signal) => recipes[signal].length > 0);
    hits.push({destination, group, units: count * sources.length, recovered: count * saved.length, flows, saved,
      lost: count * losers.length, losers: losers.map(source => [source, node, count]), coded: recipes.some(recipe => recipe.length > 1)});
  }));
  plan.cycles.forEach(({count, from, spans}, group) => {
    const nodes = nodesAlong(plan, from, spans);
    if (cut.some(span => nodes.includes(plan.spans[span].a) && nodes.includes(plan.spans[span].b)))
      hits.push({destination: -1, group, units: count, recovered: count, lost: 0, losers: [], flows: [], saved: [], coded: false});
  });
  return [...hits, ...sharedHits(plan, cut, parts)].sort((a, b) => b.lost - a.lost || Number(b.coded) - Number(a.coded) || b.recovered - a.recovered);
}
