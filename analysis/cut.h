// The links that are down in one trial of a simulation.
#pragma once

#include <algorithm>
#include <span>

#include "hitless/network.h"

namespace hitless::analysis {

struct Cut {
  std::span<const SpanId> spans;  // Both ways.
  std::span<const Link> links;
  bool excuses_exposed = false;  // Whether frames with no way left are exposed, instead of lost.

  [[nodiscard]] bool takes(Link link) const {
    return std::ranges::find(spans, link.span) != spans.end() ||
           std::ranges::find(links, link) != links.end();
  }
  // Whether it leaves no way in that direction, and that is an excuse.
  [[nodiscard]] bool exposes(const Network& network, NodeId source, NodeId destination) const;
};

}  // namespace hitless::analysis
