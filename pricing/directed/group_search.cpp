#include "pricing/directed/group_search.h"

#include <algorithm>
#include <utility>

namespace hitless::pricing {
namespace {

constexpr int kAdditionsTried = 3;  // At each step of growth, of those with the best estimates.

}  // namespace

GroupSearch::GroupSearch(const DestinationGraph& graph, GroupEditor& editor, const XorQuery& query,
                         std::mt19937_64& random, Budget& budget)
    : graph_(graph), editor_(editor), query_(query), random_(random), budget_(budget) {
  for (const Vertex v : graph.other_vertices()) {
    if (query.scope.max_from[v] > 0 && query.duals[v] > 0) earners_.push_back(v);
  }
}

// Editing the drafts takes about as long as routing them.
bool GroupSearch::is_exhausted() {
  budget_.spend(2 * editor_.take_work());
  return budget_.exhausted();
}

GroupSearch::Rated GroupSearch::rate(DraftGroup draft) {
  const Sources sources = draft.sources();
  const double cost = editor_.cost(draft);
  const double earnings = query_.earnings(sources);
  Rated rated{std::move(draft), cost - earnings};
  if (cost < earnings * (1 - kTolerance)) {
    Rated& known = found_[sources];
    if (rated.reduced_cost < known.reduced_cost) known = rated;
  }
  return rated;
}

GroupSearch::Rated GroupSearch::with_added(const DraftGroup& draft, Vertex source) {
  Rated best;
  for (const bool parity_first : {true, false}) {
    DraftGroup larger = draft;
    if (!editor_.add(larger, source, parity_first)) continue;
    Rated rated = rate(std::move(larger));
    if (rated.reduced_cost < best.reduced_cost) best = std::move(rated);
    if (draft.toward[source] != kNoArc) break;  // It needs no branch, so the order is of no account.
  }
  return best;
}

GroupSearch::Rated GroupSearch::grown(Rated rated) {
  const int max_signals = std::min(query_.scope.max_signals, graph_.degree(kDestination) - 1);
  std::vector<std::pair<double, Vertex>> estimates;
  while (std::ssize(rated.draft.signals) < max_signals) {
    const Sources sources = rated.draft.sources();
    const PerVertex<double>& additions = editor_.least_additions(rated.draft);
    estimates.clear();
    for (const Vertex v : earners_) {
      if (additions[v] < query_.duals[v] && query_.scope.has_room(sources, v))
        estimates.emplace_back(rated.reduced_cost + additions[v] - query_.duals[v], v);
    }
    std::ranges::sort(estimates);
    Rated best;
    for (int i = 0; i < kAdditionsTried && i < std::ssize(estimates); ++i) {
      if (estimates[i].first >= best.reduced_cost) break;
      Rated larger = with_added(rated.draft, estimates[i].second);
      if (larger.reduced_cost < best.reduced_cost) best = std::move(larger);
    }
    if (best.reduced_cost >= rated.reduced_cost) break;
    rated = std::move(best);
  }
  return rated;
}

// Taking a signal out never harms the others.
void GroupSearch::repair(DraftGroup& draft) {
  Sources removed;
  for (auto signal = static_cast<int>(draft.signals.size()); signal-- > 0;) {
    if (editor_.is_sound(draft, signal)) continue;
    removed.push_back(draft.signals[signal].source);
    editor_.remove(draft, signal);
  }
  for (const Vertex source : removed) {
    Rated larger = with_added(draft, source);
    if (larger.reduced_cost < kInfinity) draft = std::move(larger.draft);
  }
}

void GroupSearch::start_from(DraftGroup draft) {
  if (is_exhausted()) return;
  Sources kept;
  for (auto signal = static_cast<int>(draft.signals.size()); signal-- > 0;) {
    const Vertex source = draft.signals[signal].source;
    if (query_.duals[source] > 0 && query_.scope.has_room(kept, source)) {
      kept.push_back(source);
    } else {
      editor_.remove(draft, signal);
    }
  }
  repair(draft);
  if (draft.signals.empty()) return;
  Rated rated = grown(rate(std::move(draft)));
  if (rated.draft.signals.size() > 1) {
    if (DraftGroup other = rated.draft; editor_.reroute_flow(other) && editor_.is_sound(other)) {
      Rated rerouted = rate(std::move(other));
      if (rerouted.reduced_cost < rated.reduced_cost) rated = std::move(rerouted);
    }
  }
  pool_.push_back(std::move(rated));
}

bool GroupSearch::change(DraftGroup& draft) {
  std::swap(draft.signals.front(), draft.signals[below(draft.signals.size())]);
  const int kind = below(6);
  if (kind == 0) return editor_.reroute_parity(draft) && editor_.reroute_flow(draft);
  if (kind == 1 && draft.signals.size() > 1) {
    editor_.remove(draft, 0);
    return below(2) == 0 || editor_.reroute_flow(draft);
  }
  // The rest bring in a signal, in place of one or besides them all.
  const Vertex source = below(4) == 0 ? draft.signals.front().source : earners_[below(earners_.size())];
  const bool is_full = std::ssize(draft.signals) + 1 >= graph_.degree(kDestination);
  if (is_full || below(2) == 0 || !query_.scope.has_room(draft.sources(), source)) editor_.remove(draft, 0);
  if (!query_.scope.has_room(draft.sources(), source)) return false;
  if (kind <= 2) return editor_.add(draft, source, below(2) == 0);
  draft.signals.push_back({source, {}});
  const Vertex hub = kind == 3 ? Vertex{1 + below(graph_.vertex_count() - 1)}
                               : draft.signals[below(draft.signals.size())].source;
  if (!editor_.reroute_through(draft, hub)) return false;
  if (DraftGroup other = draft; editor_.reroute_parity(other) && editor_.cost(other) < editor_.cost(draft))
    draft = std::move(other);
  return true;
}

void GroupSearch::shake(int changes, int breadth) {
  std::ranges::stable_sort(pool_, {}, &Rated::reduced_cost);
  const auto alike = [](const Rated& a, const Rated& b) {
    return a.reduced_cost == b.reduced_cost && a.draft.toward == b.draft.toward;
  };
  pool_.erase(std::unique(pool_.begin(), pool_.end(), alike), pool_.end());
  const int count = std::min(breadth, static_cast<int>(pool_.size()));
  for (int i = 0; i < changes && !is_exhausted() && count > 0; ++i) {
    Rated& current = pool_[i % count];
    DraftGroup draft = current.draft;
    if (!change(draft)) continue;
    repair(draft);
    if (draft.signals.empty()) continue;
    Rated rated = grown(rate(std::move(draft)));
    if (rated.reduced_cost <= current.reduced_cost) current = std::move(rated);
  }
}

std::vector<XorGroup> GroupSearch::best(std::size_t max_count) const {
  std::vector<const Rated*> ranked;
  ranked.reserve(found_.size());
  for (const auto& entry : found_) ranked.push_back(&entry.second);
  std::ranges::stable_sort(ranked, {}, &Rated::reduced_cost);
  ranked.resize(std::min(max_count, ranked.size()));
  std::vector<XorGroup> groups;
  groups.reserve(ranked.size());
  for (const Rated* rated : ranked) groups.push_back(editor_.group_of(rated->draft));
  return groups;
}

}  // namespace hitless::pricing
