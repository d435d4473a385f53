// A code, as a graph: subgroups are its vertices, and each signal is an edge between the two that carry it.
// It can be decoded after losing any one subgroup exactly when it is a forest.
//
// The path of signal e in subgroup s has a side: what is still joined to s once edge e is removed. Paths are
// coherent, and may fail together, exactly when their sides meet. Subtrees that meet in pairs have a common
// vertex, so one AND decides it for any number of paths.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace hitless {

using SubgroupSet = std::uint64_t;

class CodeTree {
 public:
  static constexpr int kMaxSubgroups = 64;
  using Ends = std::array<int, 2>;

  // For each signal, its two subgroups. A forest will do; its trees are then not coherent with each other.
  explicit CodeTree(std::vector<Ends> ends);

  [[nodiscard]] int signal_count() const { return static_cast<int>(ends_.size()); }
  [[nodiscard]] const Ends& ends(int signal) const { return ends_[signal]; }
  // `subgroup` is one of the signal's ends.
  [[nodiscard]] SubgroupSet side(int signal, int subgroup) const {
    return sides_[signal][subgroup == ends_[signal][0] ? 0 : 1];
  }

 private:
  std::vector<Ends> ends_;
  std::vector<std::array<SubgroupSet, 2>> sides_;
};

// Every tree on these signals, with subgroups from 0 to their number. Neighbouring signals of the same kind
// are interchangeable, and most trees that differ only by such a swap are left out. With N different signals
// there are (N + 1)^(N - 2).
[[nodiscard]] std::vector<CodeTree> all_code_trees(std::span<const int> kinds);

}  // namespace hitless
