// A linear group under a cut, by the rules of frames/coefficients.h.

// Powers of x in GF(256), modulo 0x11D, and their logarithms.
const POWERS = new Uint8Array(255);
const LOGARITHMS = new Uint8Array(256);
for (let i = 0, power = 1; i < 255; ++i, power = power << 1 ^ (power >= 0x80 ? 0x11D : 0)) {
  POWERS[i] = power;
  LOGARITHMS[power] = i;
}

/**
 * @param {Uint8Array} to
 * @param {number} weight
 * @param {Uint8Array} from
 */
function addMultiple(to, weight, from) {
  if (weight === 0) return;
  for (let i = 0; i < from.length; ++i) if (from[i] !== 0) to[i] ^= POWERS[(LOGARITHMS[weight] + LOGARITHMS[from[i]]) % 255];
}

/** @param {Uint8Array} row */
function supportOf(row) {
  return [...row.keys()].filter(i => row[i] !== 0);
}

/**
 * Gauss and Jordan's elimination, in place.
 * @param {Uint8Array[]} rows
 * @param {number} unknowns
 * @returns {Uint8Array[]} Each unknown's pivot row, if it has one.
 */
function reduceRows(rows, unknowns) {
  /** @type {Uint8Array[]} */
  const pivots = [];
  for (const row of rows) {
    const pivot = row.subarray(0, unknowns).findIndex(entry => entry !== 0);
    if (pivot < 0) continue;
    pivots[pivot] = row;
    const unscaled = row.slice();
    addMultiple(row.fill(0), POWERS[(255 - LOGARITHMS[unscaled[pivot]]) % 255], unscaled);
    for (const other of rows) if (other !== row) addMultiple(other, other[pivot], row);
  }
  return pivots;
}

/**
 * @param {Group} group
 * @param {number[]} cut
 * @returns {Recovery}
 */
function recoverLinear([, sources, streams], cut) {
  const size = sources.length;
  /** @type {Uint8Array[]} */
  const coefficients = [];
  for (const [, signals, merges, spans, weights = []] of streams) {
    const sum = new Uint8Array(size);
    signals.forEach((signal, i) => sum[signal] ^= weights[i]);
    merges.forEach((input, i) => addMultiple(sum, weights[signals.length + i], coefficients[input]));
    coefficients.push(spans.some(span => cut.includes(span)) ? sum.fill(0) : sum);
  }
  const contents = coefficients.map(supportOf);
  const received = receivedStreams(streams);
  const pivots = reduceRows([...received.keys()].sort((a, b) => contents[received[a]].length - contents[received[b]].length).map(i => {
    const row = new Uint8Array(size + received.length);
    row.set(coefficients[received[i]]);
    row[size + i] = 1;
    return row;
  }), size);
  const sums = sources.map((_, signal) =>
    pivots[signal] && supportOf(pivots[signal].subarray(0, size)).length === 1 ? pivots[signal].subarray(size) : new Uint8Array());
  /** @type {(row: Uint8Array) => number[]} */
  const nonzeros = row => [...row].filter(entry => entry !== 0);
  return {contents, recipes: sums.map(sum => supportOf(sum).map(i => received[i])),
    contentWeights: coefficients.map(nonzeros), recipeWeights: sums.map(nonzeros)};
}
