// The failures that a plan can be asked to survive, and the traffic that no plan can save from them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

// Spans that fail together. A node fails as all of its spans.
struct Failure {
  enum class Kind : std::uint8_t { kSpan, kRisk, kNode, kPair };

  Kind kind = Kind::kSpan;
  int number = 0;             // Of the risk or the node.
  std::vector<SpanId> spans;  // In increasing order.
  std::vector<NodeId> nodes;  // Those that fail themselves, in increasing order.
  bool operator==(const Failure&) const = default;
};

// The risks and then the nodes, if `protect` has them. Spans and pairs are too many to list. Throws
// InputError if pairs are asked of more than kMaxSpansForPairs spans.
[[nodiscard]] HITLESS_API std::vector<Failure> list_failures(const Network& network, Protection protect);

// Such as `span 3`, `spans 3 and 9`, `risk "duct 7"` or `node "Paris"`.
[[nodiscard]] HITLESS_API std::string describe(const Network& network, const Failure& failure);

// A failure exposes a demand if it leaves the demand's ends unconnected. A demand whose own source or
// destination has failed is not counted, nor is one that never had a route.
struct Exposure {
  struct OfFailure {
    Failure failure;
    Units units = 0;
  };
  struct OfDemand {
    Demand demand;
    std::int64_t failures = 0;
    std::size_t first = 0;  // The first of them, in Exposure::failures.
  };

  // Those that expose some traffic: bridges, risks, nodes, and pairs in which neither span is a bridge.
  std::vector<OfFailure> failures;
  std::vector<OfDemand> demands;  // One for each exposed pair of nodes.
  Units units = 0;                // Of those demands.
};

// Throws InputError.
[[nodiscard]] HITLESS_API Exposure exposure_of(const Network& network, Protection protect = {});

// What a risk loses that a better plan would save: units whose ends stay connected. Where the plan leaves
// open which units are hit, as with free slots or with demands that share a leg, it is the most that can be.
struct RiskLoss {
  int risk = 0;  // In Network::risks.
  Units units = 0;
  bool operator==(const RiskLoss&) const = default;
};

// The risks that lose some, worst first. A plan that claims its risks, or has none, is taken at its word.
// Throws InputError if any other is not valid.
[[nodiscard]] HITLESS_API std::vector<RiskLoss> units_at_risk(const Plan& plan);

// The faults that verify() finds; or if there are none, those under these failures too. Throws InputError.
[[nodiscard]] HITLESS_API std::vector<std::string> verify_against(const Plan& plan, Protection protect);

}  // namespace hitless
