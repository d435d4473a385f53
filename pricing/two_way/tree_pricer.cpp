#include "pricing/two_way/tree_pricer.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include <oneapi/tbb/enumerable_thread_specific.h>

#include "model/parallel.h"
#include "pricing/two_way/pair_columns.h"
#include "pricing/two_way/tree_annealer.h"
#include "pricing/two_way/tree_search.h"

namespace hitless::pricing {
namespace {

constexpr int kAnnealingSteps = 10;
constexpr int kMaxRepeats = 24;
constexpr Work kSearchToRepeatsRatio = 4;
constexpr std::size_t kStartsPerTask = 4;
constexpr std::size_t kStartsPerBatch = 1024;  // The budget is shared between batches.

class TreePricer final : public Pricer {
 public:
  TreePricer(const TwoWayGraph& network, int max_connections, bool are_pairs_proved,
             std::vector<ColumnPtr> known)
      : network_(network),
        known_(std::move(known)),
        codes_(max_connections > 1),
        are_pairs_proved_(are_pairs_proved),
        search_work_(codes_ ? estimate_tree_search(network.graph) : 0),
        prices_(network.graph.edge_count()),
        duals_(network),
        editor_(network, prices_),
        annealers_([this] { return TreeAnnealer(network_, prices_, duals_); }) {}

  // The second repeats the first until it finds a group, while that takes far less work than the exact
  // search.
  [[nodiscard]] int heuristic_count() const override { return 2; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    if (!known_.empty()) return std::exchange(known_, {});
    set_prices(query);
    duals_.set(query);
    std::vector<ColumnPtr> columns;
    // At the spans' own prices the master has the best 1+1 already.
    if (query.link_prices != nullptr) columns = price_pairs(network_, prices_, query, request.seeds, budget);
    const auto improves = [&](const ColumnPtr& column) { return query.improves(*column); };
    const Work before = budget.spent();
    for (int left = request.heuristic == 0 ? 1 : kMaxRepeats; codes_ && left > 0; --left) {
      anneal(query, request.seeds, columns, budget);
      if (std::ranges::any_of(columns, improves) ||
          budget.spent() - before > search_work_ / kSearchToRepeatsRatio)
        break;
    }
    return columns;
  }

  Answer price(const Query& query, Budget& budget) override { return search(query, nullptr, budget); }
  [[nodiscard]] Work proof_work() const override { return search_work_; }
  [[nodiscard]] bool can_enumerate() const override { return true; }
  Answer enumerate(const Query& query, const Listing& listing, Budget& budget) override {
    return search(query, &listing, budget);
  }

  [[nodiscard]] ColumnPtr without(const Column& column, Row row) override {
    const auto* tree = dynamic_cast<const TreeColumn*>(&column);
    if (tree == nullptr) return nullptr;
    set_prices({});
    editor_.load(group_, *tree);
    editor_.drop(group_, static_cast<int>(std::ranges::find(group_.rows, row) - group_.rows.begin()));
    return std::make_shared<const TreeColumn>(network_, group_);
  }

 private:
  void anneal(const Query& query, std::span<const ColumnPtr> starts, std::vector<ColumnPtr>& columns,
              Budget& budget) {
    while (!starts.empty() && !budget.exhausted()) {
      std::vector<std::pair<std::vector<ColumnPtr>, Work>> found(std::min(kStartsPerBatch, starts.size()));
      for_each_index(found.size(), kStartsPerTask, [&](std::size_t i) {
        Budget own = budget.part(kUnlimited);
        if (own.exhausted()) return;
        found[i].first =
            annealers_.local().search(query, *starts[i], (searches_ + i) << 24U, kAnnealingSteps, own);
        found[i].second = own.spent();
      });
      searches_ += found.size();
      starts = starts.subspan(found.size());
      for (auto& [groups, work] : found) {
        budget.spend(work);
        std::ranges::move(groups, std::back_inserter(columns));
      }
    }
  }

  void set_prices(const Query& query) {
    for (const Edge edge : prices_.ids()) {
      const Arc arc = inward_arc(edge);
      prices_[edge] = query.link_prices != nullptr
                          ? (*query.link_prices)[arc] + (*query.link_prices)[reverse(arc)]
                          : 2 * network_.graph.length(arc);
    }
  }

  Answer search(const Query& query, const Listing* listing, Budget& budget) {
    set_prices(query);
    Answer answer =
        codes_ ? search_trees(network_, prices_, query, listing, budget) : Answer{Outcome::kComplete};
    if (answer.outcome == Outcome::kComplete && !are_pairs_proved_) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  const TwoWayGraph& network_;
  std::vector<ColumnPtr> known_;
  bool codes_;
  bool are_pairs_proved_;
  Work search_work_;
  PerEdge<double> prices_;
  PairDuals duals_;
  TreeEditor editor_;
  PricedTree group_;
  tbb::enumerable_thread_specific<TreeAnnealer> annealers_;
  std::uint64_t searches_ = 0;  // Each has a seed of its own.
};

}  // namespace

std::unique_ptr<Pricer> make_tree_pricer(const TwoWayGraph& network, int max_connections,
                                         bool are_pairs_proved, std::vector<ColumnPtr> known) {
  return std::make_unique<TreePricer>(network, max_connections, are_pairs_proved, std::move(known));
}

}  // namespace hitless::pricing
