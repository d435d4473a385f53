// Holds the view, which is also in the address, so that a link can name a group and a failure.

/** @type {View} */
let view = {plan: -1, destination: -1, group: -1, signal: -1, failure: NO_FAILURE, cut: []};
/** @type {Hit[]} */
let hits = [];

const map = new NetworkMap((kind, item, adding) => {
  const kept = adding ? view.failure : NO_FAILURE;
  const others = kept[kind].filter(other => other !== item);
  const mends = item < 0 || (view.failure[kind].includes(item) && (adding || sizeOf(view.failure) === 1));
  go({failure: {...kept, [kind]: mends ? others : [...others, item]}});
});

/** @param {View} shown */
function hitShown(shown) {
  return hits.findIndex(hit => hit.destination === shown.destination && hit.group === shown.group);
}

/**
 * A new failure or destination that names no group brings one that the failure hits.
 * @param {Partial<View>} change
 */
function go(change) {
  const isNewPlan = change.plan !== undefined && change.plan !== view.plan;
  const keepsCut = isNewPlan && view.plan >= 0 && rivalsOf(plans[view.plan]).includes(plans[Number(change.plan)]);
  const failure = keepsCut ? carriedOver(view.failure, plans[view.plan], plans[Number(change.plan)]) : NO_FAILURE;
  const next = {...isNewPlan ? {plan: 0, destination: -1, group: -1, signal: -1, failure, cut: []} : view, ...change};
  const plan = plans[next.plan];
  if (isNewPlan || change.failure) {
    next.cut = cutOf(plan, next.failure);
    hits = hitsOf(plan, next.cut);
  }
  if (change.group === undefined && change.destination !== undefined) {
    const hit = hits.find(one => one.destination === next.destination);
    const units = next.destination < 0 ? [] : plan.destinations[next.destination].groups.map(([count, sources]) => count * sources.length);
    next.group = hit && !(plan.layout === 'backups' && next.destination < 0) ? hit.group : units.indexOf(largest(units, count => count));
  } else if (change.group === undefined && plan.layout === 'backups' && hits.some(hit => hit.destination < 0)) {
    // Many routes move at once, so all are shown, unless the chosen one is hit.
    if (hitShown(next) < 0) Object.assign(next, {destination: -1, group: -1});
  } else if (change.group === undefined && hits.length > 0) {
    // A group that is wholly cut off has nothing to show.
    const telling = hits.filter(hit => hit.recovered + hit.lost > 0);
    const own = telling.find(hit => hit === hits[hitShown(next)]);
    const {destination, group} = own && (own.lost > 0 || hits[0].lost === 0) ? own :
      telling.find(hit => hit.destination === next.destination && hit.lost === hits[0].lost) || hits[0];
    Object.assign(next, {destination, group});
  }
  if (change.signal === undefined && groupOf(next) !== (isNewPlan ? undefined : groupOf(view))) next.signal = -1;
  view = next;
  if (isNewPlan) {
    fillChoices('plan', plans.map((one, i) => [i, one.label]), view.plan);
    showHeadline(plan);
    showFailureChoices(plan);
    showDetails(plan, more => {
      go(more);
      byId('explorer').scrollIntoView({block: 'nearest'});
    });
  }
  showInspector(view, hits, go);
  map.show(view);
  const {spans, risks, nodes} = view.failure;
  const rest = Object.entries({risk: risks, node: nodes, signal: view.signal < 0 ? [] : [view.signal]})
      .map(([name, items]) => items.length > 0 ? `&${name}=${items}` : '').join('');
  history.replaceState(null, '', `#plan=${view.plan}&destination=${view.destination}&group=${view.group}&cut=${spans}${rest}`);
}

function followAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, items: unknown[]) => number[]} */
  const places = (name, items) =>
    [...new Set((address.get(name) || '').split(',').filter(text => /^\d+$/.test(text)).map(Number))].filter(i => i < items.length);
  const [plan = 0] = places('plan', plans);
  const {destinations, spans, risks, nodes} = plans[plan];
  const [destination] = address.get('destination') === '-1' ? [-1] : places('destination', destinations);
  const [group] = places('group', destination === undefined || destination < 0 ? structuresOf(plans[plan]) : destinations[destination].groups);
  const named = groupOf({...view, plan, destination, group});
  const [signal = -1] = places('signal', named ? named[1] : []);
  go({plan, signal, failure: {spans: places('cut', spans), risks: places('risk', risks), nodes: places('node', nodes)},
    ...destination === undefined ? {} : {destination}, ...group === undefined ? {} : {group}});
}

/**
 * @param {string} id
 * @param {(value: number) => Partial<View>} change
 */
function onChoice(id, change) {
  byId(id).addEventListener('change', () => go(change(Number(/** @type {HTMLSelectElement} */ (byId(id)).value))));
}

onChoice('plan', plan => ({plan}));
onChoice('destination', destination => ({destination}));
onChoice('group', group => ({group}));
for (const kind of FAILURE_KINDS) onChoice(kind.slice(0, -1), item => ({failure: failureOf(kind, item)}));
byId('mend').addEventListener('click', () => go({failure: NO_FAILURE}));
byId('next').addEventListener('click', () => {
  const {destination, group} = hits[(hitShown(view) + 1) % hits.length];
  go({destination, group});
});
window.addEventListener('hashchange', followAddress);
showComparison(plan => go({plan}));
followAddress();
