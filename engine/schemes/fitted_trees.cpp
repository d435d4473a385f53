#include "engine/schemes/fitted_trees.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

namespace hitless::engine {
namespace {

constexpr int kIdleStepsPerSpan = 4;   // Steps in a row that gain nothing, before it gives up.
constexpr double kMinStepGain = 1e-5;  // Of the cost. Less counts as nothing.
// Steps can be slow, so a plan that fits also stands once doubling the work has gained under this share.
constexpr double kMinReviewGain = 1e-3;
constexpr Work kFirstReview = kSecond;
constexpr int kOverflowPatience = 3;
constexpr unsigned kMaxBystanders = 12;  // Groups that are taken out though they do not cross the span.
constexpr double kMaxRuinedGroups = 8;

std::vector<double> edge_loads(const NetworkPart& part, const pricing::ColumnCounts& solution) {
  const pricing::ArcValues both = pricing::arc_loads(part.graph, solution);
  std::vector<double> loads(part.graph.edge_count());
  for (const pricing::Edge edge : part.graph.edges()) loads[index(edge)] = both[inward_arc(edge)];
  return loads;
}

class TreeFitter {
 public:
  TreeFitter(const NetworkPart& part, const CoveringProblem& problem, pricing::Pricer& pricer,
             pricing::ColumnCounts solution)
      : part_(part), rest_(problem), pricer_(pricer), solution_(std::move(solution)) {}

  pricing::ColumnCounts run(double enough, Budget& budget) {
    Work next_review = kFirstReview;
    double reviewed = pricing::kInfinity;
    for (int idle = 0; !budget.exhausted();) {
      loads_ = edge_loads(part_, solution_);
      const Outlay before = part_.outlay(loads_);
      if (before.overflow == 0 && before.paid <= enough) break;
      if (budget.spent() >= next_review) {
        const double earlier =
            std::exchange(reviewed, before.overflow > 0 ? pricing::kInfinity : before.paid);
        if (before.overflow == 0 && before.paid > (1 - kMinReviewGain) * earlier) break;
        next_review = 2 * budget.spent();
      }
      if (idle >=
          kIdleStepsPerSpan * part_.graph.edge_count() * (before.overflow > 0 ? kOverflowPatience : 1))
        break;
      pricing::ColumnCounts next = step(choose(before.overflow > 0), budget);
      const Outlay after = outlay_of(part_, next);
      const bool gained = std::pair(after.overflow, after.paid) <
                          std::pair(before.overflow, (1 - kMinStepGain) * before.paid);
      idle = gained ? 0 : idle + 1;
      if (after <= before) solution_ = std::move(next);
    }
    return std::move(solution_);
  }

 private:
  // What the span should shed.
  [[nodiscard]] double excess(pricing::Edge edge) const {
    const double load = loads_[index(edge)];
    if (load > part_.capacities[edge]) return load - part_.capacities[edge];
    return std::min(load, load - part_.in_modules(load) + static_cast<double>(part_.limits.module));
  }

  // By chance, and most likely where a few units less would gain most.
  pricing::Edge choose(bool overflows) {
    pricing::Edge best{};
    double most = -1;
    for (const pricing::Edge edge : part_.graph.edges()) {
      if (loads_[index(edge)] <= (overflows ? part_.capacities[edge] : 0)) continue;
      const double chance = static_cast<double>(random_()) / std::minstd_rand::max();
      const double score =
          overflows ? chance : std::pow(chance, 4) * part_.graph.lengths()[edge] / excess(edge);
      if (score > most) std::tie(best, most) = std::pair(edge, score);
    }
    return best;
  }

  std::vector<pricing::ColumnPtr> ruin(pricing::Edge target, pricing::ColumnCounts& kept) {
    std::fill(rest_.demand.begin(), rest_.demand.end(), 0);
    std::vector<pricing::ColumnPtr> taken;
    const auto batch = static_cast<Units>(std::max(1.0, std::ceil(excess(target) / kMaxRuinedGroups)));
    const auto take = [&](std::size_t j) {
      const Units copies = std::min(batch, kept[j].second);
      for (const pricing::Row row : kept[j].first->rows) rest_.demand[row] += copies;
      if (copies > 0) taken.push_back(kept[j].first);
      kept[j].second -= copies;
      return static_cast<double>(copies);
    };
    std::vector<std::size_t> crossing;
    for (std::size_t j = 0; j < kept.size(); ++j) {
      if (std::ranges::count(kept[j].first->link_loads(), inward_arc(target)) > 0) crossing.push_back(j);
    }
    for (double left = excess(target) + static_cast<double>(random_() % 3); left > 0 && !crossing.empty();) {
      left -= take(crossing[random_() % crossing.size()]);
      std::erase_if(crossing, [&](std::size_t j) { return kept[j].second == 0; });
    }
    for (auto others = 1 + random_() % kMaxBystanders; others > 0; --others) take(random_() % kept.size());
    std::erase_if(kept, [](const auto& entry) { return entry.second == 0; });
    return taken;
  }

  pricing::ColumnCounts step(pricing::Edge target, Budget& budget) {
    pricing::ColumnCounts kept = solution_;
    const std::vector<pricing::ColumnPtr> taken = ruin(target, kept);
    const std::vector<double> fixed = edge_loads(part_, kept);
    const bool is_repair = loads_[index(target)] > part_.capacities[target];
    SpanRows rows = capacity_rows(part_);
    for (const pricing::Edge edge : part_.graph.edges()) {
      const double load = loads_[index(edge)];
      if (!is_repair)
        rows.room[edge] =
            std::min(rows.room[edge], edge == target ? load - excess(edge) : part_.in_modules(load));
      rows.room[edge] = std::max(0.0, rows.room[edge] - fixed[index(edge)]);
    }
    for (auto& entry : replan_proximally(rest_, pricer_, rows, taken, budget))
      kept.push_back(std::move(entry));
    budget.spend(work::kProximalColumn * (std::ssize(kept) + rest_.demand.size()) * part_.graph.edge_count());
    return merged(kept);
  }

  const NetworkPart& part_;
  CoveringProblem rest_;
  pricing::Pricer& pricer_;
  pricing::ColumnCounts solution_;
  std::vector<double> loads_;
  std::minstd_rand random_;
};

}  // namespace

SpanRows capacity_rows(const NetworkPart& part) {
  return {part.graph.lengths(), part.capacities, part.overflow_price()};
}

Outlay outlay_of(const NetworkPart& part, const pricing::ColumnCounts& solution) {
  return part.outlay(edge_loads(part, solution));
}

pricing::ColumnCounts fit_trees(const NetworkPart& part, const CoveringProblem& problem,
                                pricing::Pricer& pricer, pricing::ColumnCounts solution, double enough,
                                Budget& budget) {
  return TreeFitter(part, problem, pricer, std::move(solution)).run(enough, budget);
}

}  // namespace hitless::engine
