// Takes destinations from where they stand towards their optima, each by attempts as the schedule allows.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "engine/call.h"
#include "engine/destination.h"
#include "engine/dispatcher.h"
#include "engine/schedule.h"

namespace hitless::engine {

class Campaign {
 public:
  // Told of each attempt, on the thread that made it and while its workspace stands: the destination, the
  // scheme and the seconds.
  using Observer = std::function<void(std::size_t, Scheme, double)>;

  // Chooses the methods. Null destinations are passed over. The call's progress starts from these
  // destinations and from what is `settled` without them.
  Campaign(std::vector<Destination*> destinations, Call& call, const Progress& settled = {});

  // Returns the destinations that this member of the team worked on; with no team, none.
  std::vector<std::size_t> run(Observer observer = {});

 private:
  void choose_methods(Destination& d) const;
  [[nodiscard]] std::optional<Effort> effort_for(const Destination& d, int sweep, std::size_t stage) const;
  [[nodiscard]] std::optional<Job> job_for(std::size_t i, int sweep, std::size_t stage, double gain) const;
  [[nodiscard]] std::optional<Job> first_job(std::size_t i) const;
  bool attempt(Destination& d, const Job& job, const Effort& effort) const;
  std::optional<Job> work_on(const Job& job);

  std::vector<Destination*> destinations_;
  Call& call_;
  const Options& options_;
  std::map<Scheme, Schedule> schedules_;
  Observer observer_;
};

// Whether the LP is proved and the cost is within the gap.
[[nodiscard]] bool is_solved(double cost, double bound, bool lp_proven, const Options& options);

}  // namespace hitless::engine
