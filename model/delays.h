// How long signals take, and how long the ends of a cpp group wait. An end sends on the tree once its own
// route has delivered, and a sum waits for its slowest input, whether or not that arrives. So an end waits
// for the slowest of: a connection's route, and then the tree from either of that connection's ends.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

[[nodiscard]] double length_of(const Network& network, std::span<const SpanId> spans);

// For each signal of a well-formed group, its slowest route through the streams.
[[nodiscard]] std::vector<double> slowest_lengths(const Group& group,
                                                  const std::function<double(const Stream&)>& length);
[[nodiscard]] std::vector<double> slowest_lengths(const Network& network, const Group& group);

// By default a delay is a length.
struct Pace {
  double per_length = 1;
  double per_sum = 0;  // Of two inputs or more.
};

// End 2i is where connection i starts, and end 2i + 1 is where it stops.
struct TreeDelays {
  struct Sum {
    NodeId node{};
    std::optional<SpanId> span;  // The branch that it leaves on, unless it stays at its node.
    std::vector<int> inputs;     // Earlier sums.
    double starts = 0;           // Its inputs are held until then.
    double arrives = 0;
  };
  struct End {
    NodeId node{};
    double route = 0;
    int heard = 0;     // The sum that brings it all the other ends'.
    double waits = 0;  // For that sum.
  };

  // The group must be well formed.
  TreeDelays(const Network& network, const TreeGroup& group, Pace pace = {});

  std::vector<End> ends;
  // First what each end puts on the tree, then each direction of each branch, and last what each end hears.
  std::vector<Sum> sums;
};

}  // namespace hitless
