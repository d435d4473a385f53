// A group's code, as tables of its signals and its streams.

const LONGEST_SUM = 4;  // One with more terms is folded.
const LONGEST_OPEN_TABLE = 12;  // One with more streams is folded.

/**
 * @param {string} id
 * @param {string[]} titles
 * @param {(Node | string)[][]} rows
 */
function plainTable(id, titles, rows) {
  return element('table', {id}, [element('thead', {}, [element('tr', {}, titles.map(title => element('th', {scope: 'col'}, [title])))]),
    element('tbody', {}, rows.map(row => element('tr', {}, row.map(cell => element('td', {}, [cell])))))]);
}

/** @param {number} stream */
function streamName(stream) {
  return `S${stream}`;
}

/**
 * @param {string[]} names
 * @param {number[] | undefined} weights
 */
function weighted(names, weights) {
  return names.map((name, i) => weights && weights[i] !== 1 ? `${weights[i]}·${name}` : name);
}

/**
 * @param {string[]} terms
 * @param {string} between
 * @param {string} noun What a folded one counts.
 */
function sumOf(terms, between, noun) {
  const text = terms.join(between);
  return terms.length <= LONGEST_SUM ? text :
    element('details', {}, [element('summary', {}, [counted(terms.length, noun)]), element('span', {}, [text])]);
}

/** @param {string} text */
function harmed(text) {
  return element('span', {class: 'harmed'}, [text]);
}

/**
 * @param {Plan} plan
 * @param {View} view
 * @returns {(from: number, to: number) => string} The word for traffic between two nodes that does not arrive.
 */
function harmNamer(plan, view) {
  const parts = partsOf(plan, view.cut);
  const down = failed(plan, view.failure, 'nodes');
  return (from, to) => down.includes(from) || down.includes(to) ? 'node down' : parts[from] === parts[to] ? 'lost' : 'cut off';
}

/**
 * @param {Plan} plan
 * @param {Group} group
 * @param {View} view
 * @param {Go} go
 */
function signalTable(plan, group, view, go) {
  const [now, intact] = [view.cut, []].map(cut => recover(group, cut));
  /** @type {(recovery: Recovery, signal: number) => string[]} */
  const terms = ({recipes, recipeWeights}, signal) => weighted(recipes[signal].map(streamName), recipeWeights && recipeWeights[signal]);
  const destination = plan.destinations[view.destination].node;
  const fate = harmNamer(plan, view);
  return plainTable('signals', ['Signal', 'From', 'Decoded as'], group[1].map((source, signal) => {
    const recipe = terms(now, signal);
    const changed = String(recipe) !== String(terms(intact, signal));
    const trace = () => {
      go({signal: signal === view.signal ? -1 : signal});
      byId(`trace-${signal}`).focus();
    };
    return [button(signalName(signal), trace, {'id': `trace-${signal}`, 'aria-pressed': String(signal === view.signal),
      'title': 'Show only the streams that carry it'}), plan.nodes[source].name,
    recipe.length > 0 ? element(changed ? 'b' : 'span', {}, [sumOf(recipe, plusOf(group), 'stream')]) : harmed(`✕ ${fate(source, destination)}`)];
  }));
}

/**
 * @param {Plan} plan
 * @param {Group} group
 * @param {number[]} shown
 * @param {number[]} cut
 */
function streamTable(plan, group, shown, cut) {
  const {contents, contentWeights} = recover(group, cut);
  const colours = streamColours(group[2], shown);
  return plainTable('streams', ['Stream', 'Route', 'Joins', 'Carries'], shown.map(stream => {
    const [from, signals, merges, spans, weights] = group[2][stream];
    const inputs = weighted([...signals.map(signalName), ...merges.map(streamName)], weights);
    const carried = weighted(contents[stream].map(signalName), contentWeights && contentWeights[stream]);
    return [element('span', {class: 'swatch'}, [element('i', {style: `color: ${colours[stream]}`}), streamName(stream)]),
      pathName(plan, from, spans),
      sumOf(inputs, weights ? ' + ' : isCopied(group) ? ' or ' : ', ', 'input'),
      carried.length > 0 ? sumOf(carried, plusOf(group), 'signal') : harmed('✕ dead')];
  }));
}

/** @param {Group} group */
function plusOf(group) {
  return isLinear(group) ? ' + ' : ' ⊕ ';
}

/**
 * How a group of one signal works.
 * @param {Plan} plan
 * @param {Stream[]} streams
 */
function copyingHints(plan, streams) {
  /** @type {(nodes: number[]) => string} */
  const names = nodes => someOf([...new Set(nodes)], node => plan.nodes[node].name);
  const forks = copiedStreams(streams).map(stream => endOf(plan, streams[stream]));
  const joins = streams.filter(([, signals, merges]) => signals.length + merges.length > 1).map(([from]) => from);
  return [`The source sends the signal on ${counted(streams.filter(([, signals]) => signals.length > 0).length, 'route')}.`,
    ...joins.length > 0 ? [`Copies meet at ${names(joins)}, where one is kept.`] : [],
    ...forks.length > 0 ? [`It is copied again at ${names(forks)}.`] : [],
    `The destination needs any one of ${receivedStreams(streams).map(streamName).join(', ')}.`];
}

/**
 * @param {Plan} plan
 * @param {Group} group
 * @param {View} view
 * @param {Go} go
 */
function describeGroup(plan, group, view, go) {
  const [count, sources, streams] = group;
  const shown = tracedStreams(group, view);
  const cost = priceOf(plan, streams.flatMap(([, , , spans]) => spans));
  const hints = isCopied(group) ? copyingHints(plan, streams) :
    [...isLinear(group) ? ['Sums are over GF(256).'] : [], ...isBundled(streams) ? ['Pick a signal to trace it.'] : []];
  const free = [...new Set(sources)].map(from => [from, legsOf(plan).get(`${from},${plan.destinations[view.destination].node}`)?.free || 0])
      .filter(([, slots]) => slots > 0);
  if (free.length > 0)
    hints.push(`Free slots, here or in other groups: ${someOf(free, ([from, slots]) => `${amount(slots)} from ${plan.nodes[from].name}`)}.`);
  const before = /** @type {HTMLDetailsElement | null} */ (document.querySelector('#stream-list.long'));
  const isLong = shown.length > LONGEST_OPEN_TABLE;
  return [element('h2', {}, [`Code: ${counted(sources.length, 'signal')}, ${costText(plan, cost)}, placed ${counted(count, 'time')}`]),
    ...hints.length > 0 ? [element('p', {class: 'quiet'}, [hints.join(' ')])] : [], signalTable(plan, group, view, go),
    element('details', {id: 'stream-list', class: isLong ? 'long' : '', ...!isLong || (before && before.open) ? {open: ''} : {}}, [
      element('summary', {}, [view.signal < 0 ? counted(shown.length, 'stream') :
        `${signalName(view.signal)} is in ${shown.length} of ${counted(streams.length, 'stream')}`]),
      element('div', {class: 'scroll', tabindex: 0}, [streamTable(plan, group, shown, view.cut)])])];
}
