// The names on the map. One stands right by its node and nearer to no other, or has a line to it, or waits for a closer zoom.

const MOST_LABELS = 400;  // Placing them takes time as the square of this.
const LABEL_HEIGHT = 14;

/**
 * @param {NetworkMap} map
 * @param {number[]} first The nodes of the group.
 * @param {Map<number, Box>} marked The marks of nodes, wherever they found room.
 * @param {Box[]} taken
 * @param {Box[]} streams These are covered only if need be.
 */
function drawLabels(map, first, marked, taken, streams) {
  const {nodes} = map.plan;
  const frame = map.frame();
  const places = nodes.map((_, node) => map.place(node));
  const inSight = [...nodes.keys()].filter(node => isWithin(boxAt(places[node], 0), frame));
  const points = inSight.map(node => places[node]);
  const dots = points.map(at => boxAt(at, 6));
  const others = inSight.length > MOST_LABELS ? [] : [...inSight].sort((a, b) => nodes[b].own - nodes[a].own);
  const wanted = [...new Set([...marked.keys(), ...first, ...others])].filter(node => inSight.includes(node));
  return shape('g', {class: 'labels'}, wanted.slice(0, MOST_LABELS).flatMap(node => {
    const main = first.includes(node);
    const name = shortName(nodes[node].name);
    const width = textWidth(name, main ? '600 12px' : '11px') + 2;
    const mark = marked.get(node);
    const [wide, high] = mark ? [mark[2] - mark[0], mark[3] - mark[1]] : [0, 0];
    const at = mark ? middleOf(mark) : places[node];
    /** @type {(gaps: number[]) => Box[]} */
    const free = gaps => boxesAround(at, width + wide, LABEL_HEIGHT + high, gaps).map(box => boxAt(middleOf(box), width, LABEL_HEIGHT))
        .filter(box => isWithin(box, frame) && isClear(box, taken) && isClear(box, dots));
    const close = mark ? free([1]) : free([6]).filter(box => isNearest(box, at, points));
    const spots = close.length > 0 || !mark ? close : free(LEADER_GAPS).slice(0, 3);
    const box = spots.find(one => isClear(one, streams)) || spots[0];
    if (!box) return [];
    taken.push(box);
    const text = textIn(box, name, {'class': main ? 'main' : '', 'data-label': node});
    return close.length > 0 || !mark ? [text] : [leader(nearestIn(mark, middleOf(box)), box), text];
  }));
}
