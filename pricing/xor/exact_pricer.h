// The questions of pricing/pricer.h in the terms of the XOR codes, and what their two exact methods answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "model/schemes.h"
#include "pricing/pricer.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

// Which groups are allowed.
struct XorScope {
  Scheme scheme = Scheme::kSdc;
  int max_signals = 0;
  PerVertex<int> max_from;  // 0 for a vertex that is no source.

  [[nodiscard]] bool has_room(const Sources& sources, Vertex added) const {
    return std::ssize(sources) < max_signals &&
           std::count(sources.begin(), sources.end(), added) < max_from[added];
  }
  [[nodiscard]] bool allows(const Sources& sources) const {
    return std::ssize(sources) <= max_signals && std::all_of(sources.begin(), sources.end(), [&](Vertex v) {
             return std::count(sources.begin(), sources.end(), v) <= max_from[v];
           });
  }
};

struct XorQuery {
  XorScope scope;  // Within the one that the pricer was made for.
  PerVertex<double> duals;
  const ArcValues* link_prices = nullptr;  // Only for a diagram that orients the parity.

  [[nodiscard]] double earnings(const Sources& sources) const {
    double sum = 0;
    for (const Vertex source : sources) sum += duals[source];
    return sum;
  }
  [[nodiscard]] double reduced_cost(const XorGroup& group) const {
    return group.cost - earnings(group.sources);
  }
  [[nodiscard]] bool improves(const Sources& sources, double cost) const {
    return cost < earnings(sources) * (1 - kTolerance);
  }
  [[nodiscard]] bool improves(const XorGroup& group) const { return improves(group.sources, group.cost); }
};

struct XorListing {
  double threshold = 0;
  std::size_t max_groups = 0;  // With more groups than this it gives up, out of memory.
  // The cost of the caller's cheapest group for a multiset, or infinity. Any thread may call it.
  std::function<double(const Sources&)> known_cost;
};

struct XorAnswer {
  Outcome outcome = Outcome::kIncomplete;
  std::vector<XorGroup> groups;
};

class ExactXorPricer {
 public:
  ExactXorPricer() = default;
  ExactXorPricer(const ExactXorPricer&) = delete;
  ExactXorPricer& operator=(const ExactXorPricer&) = delete;
  virtual ~ExactXorPricer() = default;

  // Some improving groups. kComplete comes with none, and proves that there are none.
  virtual XorAnswer price(const XorQuery& query, Budget& budget) = 0;

  // For each multiset that has a group with a reduced cost below the threshold, its cheapest group, unless
  // the caller has one as cheap. kComplete proves that none is missing.
  virtual XorAnswer enumerate(const XorQuery& query, const XorListing& listing, Budget& budget) = 0;
};

}  // namespace hitless::pricing
