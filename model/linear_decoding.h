// What a linear group delivers when spans fail, worked out from its streams and weights alone. A stream's
// content is a vector over GF(256) with one entry for each signal. It has its own arithmetic, so that it
// shares nothing with the code that chooses the weights.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

class LinearDecoder {
 public:
  // The group's numbers must be in range, with one weight for each input.
  explicit LinearDecoder(const Group& group);

  // The rank of what the destination receives when these streams, which are in order, carry nothing.
  [[nodiscard]] std::size_t rank(std::span<const int> lost_streams);

 private:
  [[nodiscard]] std::span<std::uint8_t> content(int stream) { return {&contents_[stream * size_], size_}; }

  const Group& group_;
  std::size_t size_;
  std::vector<std::uint8_t> contents_;
  std::vector<int> received_;
};

}  // namespace hitless
