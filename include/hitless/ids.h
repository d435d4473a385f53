// Each kind of index is its own type, so that using one for another does not compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace hitless {

enum class NodeId : std::int32_t {};
enum class SpanId : std::int32_t {};

template <class Id>
requires std::is_enum_v<Id>
constexpr int index(Id id) { return static_cast<int>(id); }

// The ids from `first` up to, but not including, `last`.
template <class Id>
class IdRange {
 public:
  struct Iterator {
    int at;
    Id operator*() const { return static_cast<Id>(at); }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(int first, int last) : first_(first), last_(last) {}
  [[nodiscard]] Iterator begin() const { return {first_}; }
  [[nodiscard]] Iterator end() const { return {last_}; }

 private:
  int first_, last_;
};

template <class Id, class T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(int count, const T& value = T()) : items_(count, value) {}

  decltype(auto) operator[](Id id) { return items_[index(id)]; }
  decltype(auto) operator[](Id id) const { return items_[index(id)]; }
  Id add(T item) {
    items_.push_back(std::move(item));
    return static_cast<Id>(size() - 1);
  }
  void assign(int count, const T& value) { items_.assign(count, value); }

  [[nodiscard]] int size() const { return static_cast<int>(items_.size()); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] bool contains(Id id) const { return 0 <= index(id) && index(id) < size(); }
  [[nodiscard]] IdRange<Id> ids() const { return {0, size()}; }
  [[nodiscard]] auto begin() { return items_.begin(); }
  [[nodiscard]] auto end() { return items_.end(); }
  [[nodiscard]] auto begin() const { return items_.begin(); }
  [[nodiscard]] auto end() const { return items_.end(); }
  bool operator==(const IdVector&) const = default;

 private:
  std::vector<T> items_;
};

}  // namespace hitless
