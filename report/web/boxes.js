// Finds room for labels and badges, in pixels.

/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */

const DIRECTIONS = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [1, 1], [-1, -1], [-1, 1]];  // The easiest to read first.
const LEADER_GAPS = [18, 28, 40, 54, 70, 90];  // How far off a thing may be put, with a line back to its place.
const LONGEST_LABEL = 24;
const RULER = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));

/**
 * @param {string} text
 * @param {string} font Its weight and size, as in style.css.
 */
function textWidth(text, font) {
  RULER.font = `${font} system-ui, sans-serif`;
  return RULER.measureText(text).width;
}

/**
 * @param {Point} middle
 * @param {number} width
 * @returns {Box}
 */
function boxAt([x, y], width, height = width) {
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

/**
 * @param {Box} box
 * @returns {Point}
 */
function middleOf([left, top, right, bottom]) {
  return [(left + right) / 2, (top + bottom) / 2];
}

/**
 * @param {Box} box
 * @param {Box[]} others
 */
function isClear([left, top, right, bottom], others) {
  return !others.some(other => left < other[2] && right > other[0] && top < other[3] && bottom > other[1]);
}

/**
 * @param {Box} box
 * @param {Box} frame
 */
function isWithin([left, top, right, bottom], frame) {
  return left >= frame[0] && top >= frame[1] && right <= frame[2] && bottom <= frame[3];
}

/**
 * The boxes of one size all round a point, at each gap from it in turn.
 * @param {Point} at
 * @param {number} width
 * @param {number} height
 * @param {number[]} gaps
 */
function boxesAround([x, y], width, height, gaps) {
  return gaps.flatMap(gap => DIRECTIONS.map(([dx, dy]) => {
    const step = gap / Math.hypot(dx, dy);
    return boxAt([x + dx * (step + width / 2), y + dy * (step + height / 2)], width, height);
  }));
}

/**
 * @param {Box} box
 * @param {Point} at
 * @returns {Point}
 */
function nearestIn([left, top, right, bottom], [x, y]) {
  return [Math.max(left, Math.min(right, x)), Math.max(top, Math.min(bottom, y))];
}

/**
 * @param {Box} box
 * @param {Point} at
 */
function distanceTo(box, at) {
  const [x, y] = nearestIn(box, at);
  return Math.hypot(x - at[0], y - at[1]);
}

/**
 * A line from a point to a box.
 * @param {Point} at
 * @param {Box} box
 */
function leader(at, box) {
  return shape('path', {class: 'leader', d: `M${at}L${nearestIn(box, at)}`});
}

/**
 * @param {Box} box
 * @param {string} text
 * @param {Record<string, string | number>} attributes
 */
function textIn(box, text, attributes = {}) {
  const [x, y] = middleOf(box);
  return shape('text', {x, y: y + 4, 'text-anchor': 'middle', ...attributes}, [text]);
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
 * Whether a label there would be read as this point's, and not as another's.
 * @param {Box} box
 * @param {Point} own
 * @param {Point[]} points It is among them.
 */
function isNearest(box, own, points) {
  const reach = distanceTo(box, own) + 1;
  return points.every(point => point === own || distanceTo(box, point) > reach);
}

/** @param {string} name */
function shortName(name) {
  const letters = [...name];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name;
}
