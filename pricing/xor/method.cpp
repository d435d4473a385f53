#include "pricing/xor/method.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/work.h"
#include "pricing/xor/diagram/diagram_pricer.h"

namespace hitless::pricing {
namespace {

// The search can take several times its estimate, and the diagram seldom does.
constexpr double kSearchRisk = 1.5;
// Finding an edge order gets the work of the proof divided by this. A narrow beam's order is often several
// times too large, so beside any but a short proof a wider beam gets at least a few times its effort.
constexpr Work kProofToOrderingRatio = 32;
constexpr Work kWorthWidening = 10;
constexpr Work kLeastWidening = 3;
// A shorter search ends before an order could be found.
constexpr Work kWorthChoosing = kMillisecond / 2;
constexpr double kOrderingGain = 10;  // The most that a wide beam is likely to gain over a narrow one.
constexpr Work kMaxFirstEffort =
    kMillisecond / 2;  // For a narrow beam, which shows whether a wide one is worth it.

}  // namespace

MethodChoice::MethodChoice(const DestinationGraph& graph, const XorScope& scope, Method wanted,
                           std::size_t max_memory, Budget& budget)
    : graph_(graph), scope_(scope), search_(estimate_search(graph, scope)), work_(search_.work) {
  if (shares_spans(scope.scheme)) return;
  if (wanted == Method::kSearch && work_ < kUnlimited) return;
  if (wanted == Method::kAuto && work_ < kWorthChoosing) return;
  const double to_beat = wanted == Method::kDiagram
                             ? kInfinity
                             : kSearchRisk * static_cast<double>(work_) / work::kForecastProofState;
  const double max_states = std::min(to_beat, static_cast<double>(max_memory) / kBytesPerState);
  const Work first_effort = std::min(2 * work_ / kProofToOrderingRatio, kMaxFirstEffort);
  EdgeOrder order = find_edge_order(graph, scope.scheme, kOrderingGain * max_states, first_effort, budget);
  if (order.edges.empty()) return;
  const auto proof = static_cast<Work>(work::kForecastProofState * std::min(order.states, max_states));
  if (proof > kWorthWidening * first_effort) {
    const Work effort = std::max(kLeastWidening * first_effort, proof / kProofToOrderingRatio);
    EdgeOrder better = find_edge_order(graph, scope.scheme, kOrderingGain * max_states, effort, budget);
    if (better.states < order.states) order = std::move(better);
  }
  if (order.states > max_states || !fits_diagram(graph, scope, order.edges)) return;
  order_ = std::move(order);
  work_ = static_cast<Work>(work::kForecastProofState * order_.states);
}

std::size_t MethodChoice::memory() const {
  return method() == Method::kDiagram ? kBytesPerState * static_cast<std::size_t>(order_.states)
                                      : search_.memory;
}

std::unique_ptr<ExactXorPricer> MethodChoice::make_pricer(std::size_t memory, Budget& budget) const {
  if (method() == Method::kDiagram) {
    if (std::optional<Diagram> diagram = compile_diagram(graph_, scope_, order_.edges, memory, budget)) {
      const std::size_t spare = memory - diagram->bytes();
      return make_diagram_pricer(graph_, std::move(*diagram), spare / 2);
    }
    if (budget.exhausted()) return nullptr;
  }
  return search_.work < kUnlimited ? make_search(graph_, scope_, memory) : nullptr;
}

}  // namespace hitless::pricing
