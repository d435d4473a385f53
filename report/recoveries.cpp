#include "report/recoveries.h"

#include <algorithm>
#include <utility>

#include "model/loads.h"
#include "model/plan.h"

namespace hitless::report {
namespace {

// The group with only those spans that its streams cross in a direction that is down.
Group hit_part_of(const Network& network, Group group, const analysis::Cut& cut) {
  for (Stream& stream : group.streams) {
    NodeId at = stream.from;
    for (const SpanId id : std::exchange(stream.spans, {})) {
      if (cut.takes({id, at})) stream.spans.push_back(id);
      at = network.spans[id].far_end(at);
    }
  }
  return group;
}

}  // namespace

Simulation::Tally sum_of(const Simulation& simulation) {
  Simulation::Tally sum = simulation.intact;
  sum += simulation.pairs;
  for (const Simulation::Tally& cut : simulation.cuts) sum += cut;
  return sum;
}

void for_each_recovery(const Plan& plan, const Simulation::Tally& cut, const RecoveryVisitor& visit) {
  for (const DestinationPlan& part : plan.destinations) {
    for (int i = 0; i < std::ssize(part.groups); ++i) {
      const Group hit = hit_part_of(plan.network, part.groups[i], {cut.spans, cut.links});
      std::vector<SpanId> spans;
      for (const Stream& stream : hit.streams)
        spans.insert(spans.end(), stream.spans.begin(), stream.spans.end());
      std::sort(spans.begin(), spans.end());
      if (!spans.empty()) visit(part, i, recover(hit, spans));
    }
  }
}

void for_each_tree_hit(const Plan& plan, const analysis::Cut& cut, const TreeVisitor& visit) {
  const SimulationOptions brief{.frames = 4, .payload = 1};
  const std::span<const TreeGroup> trees = tree_groups(plan);
  for (std::size_t i = 0; i < trees.size(); ++i) {
    if (std::ranges::none_of(links_of(plan.network, trees[i]), [&](Link link) { return cut.takes(link); }))
      continue;
    analysis::TreeTrial trial(plan.network, trees[i], brief, 0);
    static_cast<void>(trial.run(cut));
    visit(i, trees[i], trial.sources());
  }
}

}  // namespace hitless::report
