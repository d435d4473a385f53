// Which circuit rides on which signal of which copy. A service only counts the copies of a design, so this
// follows its steps, and chooses the copies that each one alters.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "hitless/planner.h"

namespace hitless::live {

using Rider = std::int64_t;             // A circuit's number, from 1, or one of these.
inline constexpr Rider kNobody = 0;     // Traffic with no id, or a free slot.
inline constexpr Rider kNewcomer = -1;  // Traffic that this call has placed.

// Copies of one design that have the same riders.
struct Batch {
  Units copies = 0;
  boost::container::small_vector<Rider, 4> riders;  // By signal.
};

struct Batches {
  std::shared_ptr<const Design> design;
  std::vector<Batch> all;

  // Gives `to` the signal in the first copies where `from` has it. Returns how many, up to `units`.
  Units hand_over(int signal, Rider from, Rider to, Units units);
  // Joins the batches that are alike, and drops the empty ones.
  void tidy();
};

using Roster = std::map<DesignId, Batches>;
using NodePair = std::pair<NodeId, NodeId>;

// The roster as a call's steps leave it. The roster itself does not change until commit().
class RosterDraft {
 public:
  // The steps take away the units of `leaving`, and spare the circuits where they can.
  RosterDraft(const Roster& roster, Rider leaving) : roster_(roster), leaving_(leaving) {}

  // Either design may be null. It appends the circuits in the copies that it chose to `riders`.
  void follow(const std::shared_ptr<const Design>& before, const std::shared_ptr<const Design>& after,
              std::span<const int> origins, Units copies, std::vector<Rider>* riders = nullptr);
  // In how many copies a signal that carries traffic may be released.
  [[nodiscard]] Units releasable(const Design& design, int signal) const;

  // The circuits that have lost seats, perhaps more than once each.
  [[nodiscard]] std::vector<Rider> unseated() const;
  void wait_for_seats(Rider rider, const Demand& leg);
  // After the last step. Seats all who wait: where the call has placed traffic, or else in place of any
  // that has no id.
  void finish();
  void commit(Roster& roster) noexcept;

 private:
  Batches& own(const std::shared_ptr<const Design>& design);
  [[nodiscard]] Batch& least_harmed(Batches& batches, std::span<const int> lost) const;
  void seat_in(const std::shared_ptr<const Design>& design, Rider in_place_of);

  const Roster& roster_;
  Rider leaving_;
  Roster changed_;
  std::map<NodePair, std::vector<std::pair<Rider, Units>>> waiting_;  // By leg. None is empty.
};

// What circuits ask of a service during one call. It is empty while there are none.
struct Oversight {
  const Roster* roster = nullptr;
  Rider leaving = kNobody;  // A release with no seat takes only these units.
  // Sees the steps while they can still be undone, which they are if it throws.
  std::function<void(std::vector<Step>&)> before_commit;
};

}  // namespace hitless::live
