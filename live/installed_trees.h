// The designs that run under coded path protection, and a journal of the steps since the last commit.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "live/roster.h"
#include "live/tree_router.h"

namespace hitless::live {

class InstalledTrees {
 public:
  // All must outlive it. There is a limiter only under limits.
  InstalledTrees(const Plan& base_plan, const pricing::Incidence& incidence, Limiter* limiter,
                 const Oversight& oversight)
      : network_(base_plan.network),
        limiter_(limiter),
        oversight_(oversight),
        router_(base_plan, incidence, limiter) {}

  // Returns the units that found no free slot.
  Units fill(const Demand& leg);
  // Once the interruption has happened, it tries no grafts, unless there are limits.
  // Throws CapacityError and DelayError.
  void admit(Demand leg, const Interruption& interruption = {});
  // Takes only units that the oversight lets go.
  void release(Demand leg);
  // Throws InputError unless the units are in that seat.
  void release(const Demand& leg, Seat seat);
  // Takes out the connections that carry nothing either way: all, or those between the ends of a leg.
  void drop_unused(const Demand* leg = nullptr);
  // Runs the groups of a valid plan in place of all others. Those that run already stay.
  void install(const Plan& plan);
  // Opens these, with their free slots.
  void open(std::span<const Copies> seated);

  [[nodiscard]] double cost() const;
  [[nodiscard]] std::vector<Copies> running() const;
  [[nodiscard]] std::vector<Step>& journal() { return steps_; }
  std::vector<Step> commit() noexcept;
  void undo() noexcept;

 private:
  using Key = std::pair<std::vector<int>, std::vector<int>>;  // The shape, and the free slots.
  struct Offer {
    Copies* from = nullptr;
    TreeEdit edit;
  };

  Copies* make(Copies* from, TreeEdit edit, Units copies);
  [[nodiscard]] std::vector<std::pair<Copies*, int>> seats_for(const Demand& leg, bool free);
  [[nodiscard]] Offer cheapest_graft(const Demand& leg, double cutoff);
  [[nodiscard]] Units copies_to_open(const TreeEdit& opening, const Demand& leg);
  [[nodiscard]] TreeEdit exit_of(const Design& design, int signal) const;
  void admit_within(Demand leg);
  void report(const Step& step, Units copies) noexcept;
  void reseat(Copies* from, const Design& wanted, Units copies);

  const Network& network_;
  Limiter* limiter_;
  const Oversight& oversight_;
  TreeRouter router_;
  std::map<Key, Copies> designs_;  // Until a commit, some may have no copies.
  std::vector<Step> steps_;
  std::vector<std::pair<Copies*, Units>> old_counts_;
  std::int64_t last_id_ = 0;
  std::int64_t committed_id_ = 0;
};

}  // namespace hitless::live
