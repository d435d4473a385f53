#include "pricing/xor/code_tree.h"

#include <numeric>
#include <set>

#include <gtest/gtest.h>

#include "tests/support/brute_force.h"

namespace hitless {
namespace {

using test::Code;
using test::CodePath;

std::vector<CodeTree> trees_of(int signals) {
  std::vector<int> kinds(signals);
  std::iota(kinds.begin(), kinds.end(), 0);
  return all_code_trees(kinds);
}

Code code_of(const CodeTree& tree) {
  Code code;
  for (int signal = 0; signal < tree.signal_count(); ++signal) code.push_back(tree.ends(signal));
  return code;
}

std::vector<CodePath> paths_of(const CodeTree& tree) {
  std::vector<CodePath> paths;
  for (int signal = 0; signal < tree.signal_count(); ++signal) {
    for (const int subgroup : tree.ends(signal)) paths.emplace_back(signal, subgroup);
  }
  return paths;
}

std::vector<int> signals_in(const CodeTree& tree, int subgroup) {
  std::vector<int> signals;
  for (const CodePath& path : paths_of(tree)) {
    if (path.second == subgroup) signals.push_back(path.first);
  }
  return signals;
}

std::set<CodePath> noncoherent_by_sides(const CodeTree& tree, CodePath path) {
  std::set<CodePath> found;
  for (const CodePath& other : paths_of(tree)) {
    if ((tree.side(path.first, path.second) & tree.side(other.first, other.second)) == 0) found.insert(other);
  }
  return found;
}

// The paper's rules. 1: a path is noncoherent with its complement. 2 and 4: it is coherent with what is coded
// with a noncoherent path. 3: it is noncoherent with the complements of those. Any path left is coherent.
std::set<CodePath> noncoherent_by_rules(const CodeTree& tree, CodePath path) {
  const auto complement = [&](CodePath p) {
    return CodePath(p.first, tree.ends(p.first)[0] + tree.ends(p.first)[1] - p.second);
  };
  std::vector<CodePath> found{complement(path)};
  for (std::size_t i = 0; i < found.size(); ++i) {
    const auto [signal, subgroup] = found[i];
    for (const int coded_with : signals_in(tree, subgroup)) {
      if (coded_with != signal) found.push_back(complement({coded_with, subgroup}));
    }
  }
  return {found.begin(), found.end()};
}

TEST(CodeTree, ThereAreAsManyAsCayleySaysAndNoTwoAlike) {
  const std::vector<std::size_t> counts{1, 1, 4, 25, 216, 2401};
  for (int signals = 1; signals <= 6; ++signals) {
    std::set<std::set<std::vector<int>>> different;
    for (const CodeTree& tree : trees_of(signals)) {
      std::set<std::vector<int>> subgroups;
      for (int subgroup = 0; subgroup <= signals; ++subgroup) subgroups.insert(signals_in(tree, subgroup));
      different.insert(subgroups);
    }
    EXPECT_EQ(trees_of(signals).size(), counts[signals - 1]);
    EXPECT_EQ(different.size(), counts[signals - 1]);
  }
  EXPECT_EQ(all_code_trees(std::vector{7, 7, 7}).size(), 2);
}

// The code a+c, b, a+e, c, b+d+e, d, and the path of b in the second subgroup.
TEST(CodeTree, GivesThePapersFiveSignalExample) {
  enum { kA, kB, kC, kD, kE };
  const CodeTree tree({{0, 2}, {1, 4}, {0, 3}, {4, 5}, {2, 4}});
  const std::set<CodePath> expected{{kB, 4}, {kD, 5}, {kE, 2}, {kA, 0}, {kC, 3}};
  EXPECT_EQ(noncoherent_by_sides(tree, {kB, 1}), expected);
}

TEST(CodeTree, SidesAgreeWithThePapersRulesAndWithRankUpToSixSignals) {
  for (int signals = 1; signals <= 6; ++signals) {
    for (const CodeTree& tree : trees_of(signals)) {
      const Code code = code_of(tree);
      for (const CodePath& path : paths_of(tree)) {
        std::set<CodePath> by_rank;
        for (const CodePath& other : paths_of(tree)) {
          if (!test::decodable(code, {path, other})) by_rank.insert(other);
        }
        ASSERT_EQ(noncoherent_by_sides(tree, path), by_rank);
        ASSERT_EQ(noncoherent_by_rules(tree, path), by_rank);
      }
    }
  }
}

// Trees of one shape behave alike, so few signals need telling apart here.
TEST(CodeTree, AnySetOfPathsMayFailTogetherExactlyWhenTheirSidesMeet) {
  for (int signals = 1; signals <= 6; ++signals) {
    for (const CodeTree& tree : all_code_trees(std::vector(signals, 0))) {
      const std::vector<CodePath> paths = paths_of(tree);
      for (unsigned chosen = 0; chosen < 1U << paths.size(); ++chosen) {
        std::vector<CodePath> lost;
        SubgroupSet common = ~SubgroupSet{0};
        for (std::size_t i = 0; i < paths.size(); ++i) {
          if ((chosen >> i & 1U) == 0) continue;
          lost.push_back(paths[i]);
          common &= tree.side(paths[i].first, paths[i].second);
        }
        ASSERT_EQ(common != 0, test::decodable(code_of(tree), lost));
      }
    }
  }
}

}  // namespace
}  // namespace hitless
