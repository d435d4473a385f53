// The cheapest column found so far for each multiset of rows.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>

#include "pricing/column.h"

namespace hitless::engine {

enum class PoolId : std::int32_t {};

// A column keeps its id, even after a cheaper one has replaced it.
class ColumnPool {
 public:
  // The id of the cheapest column for these rows, which may be an older one.
  PoolId add(pricing::ColumnPtr column) {
    const auto [entry, is_new] = cheapest_.try_emplace(column->rows, PoolId{size()});
    if (!is_new) {
      if ((*this)[entry->second].cost <= column->cost) return entry->second;
      replaced_[std::exchange(entry->second, PoolId{size()})] = true;
    }
    bytes_ += column->bytes();
    columns_.add(std::move(column));
    return replaced_.add(false);
  }

  [[nodiscard]] std::optional<PoolId> find(const pricing::Rows& rows) const {
    const auto entry = cheapest_.find(rows);
    return entry == cheapest_.end() ? std::nullopt : std::optional(entry->second);
  }
  [[nodiscard]] double known_cost(const pricing::Rows& rows) const {
    const std::optional<PoolId> id = find(rows);
    return id ? (*this)[*id].cost : pricing::kInfinity;
  }
  [[nodiscard]] const pricing::Column& operator[](PoolId id) const { return *columns_[id]; }
  [[nodiscard]] const pricing::ColumnPtr& shared(PoolId id) const { return columns_[id]; }
  [[nodiscard]] bool is_replaced(PoolId id) const { return replaced_[id]; }
  [[nodiscard]] int size() const { return replaced_.size(); }
  [[nodiscard]] IdRange<PoolId> ids() const { return replaced_.ids(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  IdVector<PoolId, pricing::ColumnPtr> columns_;
  IdVector<PoolId, bool> replaced_;
  std::unordered_map<pricing::Rows, PoolId, pricing::MultisetHash> cheapest_;
  std::size_t bytes_ = 0;
};

}  // namespace hitless::engine
