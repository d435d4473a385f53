// Numbers distinct words from 0, in the order that they come. A hash table with open addressing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace hitless::pricing {

class Numbering {
 public:
  [[nodiscard]] const std::vector<std::uint64_t>& words() const { return words_; }

  std::uint32_t operator()(std::uint64_t word) {
    std::uint32_t& number = find(word);
    if (number != kFree) return number;
    number = static_cast<std::uint32_t>(words_.size());
    words_.push_back(word);
    if (4 * words_.size() > table_.size()) {
      shift_ -= 2;
      table_.assign(4 * table_.size(), kFree);
      for (std::uint32_t i = 0; i < words_.size(); ++i) find(words_[i]) = i;
    }
    return static_cast<std::uint32_t>(words_.size() - 1);
  }

 private:
  static constexpr std::uint32_t kFree = ~0U;
  static constexpr unsigned kFirstBits = 7;

  std::uint32_t& find(std::uint64_t word) {
    std::size_t at = (word ^ word >> 29U) * 0x9E3779B97F4A7C15U >> shift_;
    while (table_[at] != kFree && words_[table_[at]] != word) at = (at + 1) & (table_.size() - 1);
    return table_[at];
  }

  std::vector<std::uint64_t> words_;
  std::vector<std::uint32_t> table_ = std::vector<std::uint32_t>(1U << kFirstBits, kFree);
  unsigned shift_ = 64 - kFirstBits;
};

}  // namespace hitless::pricing
