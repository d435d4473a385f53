// The page of `hitless compare`, from what comparison_page.cpp writes.

/**
 * One with a `refusal` has no figures.
 * @typedef {{name: string, title: string, signalling: boolean, refusal: string, scope: string, finished: boolean, cost: number,
 *   pairs: number, working: number, bound: number, stop?: number, mean_delay?: number, delay?: number, duplex_cost?: number}} SchemeRow
 */

/**
 * @param {{name: string, nodes: number, units: number, limited: boolean, spans: Priced[], protect: string[], best: string,
 *   schemes: SchemeRow[]}} comparison
 */
function showSchemes({name, nodes, units, limited, spans, protect, best, schemes}) {
  const planned = schemes.filter(row => !row.refusal);
  /** @type {(row: SchemeRow) => number} */
  const saving = row => -above(row.cost, row.pairs);
  document.title = `${name}: hitless comparison`;
  byId('title').textContent = name || 'hitless comparison';
  byId('subtitle').textContent = [counted(nodes, 'node'), counted(spans.length, 'span'), counted(units, 'unit')].join(' · ');
  const winner = planned.find(row => row.name === best);
  byId('promise').replaceChildren(element('b', {}, [!winner ? 'No hitless scheme was found within the limits.' :
    `The cheapest hitless scheme found is ${best} (${winner.title})` +
    `${saving(winner) > 0 ? `, which saves ${percent(saving(winner))} over 1+1` : ''}.`]), ` Failures protected: ${protect.join(', ')}.`);
  byId('hops').hidden = !isInHops(spans);
  showChart(planned.map(row => ({label: row.name, saving: saving(row), stop: row.stop ?? NaN, delay: row.delay ?? NaN,
    signalling: row.signalling})));
  byId('comparison').hidden = planned.length === 0;
  new SortedTable(byId('comparison'), [
    {title: 'Scheme', value: row => row.name},
    {title: 'In full', value: row => row.title},
    {title: `Cost, ${costUnit(spans)}`, value: row => row.cost},
    {title: 'Spare', value: row => above(row.cost, row.working), format: percent},
    {title: 'Saving', value: saving, format: percent},
    {title: 'Paid duplex', value: row => row.duplex_cost ?? NaN},
    {title: 'Stop, ms', value: row => row.stop ?? NaN},
    {title: 'Mean delay, ms', value: row => row.mean_delay ?? NaN},
    {title: 'Longest delay, ms', value: row => row.delay ?? NaN},
    {title: 'Gap', value: row => above(row.cost, row.bound), format: share => percent(share, 3)},
    {title: 'Search', value: row => row.finished ? 'finished' : 'best so far'},
  ], planned);
  byId('notes').replaceChildren(...[
    ...schemes.filter(row => row.refusal).map(row => `${row.name} has no plan: ${row.refusal}`),
    ...planned.some(row => !row.finished) ? ['A search that has not finished may understate its scheme.'] : [],
    ...limited ? ['Each plan meets the limits given. Savings are over 1+1 with no capacity or delay limit to meet.'] : [],
    ...planned.map(row => row.scope).filter(Boolean),
    'Times take lengths to be km.',
  ].map(note => element('p', {}, [note])));
}

showSchemes(JSON.parse(byId('schemes').textContent || '{}'));
