// The figures at the top, and the plans side by side.

/** @param {Plan} plan */
function stopAfterCut(plan) {
  return plan.has_cycles ? plan.recovery_ms.pcycle_worst : plan.layout === 'backups' ? plan.recovery_ms.backup_worst || 0 : plan.recovery_ms.code;
}

/** @param {Plan} plan */
function longestDelay(plan) {
  return largest(plan.demands, ([, , , delay]) => delay);
}

/** @param {Plan} plan */
function longestSignalDelay(plan) {
  return largest(plan.delays, ([signal]) => signal);
}

/** @param {number} down */
function availability(down) {
  return percent(1 - down, 5);
}

/** @param {Plan} plan */
function exposedShare(plan) {
  return plan.exposed > 0 ? plan.exposed / unitsOf(plan.demands) : 0;
}

/**
 * Some is never rounded to none.
 * @param {number} share
 */
function exposedPercent(share) {
  return share > 0 && share < 0.001 ? '<0.1%' : percent(share);
}

/** @param {Plan} plan */
function protectionName(plan) {
  return plan.protect.map(kind => kind === 'risks' ? counted(plan.risks.length, 'risk') : kind).join(', ');
}

/**
 * Equal for plans that survive the same failures.
 * @param {Plan} plan
 */
function promiseKey(plan) {
  return JSON.stringify([plan.protect, plan.protect.includes('risks') ? plan.risks.map(({spans, nodes}) => [spans, nodes]) : []]);
}

/** @param {Plan} plan */
function limitsText({limits, spans}) {
  const held = [spans.some(span => span.price !== undefined) && 'costs are by price, not length',
    limits.duplex && 'spans are paid for duplex', limits.module > 1 && `capacity is paid for in modules of ${limits.module}`,
    limits.capacity && 'loads are within the spans’ capacities',
    limits.max_delay_ms !== undefined && `no route takes over ${limits.max_delay_ms} ms`,
    limits.demand_delays && 'demands meet their own delay limits'].filter(Boolean);
  const over = spans.filter(span => useOf(span) > 1).length;
  return (held.length > 0 ? ` Limits: ${held.join('; ')}.` : '') +
      (over > 0 ? ` It exceeds the capacity of ${counted(over, 'span')}: plan with --capacity file.` : '');
}

/** @param {Plan} plan */
function showPromise(plan) {
  const risks = counted(plan.risks.length, 'shared risk');
  /** @type {[string, string][]} */
  const kinds = [['spans', 'any one span'], ['risks', plan.risks.length > 1 ? `any one of the ${risks}` : risks],
    ['nodes', 'any one node'], ['pairs', 'any two spans']];
  /** @type {(claimed: boolean) => string[]} */
  const named = claimed => kinds.filter(([kind]) => plan.protect.includes(kind) === claimed && (kind !== 'risks' || plan.risks.length > 0))
      .map(([kind, words]) => claimed ? words : kind === 'pairs' ? 'two cuts at once' : kind === 'risks' ? 'shared risks' : 'failed nodes');
  const unclaimed = named(false);
  byId('promise').replaceChildren(element('b', {}, [`Protected against the loss of ${named(true).join(', or ')}.`]),
      unclaimed.length > 0 ? ` It promises nothing for ${unclaimed.join(', ').replace(/, ([^,]*)$/, ' or $1')}.` : '', limitsText(plan));
  byId('unprotected').hidden = plan.risks.length === 0 || plan.protect.includes('risks');
  byId('unprotected').textContent = `The network has ${risks} that this plan does not protect. The Risks table gives the traffic at stake. ` +
      `Plan with --protect risks${plan.has_cycles ? ' and another scheme' : ''}.`;
}

/** @param {Plan} plan */
function exposedRemark(plan) {
  if (plan.exposed === 0) return 'no protected failure cuts any off';
  const bridges = plan.exposures.filter(({spans = []}) => spans.length === 1).length;
  const others = plan.exposures.length - bridges;
  return `${counted(plan.exposed, 'unit')} can be cut off, by ${[...bridges > 0 ? [counted(bridges, 'bridge')] : [],
    ...others > 0 ? [counted(others, bridges > 0 ? 'other failure' : 'failure')] : []].join(' and ')}`;
}

/** @param {Plan} plan */
function boundScope(plan) {
  if (plan.layout === 'trees') return ', for two-way circuits';
  return plan.destinations.some(part => part.cap > 0) ? ', for groups of up to degree\u00a0−\u00a01' : '';
}

/** @param {Plan} plan */
function showHeadline(plan) {
  const units = unitsOf(plan.demands);
  const bridges = plan.spans.filter(span => span.bridge).length;
  const free = freeSlotsOf(plan);
  document.title = `${plan.name}: hitless report`;
  byId('title').textContent = plan.name || 'hitless report';
  byId('subtitle').textContent = [counted(plan.nodes.length, 'node'), counted(plan.spans.length, 'span'),
    ...bridges > 0 ? [counted(bridges, 'bridge')] : [], counted(units, 'unit'),
    ...free > 0 ? [counted(free, 'free slot')] : [], plan.title].join(' · ');
  const times = plan.recovery_ms;
  const cards = [
    [`Cost, ${costUnit(plan.spans)}`, amount(plan.cost), `spare capacity ${percent(above(plan.cost, plan.working))}` +
      (plan.limits.duplex ? '' : `, paid\u00a0duplex: ${amount(plan.duplex_cost)}`)],
    ['Saving over 1+1', percent(-above(plan.cost, plan.pairs)),
      `1+1 costs ${costText(plan, plan.pairs)}${plan.protect.length > 1 ? ', for the same failures' : ''}` +
      (plan.limits.capacity || plan.limits.demand_delays || plan.limits.max_delay_ms !== undefined ? ', with no limit to meet' : '')],
    ['Above the bound', percent(above(plan.cost, plan.bound), 3),
      `proved: ${costText(plan, plan.bound)}${boundScope(plan)}`],
    ['Exposed traffic', exposedPercent(exposedShare(plan)), exposedRemark(plan)],
    [plan.exposed > 0 ? 'A cut stops the rest for' : 'Traffic stops after a cut', `${amount(stopAfterCut(plan))} ms`,
      plan.layout === 'backups' ? `at worst, mean:\u00a0${amount(times.backup_mean || 0)}\u00a0ms, switched 1+1:\u00a0${amount(times.aps)}\u00a0ms` :
      `switched 1+1:\u00a0${amount(times.aps)}\u00a0ms, mean p\u2011cycle:\u00a0${amount(times.pcycle_mean)}\u00a0ms`],
    ['Longest delay', `${amount(longestDelay(plan))} ms`,
      plan.layout === 'backups' ? 'while nothing has failed' :
      `differential up to ${amount(largest(plan.demands, ([, , , , differential]) => differential))}\u00a0ms`],
    ['Availability', availability(plan.unavailability), `${amount(plan.unavailability * MINUTES_IN_YEAR)} minutes down a year`],
  ];
  byId('cards').replaceChildren(...cards.map(([title, figure, remark]) =>
    element('div', {}, [element('dt', {}, [title]), element('dd', {}, [figure]), element('dd', {}, [remark])])));
  showPromise(plan);
  byId('hops').hidden = !isInHops(plan.spans);
  const assumed = plan.assumptions;
  byId('assumptions').textContent = `Assumed: ${isInHops(plan.spans) ? '1 km a hop' : 'lengths in km'}, ` +
      `${assumed.us_per_km} µs a km, ${assumed.join_us} µs a join, ` +
      `${assumed.unit_gbps} Gb/s a unit; ${assumed.detect_ms} ms to detect, ${assumed.switch_ms} ms to switch, ` +
      `${assumed.relay_ms} ms to relay; ${assumed.cut_rate} cuts a year on 1,000 km` +
      `${plan.risks.length > 0 && assumed.risk_rate > 0 ? ` and ${assumed.risk_rate} failures a year of each risk` : ''}, ` +
      `each mended in ${assumed.repair_hours} hours.`;
}

/** @param {(plan: number) => void} choose */
function showComparison(choose) {
  const units = new Set(plans.map(plan => costUnit(plan.spans)));
  const most = largest(plans, plan => plan.cost) || 1;
  /** @type {(cost: number) => HTMLElement} */
  const bar = cost => element('i', {style: `width: ${100 * cost / most}%`});
  /** @type {Column<Plan>[]} */
  const columns = [
    {title: 'Plan', value: plan => plan.label, show: plan => button(plan.label, () => choose(plans.indexOf(plan)), {class: 'link'})},
    {title: 'Network', value: plan => plan.name},
    {title: 'Scheme', value: plan => plan.title},
    {title: units.size > 1 ? 'Cost' : `Cost, ${[...units]}`, value: plan => plan.cost,
      show: plan => units.size > 1 ? costText(plan, plan.cost) : amount(plan.cost)},
    {title: 'Working and spare', value: plan => above(plan.cost, plan.working), show: plan => element('span',
        {class: 'bar', role: 'img', 'aria-label': `spare ${percent(above(plan.cost, plan.working))}`}, [bar(plan.cost), bar(plan.working)])},
    {title: 'Protects', value: protectionName},
    {title: 'Its 1+1', value: plan => plan.pairs},
    {title: 'Saving', value: plan => -above(plan.cost, plan.pairs), format: percent},
    {title: 'Gap', value: plan => above(plan.cost, plan.bound), format: share => percent(share, 3)},
    {title: 'Exposed', value: exposedShare, format: exposedPercent},
    {title: 'Stop, ms', value: stopAfterCut},
    {title: 'Delay, ms', value: longestDelay},
    {title: 'With\u00a0offsets', value: longestSignalDelay},
    {title: 'Availability', value: plan => 1 - plan.unavailability, format: share => percent(share, 5)},
    {title: 'Paid duplex', value: plan => plan.duplex_cost},
  ];
  byId('comparison').hidden = byId('plan-choice').hidden = plans.length < 2;
  showChart(plans.map(plan => ({label: plan.label, saving: -above(plan.cost, plan.pairs), stop: stopAfterCut(plan),
    delay: longestSignalDelay(plan), signalling: plan.has_cycles || plan.layout === 'backups'})));
  new SortedTable(byId('comparison'), columns, plans);
  if (new Set(plans.map(promiseKey)).size > 1) {
    byId('comparison').append(element('p', {class: 'quiet'},
        ['These plans protect against different failures, so their costs are not like for like. Each saving is over its own 1+1.']));
  }
}
