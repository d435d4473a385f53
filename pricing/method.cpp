#include "pricing/method.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "pricing/diagram/diagram_pricer.h"

namespace hitless::pricing {
namespace {

constexpr double kProofWorkPerState = 130;  // To compile it, and price it a few times.
// The search can take several times its estimate, and the diagram seldom does.
constexpr double kSearchRisk = 2.5;
constexpr Work kOrderingShare = 25;  // One part in this many of the work at stake goes to finding an order.
// A shorter search ends before an order could be found.
constexpr Work kWorthChoosing = kMillisecond / 2;
constexpr double kOrderingGain = 10;  // The most that a wide beam is likely to gain over a narrow one.
constexpr Work kLongestGlance =
    kMillisecond / 2;  // A narrow beam first shows whether a wide one is worth it.

}  // namespace

MethodChoice::MethodChoice(const Basin& basin, const Scope& scope, Method wanted, std::size_t most_memory,
                           Budget& budget)
    : basin_(basin), scope_(scope), search_(estimate_search(basin, scope)), work_(search_.work) {
  if (scope.scheme == Scheme::kCdc) return;
  if (wanted == Method::kSearch && work_ < kUnlimited) return;
  if (wanted == Method::kAuto && work_ < kWorthChoosing) return;
  const double to_beat =
      wanted == Method::kDiagram ? kInfinity : kSearchRisk * static_cast<double>(work_) / kProofWorkPerState;
  const double most_states = std::min(to_beat, static_cast<double>(most_memory) / kBytesPerState);
  const Work glance = std::min(work_ / kOrderingShare, kLongestGlance);
  EdgeOrder order = find_edge_order(basin, scope.scheme, kOrderingGain * most_states, glance, budget);
  if (order.edges.empty()) return;
  const Work effort =
      static_cast<Work>(kProofWorkPerState * std::min(order.states, most_states)) / kOrderingShare;
  if (effort > 2 * glance) {
    EdgeOrder better = find_edge_order(basin, scope.scheme, kOrderingGain * most_states, effort, budget);
    if (better.states < order.states) order = std::move(better);
  }
  if (order.states > most_states || !fits_diagram(basin, scope, order.edges)) return;
  order_ = std::move(order);
  work_ = static_cast<Work>(kProofWorkPerState * order_.states);
}

std::size_t MethodChoice::memory() const {
  return method() == Method::kDiagram ? kBytesPerState * static_cast<std::size_t>(order_.states)
                                      : search_.memory;
}

std::unique_ptr<ExactPricer> MethodChoice::make_pricer(std::size_t memory, Budget& budget) const {
  if (method() == Method::kDiagram) {
    if (std::optional<Diagram> diagram = compile_diagram(basin_, scope_, order_.edges, memory, budget)) {
      const std::size_t spare = memory - diagram->bytes();
      return make_diagram_pricer(basin_, std::move(*diagram), spare / 2);
    }
    if (budget.exhausted()) return nullptr;
  }
  return search_.work < kUnlimited ? make_search(basin_, scope_, memory) : nullptr;
}

}  // namespace hitless::pricing
