// What the master asks, and what an exact method answers.
//
// At duals y >= 0 a group earns the sum of y over its signals' sources, and its reduced cost is its cost less
// that. The master's LP is optimal when no group's reduced cost is negative.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "hitless/plan.h"
#include "model/budget.h"
#include "pricing/column.h"

namespace hitless::pricing {

// A group must earn this share more than it costs to count as improving. So a proof shows that
// y / (1 + kTolerance) is dual feasible, and the LP value is right to that share.
inline constexpr double kTolerance = 1e-9;
// Costs this near, as a share, are the same cost summed in another order.
inline constexpr double kSameCost = 1e-12;

// Which groups are allowed.
struct Scope {
  Scheme scheme = Scheme::kSdc;
  int most_signals = 0;
  PerVertex<int> most_from;  // 0 for a vertex that is no source.

  [[nodiscard]] bool has_room(const Sources& sources, Vertex added) const {
    return std::ssize(sources) < most_signals &&
           std::count(sources.begin(), sources.end(), added) < most_from[added];
  }
  [[nodiscard]] bool allows(const Sources& sources) const {
    return std::ssize(sources) <= most_signals && std::all_of(sources.begin(), sources.end(), [&](Vertex v) {
             return std::count(sources.begin(), sources.end(), v) <= most_from[v];
           });
  }
};

struct Query {
  Scope scope;  // Within the one that the pricer was made for.
  PerVertex<double> duals;

  [[nodiscard]] double earnings(const Sources& sources) const {
    double sum = 0;
    for (const Vertex source : sources) sum += duals[source];
    return sum;
  }
  [[nodiscard]] double reduced_cost(const Column& column) const {
    return column.cost - earnings(column.sources);
  }
  [[nodiscard]] bool improves(const Column& column) const {
    return column.cost < earnings(column.sources) * (1 - kTolerance);
  }
};

struct Listing {
  double threshold = 0;
  std::size_t most = 0;  // With more groups than this it gives up, out of memory.
  // The cost of the caller's cheapest group for a multiset, or infinity. Any thread may call it.
  std::function<double(const Sources&)> known_cost;
};

enum class Outcome {
  kComplete,    // Proved: see each question for what.
  kIncomplete,  // Stopped by the budget, or by having found enough.
  kOutOfMemory  // The method cannot answer this within its memory.
};

struct Answer {
  Outcome outcome = Outcome::kIncomplete;
  std::vector<Column> columns;
};

class ExactPricer {
 public:
  ExactPricer() = default;
  ExactPricer(const ExactPricer&) = delete;
  ExactPricer& operator=(const ExactPricer&) = delete;
  virtual ~ExactPricer() = default;

  // Some improving groups. kComplete comes with none, and proves that there are none.
  virtual Answer price(const Query& query, Budget& budget) = 0;

  // For each multiset that has a group with a reduced cost below the threshold, its cheapest group, unless
  // the caller has one as cheap. kComplete proves that none is missing.
  virtual Answer enumerate(const Query& query, const Listing& listing, Budget& budget) = 0;
};

}  // namespace hitless::pricing
