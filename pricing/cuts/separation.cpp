#include "pricing/cuts/separation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {

// Widening each cut that blocks the flow uncovers the next, so that one round finds a whole chain of them.
void Separator::block(MaxFlow& flow, Edge failed, const CutLp& lp, const ArcValues& capacity,
                      Budget& budget) {
  for (int depth = 0; depth < graph_->vertex_count() && !flow.drain(budget); ++depth) {
    std::vector<Cut> cuts{{flow.stranded(), failed}};
    if (depth == 0) cuts.push_back({flow.cut_off(budget), failed});
    for (Cut& cut : cuts) {
      budget.spend(work::kCutEdge * graph_->edge_count() + work::kCompareCut * std::ssize(found_));
      if (lp.shortfall(cut, capacity) <= tolerance_ ||
          std::find(found_.begin(), found_.end(), cut) != found_.end())
        continue;
      found_.push_back(std::move(cut));
    }
    flow.widen();
  }
}

std::vector<Cut> Separator::find(const CutLp& lp, const ArcValues& capacity, Budget& budget) {
  const CutRules& rules = lp.rules();
  found_.clear();
  base_.reset(capacity);
  for (const Vertex v : graph_->other_vertices()) base_.supply(v, lp.traffic()[v]);
  block(base_, kNoEdge, lp, capacity, budget);
  for (const Vertex v : graph_->other_vertices()) {
    if (rules.spare == 0 || lp.traffic()[v] == 0) continue;
    trial_.start_from(base_);
    trial_.supply(v, rules.spare);
    block(trial_, kNoEdge, lp, capacity, budget);
  }
  // An edge that holds no more than the spare can be lost from any cut.
  for (const Edge edge : graph_->edges()) {
    const Arc in = inward_arc(edge);
    if (std::abs(base_.carried(in)) <= tolerance_ ||
        std::max(capacity[in], capacity[reverse(in)]) <= rules.spare + tolerance_)
      continue;
    if (budget.exhausted()) return {};
    trial_.start_from(base_);
    trial_.fail(edge);
    budget.spend(graph_->edge_count());
    block(trial_, edge, lp, capacity, budget);
  }
  return std::move(found_);
}

}  // namespace hitless::pricing
