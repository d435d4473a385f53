// Results as bytes, for the members of a team. They run one build, so numbers keep their own layout.
#pragma once

#include <cstddef>
#include <cstring>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "hitless/errors.h"
#include "hitless/options.h"

namespace hitless::engine {

// Writes or reads with the same calls, so that the two cannot disagree.
class Archive {
 public:
  Archive() = default;
  explicit Archive(std::string bytes) : bytes_(std::move(bytes)), reading_(true) {}

  template <class... Items>
  void transfer(Items&... items) {
    (one(items), ...);
  }
  [[nodiscard]] std::string take() { return std::move(bytes_); }

 private:
  template <class T>
  requires std::is_arithmetic_v<T> || std::is_enum_v<T>
  void one(T& number) {
    if (!reading_) return void(bytes_.append(reinterpret_cast<const char*>(&number), sizeof number));
    need(sizeof number);
    std::memcpy(&number, bytes_.data() + std::exchange(read_, read_ + sizeof number), sizeof number);
  }
  template <class T>
  void one(std::vector<T>& items) {
    std::size_t size = items.size();
    one(size);
    if (reading_) need(size);
    items.resize(size);
    for (T& item : items) one(item);
  }
  void one(Stream& s) { transfer(s.from, s.signals, s.merges, s.spans, s.weights); }
  void one(Group& g) { transfer(g.count, g.sources, g.streams); }
  void one(DestinationPlan& d) {
    transfer(d.node, d.cost, d.lp_value, d.lp_proven, d.lower_bound, d.groups, d.bound_source, d.max_signals);
  }
  void one(std::optional<int>& number) {
    bool is_set = number.has_value();
    int value = number.value_or(0);
    transfer(is_set, value);
    number = is_set ? std::optional(value) : std::nullopt;
  }

  void need(std::size_t size) const {
    if (size > bytes_.size() - read_) throw InputError("a message from the team is cut short");
  }

  std::string bytes_;
  bool reading_ = false;
  std::size_t read_ = 0;
};

// Gives every member the results of all. `transfer(archive, i)` names the fields of result i, of `count`.
template <class Transfer>
void share_results(Team& team, std::vector<std::size_t> own, std::size_t count, const Transfer& transfer) {
  const auto transfer_all = [&](Archive& archive, std::vector<std::size_t>& numbers) {
    archive.transfer(numbers);
    for (const std::size_t i : numbers) {
      if (i >= count) throw InputError("the members of the team have different networks");
      transfer(archive, i);
    }
  };
  Archive out;
  transfer_all(out, own);
  for (std::string& bytes : team.share(out.take())) {
    Archive in(std::move(bytes));
    transfer_all(in, own);
  }
}

}  // namespace hitless::engine
