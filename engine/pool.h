// The cheapest group found so far for each multiset of sources at one destination.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>

#include "pricing/column.h"

namespace hitless::engine {

enum class GroupId : std::int32_t {};

// A group keeps its id and its address, even after a cheaper one has replaced it.
class Pool {
 public:
  // The id of the cheapest group for the column's sources, which may be an older one.
  GroupId add(pricing::Column column) {
    const auto [place, is_new] = cheapest_.try_emplace(column.sources, GroupId{size()});
    if (!is_new) {
      if ((*this)[place->second].cost <= column.cost) return place->second;
      replaced_[std::exchange(place->second, GroupId{size()})] = true;
    }
    bytes_ += 2 * sizeof(pricing::Column) + sizeof(pricing::Hop) * column.hops.size();
    columns_.push_back(std::move(column));
    return replaced_.add(false);
  }

  [[nodiscard]] std::optional<GroupId> find(const pricing::Sources& sources) const {
    const auto place = cheapest_.find(sources);
    return place == cheapest_.end() ? std::nullopt : std::optional(place->second);
  }
  [[nodiscard]] double known_cost(const pricing::Sources& sources) const {
    const std::optional<GroupId> group = find(sources);
    return group ? (*this)[*group].cost : pricing::kInfinity;
  }
  [[nodiscard]] const pricing::Column& operator[](GroupId id) const { return columns_[index(id)]; }
  [[nodiscard]] bool is_replaced(GroupId id) const { return replaced_[id]; }
  [[nodiscard]] int size() const { return replaced_.size(); }
  [[nodiscard]] IdRange<GroupId> ids() const { return replaced_.ids(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::deque<pricing::Column> columns_;
  IdVector<GroupId, bool> replaced_;
  std::unordered_map<pricing::Sources, GroupId, pricing::SourcesHash> cheapest_;
  std::size_t bytes_ = 0;
};

}  // namespace hitless::engine
