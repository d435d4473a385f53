// What a group delivers when spans fail, worked out from its streams alone. A stream's content is a vector
// over GF(2) with one bit for each signal, and the destination can decode when those
// it receives have full rank.
#pragma once

#include <span>
#include <vector>

#include <boost/dynamic_bitset.hpp>

#include "hitless/plan.h"

namespace hitless {

// For each stream, how many others merge it. Those with none end at the destination.
[[nodiscard]] std::vector<int> times_merged(const Group& group);
[[nodiscard]] std::vector<int> received_streams(const Group& group);
[[nodiscard]] bool has_copies(const Group& group);

class Decoder {
 public:
  // The group's signal and stream numbers must be in range.
  explicit Decoder(const Group& group);

  // The rank of what the destination receives when these streams carry nothing.
  [[nodiscard]] std::size_t rank(std::span<const int> lost_streams);

 private:
  using Mask = boost::dynamic_bitset<>;

  void join(const Stream& stream, Mask& result);
  [[nodiscard]] std::size_t received_rank();

  const Group& group_;
  std::vector<Mask> content_;
  std::vector<int> received_;
  std::vector<int> inputs_;
};

}  // namespace hitless
