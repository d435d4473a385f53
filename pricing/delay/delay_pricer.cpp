#include "pricing/delay/delay_pricer.h"

#include <algorithm>
#include <utility>

#include "pricing/delay/delays.h"
#include "pricing/delay/steered_rays.h"
#include "pricing/linear/linear_pricer.h"
#include "pricing/xor/xor_column.h"

namespace hitless::pricing {
namespace {

constexpr int kIdleDescents = 12;
// Steering may take so many times the forecast for the linear pricer, for one traffic.
constexpr Work kSteeringForecasts = 10;

class DelayPricer final : public Pricer {
 public:
  DelayPricer(const DestinationGraph& graph, const Failures& failures, const PerVertex<double>& longest,
              std::unique_ptr<Pricer> linear, std::unique_ptr<Pricer> systematic)
      : graph_(graph),
        longest_(longest),
        linear_(std::move(linear)),
        systematic_(std::move(systematic)),
        rays_(graph, failures, longest),
        allowance_(kSteeringForecasts * std::max(kMillisecond, estimate_linear_pricing(graph, failures))) {}

  [[nodiscard]] int heuristic_count() const override { return 2; }
  [[nodiscard]] bool prices_remainders() const override { return true; }

  std::vector<ColumnPtr> propose(const Query& query, const HeuristicRequest& request,
                                 Budget& budget) override {
    HeuristicRequest quickest = request;
    quickest.heuristic = 0;
    std::vector<ColumnPtr> columns;
    if (request.heuristic > 0) return steered(query, request, budget);
    for (ColumnPtr& column : linear_->propose(query, quickest, budget)) {
      if (ColumnPtr part = rays_.timely_part(std::move(column), budget)) columns.push_back(std::move(part));
    }
    if (any_improves(query, columns)) return columns;
    for (ColumnPtr& column : systematic_->propose(query, quickest, budget))
      columns.push_back(std::move(column));
    return columns;
  }

  Answer price(const Query& /*query*/, Budget& /*budget*/) override { return {}; }

  [[nodiscard]] Work relaxation_work(Work lp_work, bool proof_failed) const override {
    return linear_->relaxation_work(lp_work, proof_failed);
  }
  Relaxation relax(const PerRow<Units>& demand, const ColumnCounts& solution, double enough,
                   Budget& budget) override {
    steering_ = 0;
    return linear_->relax(demand, solution, enough, budget);
  }

  ColumnPtr cover(const PerRow<Units>& demand, Budget& budget) override {
    return if_in_time(linear_->cover(demand, budget));
  }
  ColumnPtr without(const Column& column, Row row) override {
    ColumnPtr smaller = if_in_time(linear_->without(column, row));
    return smaller || xor_group_of(column) == nullptr ? smaller : systematic_->without(column, row);
  }

 private:
  [[nodiscard]] static bool any_improves(const Query& query, const std::vector<ColumnPtr>& columns) {
    return std::ranges::any_of(columns, [&](const ColumnPtr& column) { return query.improves(*column); });
  }

  [[nodiscard]] ColumnPtr if_in_time(ColumnPtr column) const {
    if (column && !meets_limits(graph_, longest_, as_group(*column).to_group(graph_, 1))) return nullptr;
    return column;
  }

  std::vector<ColumnPtr> steered(const Query& query, const HeuristicRequest& request, Budget& budget) {
    std::vector<ColumnPtr> columns;
    Budget share = budget.part(allowance_ - steering_);
    for (int idle = 0; idle < kIdleDescents && !share.exhausted() && !any_improves(query, columns); ++idle) {
      for (ColumnPtr& column : rays_.descend(query, *request.demand, share))
        columns.push_back(std::move(column));
    }
    budget.spend(share.spent());
    steering_ += share.spent();
    return columns;
  }

  const DestinationGraph& graph_;
  const PerVertex<double>& longest_;
  std::unique_ptr<Pricer> linear_, systematic_;
  SteeredRays rays_;
  Work allowance_;
  Work steering_ = 0;  // Spent so far.
};

}  // namespace

std::unique_ptr<Pricer> make_delay_pricer(const DestinationGraph& graph, const Failures& failures,
                                          const PerVertex<double>& longest, std::unique_ptr<Pricer> linear,
                                          std::unique_ptr<Pricer> systematic) {
  return std::make_unique<DelayPricer>(graph, failures, longest, std::move(linear), std::move(systematic));
}

}  // namespace hitless::pricing
