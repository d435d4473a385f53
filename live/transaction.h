// One call's changes to a planner. Unless it is committed, they are undone.
#pragma once

#include <map>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "live/ledger.h"
#include "live/station.h"

namespace hitless::live {

using BridgeLoads = std::map<Link, Units>;

class Transaction {
 public:
  Transaction(const Network& network, Ledger& ledger, BridgeLoads& bridges)
      : network_(network), ledger_(ledger), bridges_(bridges) {}
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  // Before any move there, and once only.
  void touch(Station& station) { stations_.push_back(&station); }
  // The units of these two may be negative.
  void change(const Demand& demand);
  void change(const BridgeLoad& load);

  // It withdraws the proofs of the stations touched.
  [[nodiscard]] Change commit(const Interruption& interruption = {});

 private:
  const Network& network_;
  Ledger& ledger_;
  BridgeLoads& bridges_;
  boost::container::small_vector<Station*, 4> stations_;
  boost::container::small_vector<Demand, 4> demands_;
  BridgeLoads bridge_changes_;
};

}  // namespace hitless::live
