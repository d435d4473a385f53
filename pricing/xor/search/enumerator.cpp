#include "pricing/xor/search/enumerator.h"

#include <algorithm>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

// In vertices times sources times signals. Less runs on one thread.
constexpr std::size_t kWorthThreads = 1000;

}  // namespace

std::vector<Vertex> farthest_first(const DestinationGraph& graph, const XorScope& scope) {
  std::vector<Vertex> sources;
  for (const Vertex v : graph.other_vertices()) {
    if (scope.max_from[v] > 0) sources.push_back(v);
  }
  std::reverse(sources.begin(), sources.end());
  return sources;
}

std::vector<TaskResult> SearchWorkers::run(const SearchPass& pass, std::span<SearchTask* const> tasks,
                                           Budget& budget) {
  std::vector<TaskResult> results(tasks.size());
  const bool small =
      graph_.vertex_count() * pass.sources.size() * pass.query.scope.max_signals < kWorthThreads;
  for_each_index(tasks.size(), small ? tasks.size() : 1, [&](std::size_t i) {
    Budget share = budget.part(budget.left() / std::ssize(tasks) + 1);
    results[i] = enumerators_.local().run(pass, *tasks[i], memory_ / tasks.size(), share);
    results[i].work = share.spent();
  });
  for (const TaskResult& one : results) {
    budget.spend(one.work + work::kSearchTask);
    memory_ -= std::min(memory_, one.bytes_kept);
  }
  return results;
}

MultisetEnumerator::MultisetEnumerator(const DestinationGraph& graph, const XorScope& scope)
    : graph_(&graph),
      solver_(is_systematic(scope.scheme) ? make_systematic_multiset_solver(graph)
                                          : make_cut_multiset_solver(graph, scope)) {}

TaskResult MultisetEnumerator::run(const SearchPass& pass, SearchTask& task, std::size_t memory,
                                   Budget& budget) {
  pass_ = &pass;
  budget_ = &budget;
  memory_ = memory;
  result_ = {};
  prefix_.clear();
  earnings_ = 0;
  solver_->reset();
  for (auto source = task.prefix.rbegin(); source != task.prefix.rend(); ++source) {
    if (!is_candidate(*source)) return {};
    extend(*source);
  }
  Family temporary;
  visit(memory > 0 || !task.family.bounds.empty() ? task.family : temporary, task.first, task.descend);
  return std::move(result_);
}

void MultisetEnumerator::extend(Vertex source) {
  prefix_.insert(prefix_.begin(), source);
  earnings_ = pass_->query.earnings(prefix_);
}

void MultisetEnumerator::retract() {
  prefix_.erase(prefix_.begin());
  earnings_ = pass_->query.earnings(prefix_);
}

// A signal that earns nothing cannot help a group to improve. Dropping it removes an edge of the code tree,
// and leaves two smaller trees, each with its own subgroups, which together pay for no more arcs than before.
// So if the whole improves, one of them does.
//
// Under cdc each must also stay coherent, and does: a side that reaches into the other tree passes through
// the dropped edge's own end, so two sides that met over there still meet at that end. The join rule might
// not realise the smaller routes. But the search bounds routes whether or not it can realise them, and where
// the cheapest cannot be, it reports the multiset as undecided, and proves nothing.
bool MultisetEnumerator::is_candidate(Vertex v) const {
  return (pass_->listing != nullptr || pass_->query.duals[v] > 0) && pass_->query.scope.has_room(prefix_, v);
}

double MultisetEnumerator::needed(Vertex last) const {
  return pass_->needed(earnings_ + pass_->query.duals[last]);
}

bool MultisetEnumerator::must_stop() {
  if (result_.groups.size() >= pass_->max_groups || budget_->exhausted()) result_.complete = false;
  return !result_.complete;
}

void MultisetEnumerator::record(Family& family, int first) const {
  for (int i = 0; i < std::ssize(family.bounds); ++i) {
    family.bounds[i] = std::max(family.bounds[i], solver_->bound(pass_->sources[first + i]));
  }
}

void MultisetEnumerator::visit(Family& family, int first, bool descend) {
  const int count = static_cast<int>(pass_->sources.size()) - first;
  if (family.bounds.empty()) {
    family.bounds.resize(count);
    result_.bytes_kept += sizeof(double) * (count + 2);
  }
  budget_->spend(work::kVisitFamily + work::kVisitMember * count);
  descend = descend && std::ssize(prefix_) + 1 < pass_->query.scope.max_signals;
  started_ = descend && family.extensions.empty();
  if (started_) {
    solver_->start(prefix_, /*extensible=*/true, *budget_);
    record(family, first);
    family.extensions.reserve(count);
    for (const Vertex v : std::span(pass_->sources).subspan(first))
      family.extensions.push_back({solver_->bound(v), solver_->further_cost(v)});
    result_.bytes_kept += sizeof(Family::Extension) * count;
  }
  for (int rank = first; rank < first + count; ++rank) {
    const Vertex last = pass_->sources[rank];
    if (family.bounds[rank - first] >= needed(last) || !is_candidate(last)) continue;
    if (must_stop()) return;
    settle(family, first, rank);
  }
  if (descend) descend_into(family, first, bound_extensions(family, first));
}

// For each member of the family, a bound on the reduced cost of any multiset that extends it.
std::vector<double> MultisetEnumerator::bound_extensions(const Family& family, int first) const {
  const XorQuery& query = pass_->query;
  const int room = query.scope.max_signals - static_cast<int>(prefix_.size()) - 1;
  std::vector<double> extension_bounds(pass_->sources.size() - first);
  // The largest gains that later sources offer, in falling order.
  boost::container::small_vector<double, 16> gains;
  for (int i = static_cast<int>(extension_bounds.size()) - 1; i >= 0; --i) {
    const Vertex v = pass_->sources[first + i];
    const double gain = query.duals[v] - family.extensions[i].further_cost;
    if (gain > 0) {
      gains.insert(std::upper_bound(gains.begin(), gains.end(), gain, std::greater<>()),
                   query.scope.max_from[v], gain);
      if (std::ssize(gains) > room) gains.resize(room);
    }
    extension_bounds[i] = family.extensions[i].bound - needed(v);
    for (const double later : gains) extension_bounds[i] -= later;
  }
  return extension_bounds;
}

void MultisetEnumerator::descend_into(Family& family, int first,
                                      const std::vector<double>& extension_bounds) {
  if (family.children.empty() && result_.bytes_kept < memory_) {
    family.children.resize(extension_bounds.size());
    result_.bytes_kept += sizeof(Family) * extension_bounds.size();
  }
  for (int i = 0; i < std::ssize(extension_bounds); ++i) {
    const Vertex next = pass_->sources[first + i];
    if (extension_bounds[i] >= 0 || family.bounds[i] == kInfinity || !is_candidate(next)) continue;
    if (must_stop()) return;
    const std::size_t kept = result_.bytes_kept;
    const bool keep = !family.children.empty() && (kept < memory_ || !family.children[i].bounds.empty());
    Family temporary;
    extend(next);
    const std::size_t memory = std::exchange(memory_, keep ? memory_ : 0);
    visit(keep ? family.children[i] : temporary, first + i, /*descend=*/true);
    memory_ = memory;
    retract();
    if (!keep) result_.bytes_kept = kept;
  }
}

// Raises the member's bound to what it earns, or finds it a group that costs less.
void MultisetEnumerator::settle(Family& family, int first, int rank) {
  const Vertex last = pass_->sources[rank];
  const double cutoff = std::min(needed(last), pass_->to_beat(with(prefix_, last)));
  double& bound = family.bounds[rank - first];
  bound = graph_->round_up(bound);
  if (bound < cutoff && !std::exchange(started_, true)) {
    solver_->start(prefix_, /*extensible=*/false, *budget_);
    record(family, first);
  }
  if (bound >= cutoff) return;
  Routing routing = solver_->settle({last, bound, cutoff, pass_->thoroughness}, *budget_);
  record(family, first);
  bound = std::max(bound, routing.bound);
  if (routing.group) result_.groups.push_back(std::move(*routing.group));
  // A quick search would do no better a second time.
  if (pass_->thoroughness == Thoroughness::kQuick && !routing.group && routing.complete)
    bound = std::max(bound, cutoff);
  if (!routing.complete && !must_stop()) result_.undecided = true;
}

}  // namespace hitless::pricing
