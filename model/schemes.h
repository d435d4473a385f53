// The table of schemes: all that the rest of the tree needs to know of one. Code asks a scheme's row, and
// never compares with a particular scheme.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "hitless/plan.h"

namespace hitless {

// What a plan is made of. Each layout has its verifier, its part of the plan file, and its analysis.
enum class Layout : std::uint8_t {
  kGroups,  // Coding groups, for each destination.
  kCycles,  // Working routes, and cycles of spare capacity that all destinations share.
  kTrees,   // Two-way connections, in groups that each share an XOR tree.
  kBackups  // Working routes, each with a backup on shared spare capacity.
};

// Which of engine/schemes finds its plans.
enum class SolverKind : std::uint8_t { kXor, kLinear, kCycles, kTrees, kBackups };

// What a group may do, beyond what 1+1 does.
struct GroupRules {
  bool codes = false;          // Hold more than one signal.
  bool nonsystematic = false;  // Leave a signal with no uncoded path.
  bool shares_spans = false;   // Put several streams on one span, and copy streams.
  bool linear = false;         // Weigh its inputs, and give a signal any number of paths.
};

// When a comparison works on a scheme: quickest first, each with up to a share of the time that is left.
struct ComparisonTurn {
  int order = 0;  // 0 for 1+1, which needs no search.
  double time_share = 0;
};

struct SchemeInfo {
  Scheme scheme{};
  std::string_view name;   // In files, and on the command line.
  std::string_view title;  // In prose.
  Layout layout = Layout::kGroups;
  SolverKind solver = SolverKind::kXor;
  GroupRules rules;
  std::optional<Scheme> includes;  // The largest scheme whose plans are all plans of this one too.
  bool needs_signalling = false;   // Whether nodes must exchange messages to recover.
  bool spans_only = false;         // Whether it cannot protect against other failures.
  std::string_view why_no_pairs;   // If it can protect against risks and nodes, but not against pairs.
  std::string_view why_no_limits;  // If it cannot take Limits.
  bool has_two_step = false;       // Whether Approach::kTwoStep applies,
  bool has_single_block = false;   // and Approach::kSingleBlock.
  // Whether it allows larger groups than its proofs cover, which stop at a destination's degree less one.
  bool has_capped_proofs = false;
  std::string_view proof_scope;  // What its bounds assume, if anything, as a sentence.
  ComparisonTurn turn;
  int plan_version = 1;  // The first that can hold it.
};

// In the order that a comparison shows them. A scheme comes after those that it includes.
[[nodiscard]] std::span<const SchemeInfo> all_schemes();
// Throws InputError if the value is no scheme.
[[nodiscard]] const SchemeInfo& info_of(Scheme scheme);
// Whether every plan of the second is also a plan of the first.
[[nodiscard]] bool includes(Scheme larger, Scheme smaller);

[[nodiscard]] bool can_protect(const SchemeInfo& info, Protection protect);

// Whether its plans have a SharedPlan.
[[nodiscard]] inline bool is_shared(Layout layout) {
  return layout == Layout::kTrees || layout == Layout::kBackups;
}
[[nodiscard]] inline Layout layout_of(const Plan& plan) { return info_of(plan.scheme).layout; }
[[nodiscard]] inline bool is_systematic(Scheme scheme) { return !info_of(scheme).rules.nonsystematic; }
[[nodiscard]] inline bool shares_spans(Scheme scheme) { return info_of(scheme).rules.shares_spans; }

}  // namespace hitless
