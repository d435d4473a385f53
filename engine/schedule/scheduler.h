// Takes destinations towards their optima, one solve at a time, within the limits that the budget policy
// sets.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "engine/schedule/budget_policy.h"
#include "engine/schedule/destination_solver.h"
#include "engine/schedule/dispatcher.h"
#include "engine/schedule/pacer.h"
#include "engine/schedule/solve_context.h"

namespace hitless::engine {

class Scheduler {
 public:
  // Told of each solve, with the destination's number, on the thread that made it.
  using Observer = std::function<void(std::size_t, const StageResult&)>;

  // Chooses the methods. Null destinations are passed over. The progress that is reported starts from these
  // destinations and from what is `settled` without them.
  Scheduler(std::vector<DestinationSolver*> destinations, SolveContext& context,
            const Progress& settled = {});

  // Returns the destinations that this member of the team worked on; with no team, none.
  std::vector<std::size_t> run(Observer observer);

 private:
  [[nodiscard]] std::optional<SolveLimits> limits_for(std::size_t i, int sweep, std::size_t stage) const;
  [[nodiscard]] std::optional<Job> job_for(std::size_t i, int sweep, std::size_t stage, double gain) const;
  [[nodiscard]] std::optional<Job> first_job(std::size_t i) const;
  std::optional<Job> work_on(const Job& job);
  void expect_work(std::size_t i, const Job& first);
  StageResult solve_in_time(const Job& job, SolveLimits limits, const Interruption& until);
  [[nodiscard]] Interruption interruption() const;
  // Returns how much it has grown.
  Work count_finish_work(const Job& job);

  std::vector<DestinationSolver*> destinations_;
  SolveContext& context_;
  const Options& options_;
  std::map<Scheme, BudgetPolicy> policies_;
  Observer observer_;

  // Set where the default budgets must fit before a deadline. What sweep 1 then holds back from a
  // destination's last stage is owed to it in sweep 2, so a deadline never adds work.
  bool is_paced_ = false;
  std::array<Pacer, 2> pacers_;  // For those sweeps.
  std::vector<Work> owed_;
  std::vector<Work> finish_work_;  // By destination, under a deadline.
  std::atomic<Work> all_finish_work_ = 0;
};

// Whether the LP is proved and the cost is within the gap.
[[nodiscard]] bool is_solved(double cost, double bound, bool lp_proven, const Options& options);

}  // namespace hitless::engine
