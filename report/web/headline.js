// The figures at the top, and the plans side by side.

/** @param {Plan} plan */
function stopAfterCut(plan) {
  return plan.has_cycles ? plan.recovery_ms.pcycle_worst : plan.recovery_ms.code;
}

/** @param {Plan} plan */
function longestDelay(plan) {
  return largest(plan.demands, ([, , , delay]) => delay);
}

/** @param {number} down */
function availability(down) {
  return percent(1 - down, 5);
}

/** @param {Plan} plan */
function showHeadline(plan) {
  const units = plan.demands.reduce((sum, [, , count]) => sum + count, 0);
  const bridges = plan.spans.filter(span => span.bridge).length;
  document.title = `${plan.name}: hitless report`;
  byId('title').textContent = plan.name || 'hitless report';
  byId('subtitle').textContent = [counted(plan.nodes.length, 'node'), counted(plan.spans.length, 'span'),
    ...bridges > 0 ? [counted(bridges, 'bridge')] : [], counted(units, 'unit'), plan.title].join(' · ');
  const times = plan.recovery_ms;
  const cards = [
    ['Cost', amount(plan.cost), `spare capacity ${percent(above(plan.cost, plan.working))}`],
    ['Saving over 1+1', percent(-above(plan.cost, plan.pairs)), `1+1 costs ${amount(plan.pairs)}`],
    ['Above the proved bound', percent(above(plan.cost, plan.bound), 3),
      `bound ${amount(plan.bound)}${plan.destinations.some(part => part.cap > 0) ? ', for groups of up to degree\u00a0−\u00a01' : ''}`],
    ['Traffic stops after a cut', `${amount(stopAfterCut(plan))} ms`,
      `switched 1+1:\u00a0${amount(times.aps)}\u00a0ms, mean p\u2011cycle:\u00a0${amount(times.pcycle_mean)}\u00a0ms`],
    ['Longest delay', `${amount(longestDelay(plan))} ms`,
      `differential up to ${amount(largest(plan.demands, ([, , , , differential]) => differential))} ms`],
    ['Availability', availability(plan.unavailability), `${amount(plan.unavailability * MINUTES_IN_YEAR)} minutes down a year`],
  ];
  byId('cards').replaceChildren(...cards.map(([title, figure, remark]) =>
    element('div', {}, [element('dt', {}, [title]), element('dd', {}, [figure]), element('dd', {}, [remark])])));
  const assumed = plan.assumptions;
  byId('assumptions').textContent = `Assumed: lengths in km, ${assumed.us_per_km} µs a km, ${assumed.join_us} µs a join, ` +
      `${assumed.unit_gbps} Gb/s a unit; ${assumed.detect_ms} ms to detect, ${assumed.switch_ms} ms to switch, ` +
      `${assumed.relay_ms} ms to relay; ${assumed.cut_rate} cuts a year on 1,000 km, each mended in ${assumed.repair_hours} hours.`;
}

/** @param {(plan: number) => void} choose */
function showComparison(choose) {
  const most = largest(plans, plan => plan.cost) || 1;
  /** @type {(cost: number) => HTMLElement} */
  const bar = cost => element('i', {style: `width: ${100 * cost / most}%`});
  /** @type {Column<Plan>[]} */
  const columns = [
    {title: 'Plan', value: plan => plan.label, show: plan => button(plan.label, () => choose(plans.indexOf(plan)), {class: 'link'})},
    {title: 'Network', value: plan => plan.name},
    {title: 'Scheme', value: plan => plan.title},
    {title: 'Cost', value: plan => plan.cost},
    {title: 'Working and spare', value: plan => above(plan.cost, plan.working), show: plan => element('span',
        {class: 'bar', role: 'img', 'aria-label': `spare ${percent(above(plan.cost, plan.working))}`}, [bar(plan.cost), bar(plan.working)])},
    {title: 'Saving', value: plan => -above(plan.cost, plan.pairs), format: percent},
    {title: 'Gap', value: plan => above(plan.cost, plan.bound), format: share => percent(share, 3)},
    {title: 'Stop, ms', value: stopAfterCut},
    {title: 'Delay, ms', value: longestDelay},
    {title: 'Availability', value: plan => 1 - plan.unavailability, format: share => percent(share, 5)},
  ];
  byId('comparison').hidden = byId('plan-choice').hidden = plans.length < 2;
  new SortedTable(byId('comparison'), columns, plans);
}
