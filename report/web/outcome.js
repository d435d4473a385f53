// What a failure does, in words.

const MOST_NAMED = 4;  // Of a list in a sentence. The rest are counted.
const MOST_RISK_LINKS = 12;

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} name
 */
function someOf(items, name) {
  return items.slice(0, MOST_NAMED).map(name).join(', ') + (items.length > MOST_NAMED ? ` and ${amount(items.length - MOST_NAMED)} more` : '');
}

/**
 * @param {Plan} plan
 * @param {Demand[]} demands
 */
function demandNames(plan, demands) {
  return someOf([...demands].sort((a, b) => b[2] - a[2]), ([source, to]) => `${plan.nodes[source].name} → ${plan.nodes[to].name}`);
}

/**
 * @param {Plan} plan
 * @param {number[]} cut
 * @param {Hit[]} hits
 */
function sharedRecoveryText(plan, cut, hits) {
  const [shared, groups] = [true, false].map(wanted => hits.filter(hit => hit.destination < 0 === wanted));
  /** @type {(some: Hit[], what: string, how: string) => string[]} */
  const told = (some, what, how) => some.length === 0 ? [] :
    [`It hits ${what}, with ${hitTrafficText(plan, some)}. ${savedTrafficText(plan, some)} ${how}.`];
  const moved = plan.layout === 'backups' ? shared.filter(hit => hit.recovered > 0) : [];
  const stop = moved.length > 0 ? `, after a stop of up to ${amount(largest(moved, hit => stopOf(plan.routes[hit.group], cut)))} ms` : '';
  return [...plan.layout === 'trees' ? told(shared, `the connections of ${counted(shared.length, 'tree')}`, 'can be recovered from the sums') :
    told(shared, counted(shared.length, 'route'), `can move to backups${stop}`),
  ...told(groups, counted(groups.length, '1+1 group'), 'can still arrive')].join(' ');
}

/**
 * @param {Plan} plan
 * @param {number[]} cut
 * @param {Hit[]} hits
 * @param {boolean} isHarmless
 */
function recoveryText(plan, cut, hits, isHarmless) {
  const loaded = cut.filter(span => loadOf(plan.spans[span]) > 0);
  if (loaded.length === 0) return 'It carries nothing.';
  if (plan.has_cycles && cut.filter(span => !plan.spans[span].bridge).length > 1)
    return 'Cycles promise nothing for several spans at once, so traffic that is still connected may be lost too.';
  if (hits.length === 0) return isShared(plan) && isHarmless ? 'No working route is hit.' : '';
  if (plan.has_cycles) return `Traffic stops for up to ${amount(stopAfterCut(plan))} ms, and then goes round by ${counted(hits.length, 'cycle')}.`;
  if (isShared(plan)) return sharedRecoveryText(plan, cut, hits);
  return `It hits ${counted(hits.length, 'group')}, with ${hitTrafficText(plan, hits)}. ` +
      (isHarmless && hits.every(hit => hit.recovered === hit.units) ? 'Every one is recovered.' :
        `${savedTrafficText(plan, hits)} can be decoded.`);
}

/**
 * A plan in a report is valid, so it loses connected traffic only to a failure that it does not claim.
 * @param {Plan} plan
 * @param {Failure} failure
 */
function unclaimedText(plan, failure) {
  const kind = protectionFor(failure);
  if (kind === 'pairs' && isShared(plan)) return 'The plan does not claim this failure: --protect pairs would, with another scheme.';
  return kind ? `The plan does not claim this failure: --protect ${kind} would.` : 'No plan claims these failures together.';
}

/**
 * Buttons that fail the risks of the span or node that was picked last.
 * @param {Plan} plan
 * @param {Failure} failure
 * @param {Go} go
 */
function riskLinks(plan, failure, go) {
  const kind = failure.spans.length > 0 ? 'spans' : 'nodes';
  const [item] = failure[kind].slice(-1);
  const risks = item === undefined ? [] : risksWith(plan, kind, item);
  if (risks.length === 0) return [];
  const links = risks.slice(0, MOST_RISK_LINKS).map(risk => button(riskName(plan, risk), () => {
    go({failure: failureOf('risks', risk)});
    byId('risk').focus();
  }, {class: 'link', title: 'Fail the whole risk'}));
  return [`${failureName(plan, failureOf(kind, item))} is in ${counted(risks.length, 'risk')}: `,
    ...links.flatMap((link, i) => i > 0 ? [', ', link] : [link]), risks.length > links.length ? ', and more in the Risks table.' : '.'];
}

/**
 * @param {Plan} plan
 * @param {View} view
 * @param {Hit[]} hits
 * @param {Go} go
 */
function showOutcome(plan, {failure, cut}, hits, go) {
  const outcome = byId('outcome');
  byId('shared').replaceChildren(...riskLinks(plan, failure, go));
  if (sizeOf(failure) === 0) {
    outcome.className = '';
    return outcome.replaceChildren('Click a span or a node to fail it. Hold Shift to fail several.');
  }
  const {own, exposed, connected} = splitDemands(plan, failure);
  const lost = lossOf(plan, connected, hits);
  const isBridge = cut.length === 1 && plan.spans[cut[0]].bridge;
  /** @type {[id: string, units: number, title: string, text: string][]} */
  const harms = [
    ['lost', lost.units, `${lost.exact ? '' : 'Up to '}${counted(lost.units, 'unit')} lost though still connected`,
      `${demandNames(plan, lost.demands)}. ${unclaimedText(plan, failure)}`],
    ['exposed', unitsOf(exposed), `${counted(unitsOf(exposed), 'unit')} exposed`,
      `${demandNames(plan, exposed)}. ${isBridge ? 'Nothing can protect a bridge.' : 'No route is left, so no plan could help.'}`],
    ['own', unitsOf(own), `${counted(unitsOf(own), 'unit')} down with their own node`, 'they start or end there.'],
  ];
  const lines = harms.filter(([, units]) => units > 0).map(([id, , title, text]) => element('p', {id}, [harmed(`${title}: `), text]));
  outcome.className = lines.length > 0 ? 'harm' : '';
  outcome.replaceChildren(element('b', {}, [`✕ ${failureName(plan, failure)}. `]), recoveryText(plan, cut, hits, lines.length === 0), ...lines);
}
