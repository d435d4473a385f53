// The panel beside the map: the choices, what the failure does, and the chosen group, cycle, tree or route.

const STRUCTURE_WORDS = {groups: 'Group', cycles: 'Cycle', trees: 'Tree', backups: 'Route'};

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

/** @param {Plan} plan */
function structureNames(plan) {
  return [...plan.cycles.map(({spans, from, count}) => `${counted(spans.length, 'span')} from ${plan.nodes[from].name} (×${amount(count)})`),
    ...plan.trees.map(({connections, count}) => `${someOf(connections, one => connectionName(plan, one))} (×${amount(count)})`),
    ...plan.routes.map(route => `${routeName(plan, route)} (×${amount(route.count)})`)];
}

/**
 * @param {Plan} plan
 * @param {View} view
 * @param {Hit[]} hits
 */
function showChoices(plan, view, hits) {
  const {nodes, destinations} = plan;
  const destination = destinations[view.destination];
  const hit = new Set(hits.filter(one => one.destination === view.destination).map(one => one.group));
  const groups = destination ?
    destination.groups.map(([count, sources]) =>
      `${counted(sources.length, 'signal')} from ${sourceNames(plan, sources)} (×${amount(count)})`) :
    structureNames(plan);
  /** @type {(texts: string[]) => [number, string][]} */
  const numbered = texts => [...texts.entries()];
  const names = numbered(destinations.map(({node}) => nodes[node].name)).sort((a, b) => COLLATOR.compare(a[1], b[1]));
  const none = plan.layout === 'backups' && hit.size > 0 ? 'None: show all that moves' : 'None: show the loads';
  fillChoices('destination', [[-1, isShared(plan) ? `None: show the ${plan.layout}` : 'None: show the loads'], ...names], view.destination);
  fillChoices('group', [...!destination && groups.length > 0 ? /** @type {[number, string][]} */ ([[-1, none]]) : [],
    ...numbered(groups.map((text, i) => `${i}${hit.has(i) ? ', hit' : ''}: ${text}`))], view.group);
  for (const kind of FAILURE_KINDS) /** @type {HTMLSelectElement} */ (byId(kind.slice(0, -1))).value = String([-1, ...view.failure[kind]].pop());
  byId('destination-choice').hidden = plan.layout !== 'groups' && destinations.length === 0;
  byId('group-word').textContent = byId('zoom-group').textContent = STRUCTURE_WORDS[destination ? 'groups' : plan.layout];
  /** @type {HTMLButtonElement} */ (byId('next')).disabled = hits.length === 0;
  /** @type {HTMLButtonElement} */ (byId('mend')).disabled = sizeOf(view.failure) === 0;
}

/** @param {Plan} plan */
function showFailureChoices(plan) {
  /** @type {(id: string, texts: string[]) => void} */
  const fill = (id, texts) => fillChoices(id, [[-1, 'None'], ...texts.entries()], -1);
  fill('span', plan.spans.map((span, i) => `${i}: ${spanName(plan, i)}${span.bridge ? ' (bridge)' : ''}`));
  fill('risk', plan.risks.map(({spans, nodes}, i) => `${riskName(plan, i)} (${[...spans.length > 0 ? [counted(spans.length, 'span')] : [],
    ...nodes.length > 0 ? [counted(nodes.length, 'node')] : []].join(', ') || 'empty'})`));
  fillChoices('node', [[-1, 'None'], ...[...plan.nodes.map(node => node.name).entries()].sort((a, b) => COLLATOR.compare(a[1], b[1]))], -1);
  byId('risk-choice').hidden = plan.risks.length === 0;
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
  showOutcome(plan, view, hits, go);
  if (group) return byId('code').replaceChildren(...describeGroup(plan, group, view, go));
  const tree = treeOf(view);
  if (tree) return byId('code').replaceChildren(...describeTree(plan, tree, view));
  if (plan.layout === 'backups') return byId('code').replaceChildren(...describeBackups(plan, view, go));
  const hint = plan.has_cycles ? 'Pick a cycle to see it.' : plan.layout === 'trees' ? 'Pick a tree to see its connections and sums.' :
    'Pick a destination and a group to see its streams, joins and code.';
  byId('code').replaceChildren(element('p', {class: cycle ? '' : 'quiet'},
      [cycle ? pathName(plan, cycle.from, cycle.spans) : hint]));
}
