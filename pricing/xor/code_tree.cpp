#include "pricing/xor/code_tree.h"

#include <algorithm>
#include <utility>

namespace hitless {
namespace {

SubgroupSet only(int subgroup) { return SubgroupSet{1} << subgroup; }

SubgroupSet reach(const std::vector<CodeTree::Ends>& ends, int start, std::size_t without) {
  SubgroupSet reached = only(start);
  for (SubgroupSet before = 0; std::exchange(before, reached) != reached;) {
    for (std::size_t signal = 0; signal < ends.size(); ++signal) {
      const SubgroupSet both = only(ends[signal][0]) | only(ends[signal][1]);
      if (signal != without && (reached & both) != 0) reached |= both;
    }
  }
  return reached;
}

// What a tree is, whatever its subgroups' numbers: the signals of each.
std::vector<std::uint32_t> contents(const std::vector<CodeTree::Ends>& ends) {
  std::vector<std::uint32_t> signals(ends.size() + 1);
  for (std::size_t signal = 0; signal < ends.size(); ++signal) {
    for (const int subgroup : ends[signal]) signals[subgroup] |= 1U << signal;
  }
  std::sort(signals.begin(), signals.end());
  return signals;
}

bool is_first_of_its_kind(std::vector<CodeTree::Ends> ends, std::span<const int> kinds) {
  const std::vector<std::uint32_t> own = contents(ends);
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (kinds[i] != kinds[i - 1]) continue;
    std::swap(ends[i], ends[i - 1]);
    if (contents(ends) < own) return false;
    std::swap(ends[i], ends[i - 1]);
  }
  return true;
}

}  // namespace

CodeTree::CodeTree(std::vector<Ends> ends) : ends_(std::move(ends)) {
  sides_.reserve(ends_.size());
  for (std::size_t signal = 0; signal < ends_.size(); ++signal) {
    sides_.push_back({reach(ends_, ends_[signal][0], signal), reach(ends_, ends_[signal][1], signal)});
  }
}

// Signal 0 joins subgroups 0 and 1, and signal i joins subgroup i + 1 to its neighbour on the way there. That
// makes every tree twice, once for each way round of signal 0, so signal 1 is kept on the side of subgroup 0.
std::vector<CodeTree> all_code_trees(std::span<const int> kinds) {
  const int count = static_cast<int>(kinds.size());
  std::vector<CodeTree::Ends> ends;
  ends.reserve(count);
  for (int signal = 0; signal < count; ++signal) ends.push_back({0, signal + 1});
  std::vector<CodeTree> trees;
  for (bool more = true; more;) {
    const SubgroupSet first = reach(ends, 0, 0);
    const bool connected = (first | reach(ends, 1, 0)) == only(count + 1) - 1;
    if (connected && (count == 1 || (first & only(2)) != 0) && is_first_of_its_kind(ends, kinds))
      trees.emplace_back(ends);
    more = false;
    for (int signal = 1; signal < count && !more; ++signal) {
      ends[signal][0] = (ends[signal][0] + 1) % (count + 1);
      more = ends[signal][0] != 0;
    }
  }
  return trees;
}

}  // namespace hitless
