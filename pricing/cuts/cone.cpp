#include "pricing/cuts/cone.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"
#include "pricing/column.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kFailuresPerBatch = 128;   // Fewer would not pay for a task.
constexpr std::size_t kFirstEdgesPerBatch = 16;  // With pairs, each stands for many.
constexpr std::size_t kCutsPerFirstEdge = 4;     // More would mostly be met by the same new capacity.
constexpr int kRecentRounds = 2;                 // For which a violated failure is tried before the others.
constexpr int kMaxChain = 4;                     // Of cuts for one failure in one round.

}  // namespace

double ConeCut::shortfall(const ConePoint& point) const {
  double sum = 0;
  for (const Vertex v : sources) sum += factor * point.traffic[v];
  for (const Arc arc : arcs) sum -= point.capacity[arc];
  return sum;
}

std::uint64_t ConeCut::key() const {
  return MultisetHash()(arcs) + (factor == 1 ? 3 : 5) * MultisetHash()(sources);
}

ConeSeparator::ConeSeparator(const DestinationGraph& graph, const Failures& failures,
                             std::optional<int> max_signals, double tolerance)
    : graph_(&graph),
      failures_(&failures),
      factor_(max_signals ? 1 + 1.0 / *max_signals : 1),
      tolerance_(tolerance),
      base_(graph, tolerance),
      batch_size_(failures.has_pairs() ? kFirstEdgesPerBatch : kFailuresPerBatch),
      trials_(failures.maximal().size() / batch_size_ + 1, {base_, base_}),
      last_violated_(failures.maximal().size(), 0) {}

void ConeSeparator::start(const ConePoint& point, double factor) {
  base_.reset(point.capacity);
  for (const Vertex v : graph_->other_vertices()) base_.supply(v, factor * point.traffic[v]);
}

bool ConeSeparator::touches(const EdgeFailure& failure) const {
  return std::ranges::any_of(
      failure.edges, [&](Edge edge) { return std::abs(base_.carried(inward_arc(edge))) > tolerance_; });
}

void ConeSeparator::apply(const EdgeFailure& failure, const MaxFlow& from, MaxFlow& flow) {
  flow.start_from(from);
  for (const Edge edge : failure.edges) flow.fail(edge);
  for (const Vertex v : failure.exposed) flow.abandon(v);
}

// The mended flow survives any second edge that it does not use. A pair of edges that both carry the intact
// flow is met from each, and is tried from the lower.
template <class Visit>
bool ConeSeparator::all_pairs_after(const EdgeFailure& first, Trial& trial, Budget& budget,
                                    const Visit& visit) const {
  if (!failures_->has_pairs() || first.edges.size() > 1) return true;
  const auto carries = [&](const MaxFlow& flow, Edge edge) {
    return std::abs(flow.carried(inward_arc(edge))) > tolerance_;
  };
  for (const Edge second : graph_->edges()) {
    if (!carries(trial.first, second) || (second < first.edges.front() && carries(base_, second))) continue;
    const EdgeFailure pair = failures_->pair(*graph_, first.edges.front(), second);
    apply(pair, trial.first, trial.second);
    budget.spend(graph_->edge_count() / work::kCopiedEdgesPerStep);
    if (!visit(pair)) return false;
  }
  return true;
}

void ConeSeparator::offer(VertexSet inside, const MaxFlow& flow, const EdgeFailure& failure, double factor,
                          const ConePoint& point, std::vector<ConeCut>& cuts) const {
  for (const Vertex v : failure.exposed) inside[v] = 0;
  ConeCut cut{.factor = factor};
  for (const Vertex v : graph_->other_vertices()) {
    if (inside[v] == 0) continue;
    cut.sources.push_back(v);
    for (const auto& [arc, head] : graph_->exits(v)) {
      if (inside[head] != 0 || flow.has_failed(edge_of(arc))) continue;
      cut.arcs.push_back(arc);
    }
  }
  if (cut.shortfall(point) > tolerance_) cuts.push_back(std::move(cut));
}

// Widening each cut that blocks the flow uncovers the next, so that one round finds a chain of them.
void ConeSeparator::collect(MaxFlow& flow, const EdgeFailure& failure, double factor, const ConePoint& point,
                            std::vector<ConeCut>& cuts, Budget& budget) const {
  const int longest = failure.edges.empty() ? graph_->vertex_count() : kMaxChain;
  for (int depth = 0; depth < longest && !flow.drain(budget); ++depth) {
    offer(flow.stranded(), flow, failure, factor, point, cuts);
    if (depth == 0) offer(flow.cut_off(budget), flow, failure, factor, point, cuts);
    budget.spend(work::kCutVertex * graph_->vertex_count());
    flow.widen();
  }
}

// Each starts from the same flow, so threads change nothing.
void ConeSeparator::try_failures(std::span<const std::size_t> chosen, const ConePoint& point,
                                 std::vector<ConeCut>& cuts, Budget& budget) {
  std::vector<std::pair<std::vector<ConeCut>, Work>> batches(chosen.size() / batch_size_ + 1);
  for_each_index(batches.size(), 1, [&](std::size_t batch) {
    Budget own = budget.part(kUnlimited);
    std::vector<ConeCut>& found = batches[batch].first;
    for (std::size_t i = batch; i < chosen.size() && !own.exhausted(); i += batches.size()) {
      const EdgeFailure& failure = failures_->maximal()[chosen[i]];
      const std::size_t before = found.size();
      Trial& trial = trials_[batch];
      apply(failure, base_, trial.first);
      own.spend(graph_->edge_count() / work::kCopiedEdgesPerStep);
      collect(trial.first, failure, 1, point, found, own);
      if (found.size() == before) {
        all_pairs_after(failure, trial, own, [&](const EdgeFailure& pair) {
          collect(trial.second, pair, 1, point, found, own);
          return found.size() < before + kCutsPerFirstEdge;
        });
      }
      if (found.size() > before) last_violated_[chosen[i]] = round_;
    }
    batches[batch].second = own.spent();
  });
  for (auto& [found, work] : batches) {
    budget.spend(work);
    std::move(found.begin(), found.end(), std::back_inserter(cuts));
  }
}

// A failure that was violated lately tends to be so again. While those give cuts, the others wait.
std::vector<ConeCut> ConeSeparator::find(const ConePoint& point, Budget& budget) {
  std::vector<ConeCut> cuts;
  if (factor_ != 1) {
    start(point, factor_);
    collect(base_, {}, factor_, point, cuts, budget);
  }
  start(point, 1);
  collect(base_, {}, 1, point, cuts, budget);

  ++round_;
  std::vector<std::size_t> recent;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < failures_->maximal().size(); ++i) {
    if (touches(failures_->maximal()[i]))
      (round_ - last_violated_[i] <= kRecentRounds ? recent : others).push_back(i);
  }
  const std::size_t before = cuts.size();
  try_failures(recent, point, cuts, budget);
  if (cuts.size() == before || recent.size() > others.size()) try_failures(others, point, cuts, budget);
  if (budget.exhausted()) return {};
  std::unordered_set<std::uint64_t> seen;
  std::erase_if(cuts, [&](const ConeCut& cut) { return !seen.insert(cut.key()).second; });
  return cuts;
}

// Callers try many near points, which tend to fail alike, so it starts with the failure that failed last.
bool ConeSeparator::contains(const ConePoint& point, Budget& budget) {
  start(point, 1);
  if (!base_.drain(budget)) return false;
  const std::vector<EdgeFailure>& listed = failures_->maximal();
  for (std::size_t tried = 0; tried < listed.size(); ++tried, suspect_ = (suspect_ + 1) % listed.size()) {
    if (!touches(listed[suspect_])) continue;
    Trial& trial = trials_.front();
    apply(listed[suspect_], base_, trial.first);
    const auto is_survived = [&](const EdgeFailure& /*pair*/) { return trial.second.drain(budget); };
    if (!trial.first.drain(budget) || !all_pairs_after(listed[suspect_], trial, budget, is_survived))
      return false;
  }
  return true;
}

}  // namespace hitless::pricing
