#include "pricing/xor/search/search.h"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "model/work.h"
#include "pricing/graph/steiner.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/search/enumerator.h"

namespace hitless::pricing {
namespace {

// A task stops at this many: groups from many tasks help the master more.
constexpr std::size_t kGroupsPerTask = 4;
// Tasks run in batches of a fixed size, and a pass may end only between them, so threads change nothing.
constexpr std::size_t kBatch = 64;
constexpr int kMaxSearchSignals = 200;  // The enumeration recurses once for each signal.
// With more signals, tasks start from two sources, to be many and small.
constexpr int kMaxUnsplitSignals = 3;
constexpr double kTaskShare = 0.25;  // Of a listing, the most that one task may give.

class Search final : public ExactXorPricer {
 public:
  Search(const DestinationGraph& graph, const XorScope& scope, std::size_t memory)
      : sources_(farthest_first(graph, scope)),
        pairs_(disjoint_pairs(graph, sources_)),
        workers_(graph, scope, memory) {
    const int count = static_cast<int>(sources_.size());
    const bool split =
        scope.max_signals > kMaxUnsplitSignals && sizeof(SearchTask) * count * count < memory / 4;
    for (int first = 0; first < count && scope.max_signals > 1; ++first)
      tasks_.push_back({{sources_[first]}, first, !split, {}});
    for (int offset = 0; offset < count && split; ++offset) {
      for (int first = 0; first + offset < count; ++first)
        tasks_.push_back({{sources_[first + offset], sources_[first]}, first + offset, true, {}});
    }
  }

  XorAnswer price(const XorQuery& query, Budget& budget) override {
    XorAnswer answer;
    // Hard multisets wait until the rest give nothing, since by then the duals may have ruled them out.
    if (shares_spans(query.scope.scheme))
      answer = run({query, sources_, Thoroughness::kEasy, kGroupsPerTask}, sources_.size(), budget);
    if (answer.groups.empty() && answer.outcome != Outcome::kComplete)
      answer = run({query, sources_, Thoroughness::kAny, kGroupsPerTask}, sources_.size(), budget);
    if (!answer.groups.empty()) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  XorAnswer enumerate(const XorQuery& query, const XorListing& listing, Budget& budget) override {
    const auto per_task = static_cast<std::size_t>(kTaskShare * static_cast<double>(listing.max_groups)) + 1;
    XorAnswer answer =
        run({query, sources_, Thoroughness::kCheapest, per_task, &listing}, listing.max_groups + 1, budget);
    if (answer.outcome == Outcome::kIncomplete && !budget.exhausted()) answer.outcome = Outcome::kOutOfMemory;
    return answer;
  }

 private:
  // Goes once round the tasks, from where the last pass stopped, or until it has `enough` groups.
  XorAnswer run(const SearchPass& pass, std::size_t enough, Budget& budget) {
    XorAnswer answer{Outcome::kComplete, {}};
    for (const XorGroup& pair : pairs_) {
      if (pair.cost < std::min(pass.needed(pass.query.earnings(pair.sources)), pass.to_beat(pair.sources)) &&
          pass.query.scope.allows(pair.sources))
        answer.groups.push_back(pair);
    }
    std::vector<SearchTask*> batch;
    for (std::size_t begun = 0; begun < tasks_.size() || !batch.empty();) {
      if (answer.groups.size() >= enough || budget.exhausted())
        return {Outcome::kIncomplete, std::move(answer.groups)};
      for (; batch.size() < kBatch && begun < tasks_.size(); ++begun) {
        batch.push_back(&tasks_[next_task_]);
        next_task_ = (next_task_ + 1) % tasks_.size();
      }
      run_batch(pass, batch, answer, budget);
    }
    return answer;
  }

  // Leaves in the batch the tasks that their share of the budget cut short.
  void run_batch(const SearchPass& pass, std::vector<SearchTask*>& batch, XorAnswer& answer, Budget& budget) {
    std::vector<TaskResult> results = workers_.run(pass, batch, budget);
    std::vector<SearchTask*> unfinished;
    for (std::size_t i = 0; i < batch.size(); ++i) {
      std::vector<XorGroup>& groups = results[i].groups;
      if (!results[i].complete && groups.size() < pass.max_groups) {
        unfinished.push_back(batch[i]);
      } else if (!results[i].complete || results[i].undecided) {
        answer.outcome = Outcome::kIncomplete;
      }
      std::move(groups.begin(), groups.end(), std::back_inserter(answer.groups));
    }
    batch = std::move(unfinished);
  }

  std::vector<Vertex> sources_;
  std::vector<XorGroup> pairs_;
  std::vector<SearchTask> tasks_;
  std::size_t next_task_ = 0;
  SearchWorkers workers_;
};

}  // namespace

SearchEstimate estimate_search(const DestinationGraph& graph, const XorScope& scope) {
  const std::vector<Vertex> sources = farthest_first(graph, scope);
  const int terminals = std::min(scope.max_signals, static_cast<int>(sources.size()) + 1);
  const bool systematic = is_systematic(scope.scheme);
  if ((systematic && terminals > SteinerTable::kMaxTerminals) || scope.max_signals > kMaxSearchSignals)
    return {};
  std::vector<double> of_size(scope.max_signals + 1);
  of_size[0] = 1;
  for (const Vertex source : sources) {
    for (int size = scope.max_signals; size > 0; --size) {
      for (int copies = 1; copies <= std::min(size, scope.max_from[source]); ++copies)
        of_size[size] += of_size[size - copies];
    }
  }
  // Measured. The systematic relaxation takes one evaluation to start a family and 0.4 for each member. The
  // cut LP takes a solve for a quarter of the members. Both take a few for each pair of sources, to route the
  // groups that improve or tie.
  double work = 0;
  double bytes = 0;
  for (int size = 2; size <= scope.max_signals; ++size) {
    if (systematic) {
      const Work evaluation = SteinerTable::estimate_work(graph, std::min(size, terminals)) +
                              work::kForecastFlowEdge * size * graph.edge_count() + work::kForecastEvaluation;
      work += (of_size[size - 1] + (size == 2 ? 3 : 0.4) * of_size[size]) * static_cast<double>(evaluation);
    } else {
      work +=
          (size == 2 ? 5 : 0.25) * of_size[size] * graph.edge_count() *
          static_cast<double>(work::kForecastCutLpEdge + work::kForecastCutLpEdgePair * graph.edge_count());
    }
    bytes += 2 * sizeof(Family) * of_size[size - 1] + sizeof(double) * of_size[size];
  }
  constexpr double kBeyondReach = 1e18;
  return {static_cast<Work>(std::min(work, kBeyondReach)),
          static_cast<std::size_t>(std::min(bytes, kBeyondReach)),
          std::accumulate(of_size.begin() + 1, of_size.end(), 0.0)};
}

std::unique_ptr<ExactXorPricer> make_search(const DestinationGraph& graph, const XorScope& scope,
                                            std::size_t memory) {
  return std::make_unique<Search>(graph, scope, memory);
}

}  // namespace hitless::pricing
