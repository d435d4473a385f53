// The units between each pair of nodes, in the order that the pairs were first met.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "hitless/network.h"

namespace hitless::live {

class TrafficMatrix {
 public:
  // Repeated demands add up. It cannot throw for a pair that it has met.
  void add(const Demand& demand) {
    auto entry = positions_.find(key(demand.source, demand.destination));
    if (entry == positions_.end()) {
      if (demands_.size() == demands_.capacity()) demands_.reserve(2 * demands_.size() + 1);
      entry = positions_.emplace(key(demand.source, demand.destination), demands_.size()).first;
      demands_.push_back({demand.source, demand.destination, 0});
    }
    demands_[entry->second].units += demand.units;
    total_ += demand.units;
  }

  [[nodiscard]] Units units(NodeId source, NodeId destination) const {
    const auto entry = positions_.find(key(source, destination));
    return entry == positions_.end() ? 0 : demands_[entry->second].units;
  }
  [[nodiscard]] bool has(NodeId source, NodeId destination) const {
    return positions_.contains(key(source, destination));
  }
  [[nodiscard]] Units total() const { return total_; }
  [[nodiscard]] const std::vector<Demand>& demands() const { return demands_; }  // Some may have no units.

 private:
  static std::int64_t key(NodeId source, NodeId destination) {
    return std::int64_t{index(source)} * kMaxNodes + index(destination);
  }

  std::vector<Demand> demands_;
  std::unordered_map<std::int64_t, std::size_t> positions_;
  Units total_ = 0;
};

}  // namespace hitless::live
