// The panel beside the map: the choices, what the cut does, and the chosen group or cycle.

/**
 * @param {string} id
 * @param {[number, string][]} choices
 * @param {number} chosen
 */
function fillChoices(id, choices, chosen) {
  const select = /** @type {HTMLSelectElement} */ (byId(id));
  select.replaceChildren();
  for (const [value, text] of choices) select.add(new Option(text, String(value)));
  select.value = String(chosen);
  select.disabled = choices.length === 0;
}

/**
 * @param {Plan} plan
 * @param {number[]} sources
 */
function sourceNames(plan, sources) {
  return [...new Set(sources)].map(node => {
    const signals = sources.filter(source => source === node).length;
    return plan.nodes[node].name + (signals > 1 ? ` (${signals})` : '');
  }).join(', ');
}

/**
 * @param {Plan} plan
 * @param {View} view
 * @param {Hit[]} hits
 */
function showChoices(plan, view, hits) {
  const {nodes, destinations, cycles, spans} = plan;
  const destination = destinations[view.destination];
  const hit = new Set(hits.filter(one => one.destination === view.destination).map(one => one.group));
  const groups = destination ?
    destination.groups.map(([count, sources]) =>
      `${counted(sources.length, 'signal')} from ${sourceNames(plan, sources)} (×${amount(count)})`) :
    cycles.map(cycle => `${counted(cycle.spans.length, 'span')} from ${nodes[cycle.from].name} (×${amount(cycle.count)})`);
  /** @type {(texts: string[]) => [number, string][]} */
  const numbered = texts => [...texts.entries()];
  const names = numbered(destinations.map(({node}) => nodes[node].name)).sort((a, b) => COLLATOR.compare(a[1], b[1]));
  fillChoices('destination', [[-1, 'None: show the loads'], ...names], view.destination);
  fillChoices('group', [...cycles.length > 0 ? /** @type {[number, string][]} */ ([[-1, 'None: show the loads']]) : [],
    ...numbered(groups.map((text, i) => `${i}${hit.has(i) ? ', hit' : ''}: ${text}`))], view.group);
  fillChoices('span', [[-1, 'None'], ...numbered(spans.map((span, i) => `${i}: ${spanName(plan, i)}${span.bridge ? ' (bridge)' : ''}`))],
      view.cut.length > 0 ? view.cut[view.cut.length - 1] : -1);
  byId('destination-choice').hidden = plan.has_cycles;
  byId('group-word').textContent = plan.has_cycles ? 'Cycle' : 'Group';
  /** @type {HTMLButtonElement} */ (byId('next')).disabled = hits.length === 0;
  /** @type {HTMLButtonElement} */ (byId('mend')).disabled = view.cut.length === 0;
}

/**
 * @param {Plan} plan
 * @param {number[]} cut
 * @param {Hit[]} hits
 */
function showOutcome(plan, cut, hits) {
  const bare = cut.reduce((sum, span) => sum + (plan.spans[span].bridge ? loadOf(plan.spans[span]) : 0), 0);
  const lost = hits.reduce((sum, hit) => sum + hit.lost, 0);
  const units = hits.reduce((sum, hit) => sum + hit.units, 0);
  const sentences = [];
  if (bare > 0) sentences.push(`Nothing can protect a bridge: ${counted(bare, 'unit')} lost.`);
  if (plan.has_cycles && hits.length > 0) {
    sentences.push(`Traffic stops for up to ${amount(stopAfterCut(plan))} ms, and then goes round by ${counted(hits.length, 'cycle')}.`);
    if (cut.length > 1) sentences.push('Cycles promise nothing for two cuts at once.');
  } else if (hits.length > 0) {
    sentences.push(`It hits ${counted(hits.length, 'group')}, with ${counted(units, 'unit')}.`,
        lost > 0 ? `Of those, ${amount(lost)} lost: plans survive single cuts only.` : 'Every one is recovered.');
  } else if (bare === 0) {
    sentences.push('It carries nothing.');
  }
  const outcome = byId('outcome');
  outcome.className = bare + lost > 0 ? 'harm' : '';
  outcome.replaceChildren(...cut.length === 0 ? ['Click a span to cut it. Hold Shift to cut several.'] :
    [element('b', {}, [`✕ ${cut.map(span => spanName(plan, span)).join('; ')}. `]), sentences.join(' ')]);
}

/**
 * @param {View} view
 * @param {Hit[]} hits
 * @param {Go} go
 */
function showInspector(view, hits, go) {
  const plan = plans[view.plan];
  const group = groupOf(view);
  const cycle = plan.cycles[view.group];
  showChoices(plan, view, hits);
  showOutcome(plan, view.cut, hits);
  if (group) return byId('code').replaceChildren(...describeGroup(plan, group, view, go));
  const hint = plan.has_cycles ? 'Pick a cycle to see it.' : 'Pick a destination and a group to see its streams, joins and code.';
  byId('code').replaceChildren(element('p', {class: cycle ? '' : 'quiet'},
      [cycle ? nodesAlong(plan, cycle.from, cycle.spans).map(node => plan.nodes[node].name).join(' → ') : hint]));
}
