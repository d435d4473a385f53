// Holds the view, which is also in the address, so that a link can name a group and a cut.

/** @type {View} */
let view = {plan: -1, destination: -1, group: -1, signal: -1, cut: []};
/** @type {Hit[]} */
let hits = [];

const map = new NetworkMap((span, adding) => {
  const others = adding ? view.cut.filter(other => other !== span) : [];
  const mends = span < 0 || (view.cut.includes(span) && (adding || view.cut.length === 1));
  go({cut: mends ? others : [...others, span]});
});

/** @param {View} shown */
function hitShown(shown) {
  return hits.findIndex(hit => hit.destination === shown.destination && hit.group === shown.group);
}

/**
 * A new cut or destination that names no group brings one that the cut hits.
 * @param {Partial<View>} change
 */
function go(change) {
  const isNewPlan = change.plan !== undefined && change.plan !== view.plan;
  const keepsCut = isNewPlan && view.plan >= 0 && rivalsOf(plans[view.plan]).includes(plans[Number(change.plan)]);
  const next = {...isNewPlan ? {plan: 0, destination: -1, group: -1, signal: -1, cut: keepsCut ? view.cut : []} : view, ...change};
  const plan = plans[next.plan];
  if (isNewPlan || change.cut) hits = hitsOf(plan, next.cut);
  if (change.group === undefined && change.destination !== undefined) {
    const hit = hits.find(one => one.destination === next.destination);
    const units = next.destination < 0 ? [] : plan.destinations[next.destination].groups.map(([count, sources]) => count * sources.length);
    next.group = hit ? hit.group : units.indexOf(largest(units, count => count));
  } else if (change.group === undefined && hits.length > 0) {
    const own = hits[hitShown(next)];
    const {destination, group} = own && (own.lost > 0 || hits[0].lost === 0) ? own :
      hits.find(hit => hit.destination === next.destination && hit.lost === hits[0].lost) || hits[0];
    Object.assign(next, {destination, group});
  }
  if (change.signal === undefined && groupOf(next) !== (isNewPlan ? undefined : groupOf(view))) next.signal = -1;
  view = next;
  if (isNewPlan) {
    fillChoices('plan', plans.map((one, i) => [i, one.label]), view.plan);
    showHeadline(plan);
    showDetails(plan, more => {
      go(more);
      byId('explorer').scrollIntoView({block: 'nearest'});
    });
  }
  showInspector(view, hits, go);
  map.show(view);
  const traced = view.signal < 0 ? '' : `&signal=${view.signal}`;
  history.replaceState(null, '', `#plan=${view.plan}&destination=${view.destination}&group=${view.group}&cut=${view.cut}${traced}`);
}

function followAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, items: unknown[]) => number[]} */
  const places = (name, items) => (address.get(name) || '').split(',').filter(text => /^\d+$/.test(text)).map(Number).filter(i => i < items.length);
  const [plan = 0] = places('plan', plans);
  const {destinations, cycles, spans} = plans[plan];
  const [destination] = address.get('destination') === '-1' ? [-1] : places('destination', destinations);
  const [group] = places('group', destination === undefined || destination < 0 ? cycles : destinations[destination].groups);
  const named = groupOf({...view, plan, destination, group});
  const [signal = -1] = places('signal', named ? named[1] : []);
  go({plan, signal, cut: [...new Set(places('cut', spans))],
    ...destination === undefined ? {} : {destination}, ...group === undefined ? {} : {group}});
}

/**
 * @param {string} id
 * @param {(value: number) => Partial<View>} change
 */
function onChoice(id, change) {
  byId(id).addEventListener('change', () => go(change(Number(/** @type {HTMLSelectElement} */ (byId(id)).value))));
}

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
}

const prefersDark = window.matchMedia('(prefers-color-scheme: dark)');
setTheme(prefersDark.matches);
prefersDark.addEventListener('change', () => setTheme(prefersDark.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
onChoice('plan', plan => ({plan}));
onChoice('destination', destination => ({destination}));
onChoice('group', group => ({group}));
onChoice('span', span => ({cut: span < 0 ? [] : [span]}));
byId('mend').addEventListener('click', () => go({cut: []}));
byId('next').addEventListener('click', () => {
  const {destination, group} = hits[(hitShown(view) + 1) % hits.length];
  go({destination, group});
});
window.addEventListener('hashchange', followAddress);
showComparison(plan => go({plan}));
followAddress();
