// One call's changes to a planner. Unless it is committed, they are undone.
#pragma once

#include <map>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "live/live_destination.h"
#include "live/traffic_matrix.h"

namespace hitless::live {

using BridgeLoads = std::map<Link, Units>;

class Transaction {
 public:
  // There is a ledger only under limits.
  Transaction(const Network& network, TrafficMatrix& matrix, BridgeLoads& bridges, Ledger* ledger,
              const Oversight& oversight)
      : network_(network),
        matrix_(matrix),
        bridges_(bridges),
        ledger_(ledger),
        paid_(ledger != nullptr ? ledger->paid() : 0),
        oversight_(oversight) {}
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  // Before any move there, and once only.
  void touch(LiveDestination& live_destination) { destinations_.push_back(&live_destination); }
  // The units of these two may be negative.
  void change(const Demand& demand);
  void change(const BridgeLoad& load);

  // Takes back the moves at the destinations, and leaves the traffic booked.
  void undo_moves() noexcept;
  // It withdraws the proofs of the destinations touched. A layout that has none gives its own steps, for the
  // oversight.
  [[nodiscard]] Change commit(const Interruption& interruption = {}, std::vector<Step>* steps = nullptr);

 private:
  const Network& network_;
  TrafficMatrix& matrix_;
  BridgeLoads& bridges_;
  Ledger* ledger_;
  double paid_;  // Before the call.
  const Oversight& oversight_;
  boost::container::small_vector<LiveDestination*, 4> destinations_;
  boost::container::small_vector<Demand, 4> demands_;
  BridgeLoads bridge_changes_;
};

}  // namespace hitless::live
