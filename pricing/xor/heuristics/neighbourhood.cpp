#include "pricing/xor/heuristics/neighbourhood.h"

#include <algorithm>
#include <iterator>
#include <unordered_set>

namespace hitless::pricing {
namespace {

constexpr std::size_t kGroupsPerFamily = 2;  // A family's groups are too alike for more to help.
// In a prefix. Each one triples the work of the Steiner trees.
constexpr std::size_t kMaxDistinctSources = 7;

}  // namespace

std::vector<XorGroup> Neighbourhood::propose(const XorQuery& query, std::span<const XorGroup* const> seeds,
                                             Budget& budget) {
  std::vector<SearchTask*> tasks;
  std::unordered_set<const SearchTask*> listed;
  for (const XorGroup* seed : seeds) {
    for (int dropped = -1; dropped < std::ssize(seed->sources); ++dropped) {
      Sources prefix = seed->sources;
      if (dropped >= 0) prefix.erase(prefix.begin() + dropped);
      if (prefix.empty() || std::ssize(prefix) >= query.scope.max_signals) continue;
      Sources distinct;
      std::unique_copy(prefix.begin(), prefix.end(), std::back_inserter(distinct));
      if (distinct.size() > kMaxDistinctSources) continue;
      SearchTask& task = tasks_.try_emplace(prefix, SearchTask{prefix, 0, false, {}}).first->second;
      if (listed.insert(&task).second) tasks.push_back(&task);
    }
  }
  std::vector<XorGroup> found;
  if (tasks.empty()) return found;
  for (TaskResult& result :
       workers_.run({query, sources_, Thoroughness::kQuick, kGroupsPerFamily}, tasks, budget)) {
    std::move(result.groups.begin(), result.groups.end(), std::back_inserter(found));
  }
  return found;
}

}  // namespace hitless::pricing
