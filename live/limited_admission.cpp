#include "live/limited_admission.h"

#include <algorithm>
#include <utility>

#include "live/tree_designs.h"

namespace hitless::live {
namespace {

// Bounds the time of a move. Those with the least bounds go first.
constexpr std::size_t kDesignsToGraftOn = 24;

// The choice of one move, for some or all of the leg's units.
class LimitedChoice {
 public:
  LimitedChoice(const Limiter& limiter, InstalledGroups& installed, const Demand& leg)
      : limiter_(limiter),
        installed_(installed),
        catalogue_(installed.catalogue()),
        leg_(leg),
        source_(installed.graph().vertex(leg.source)) {}

  Move make() {
    const Limiter::Build build = [&](const Routes& routes) -> std::optional<Design> {
      Group group = group_along(leg_.source, routes);
      if (!catalogue_.is_valid(group)) return std::nullopt;
      return one_way_design(catalogue_.network(), leg_.destination, std::move(group));
    };
    const KnownDesign& usual = catalogue_.pair(source_);
    for (const Transition& transition : catalogue_.entries(source_)) weigh(transition);
    if (const std::optional<Design> pair = limiter_.open(leg_, /*two_way=*/false, build))
      weigh({Step::Kind::kOpen, nullptr, &catalogue_.add(pair->group), 0, {-1}});
    route_grafts();
    if (best_.copies == 0) limiter_.refuse(leg_, /*two_way=*/false, build, *usual.design);
    return std::move(best_);
  }

 private:
  // Look-ahead gains are in units times price, so they count only where that is what is paid.
  [[nodiscard]] double gain(const KnownDesign* known, Units more) const {
    return limiter_.ledger.rounds_up() ? 0 : installed_.expected_gain(known, more);
  }

  void weigh(const Transition& transition) {
    const KnownDesign* from = transition.from;
    if (from != nullptr && from->count == 0) return;
    const Design& after = *transition.to->design;
    const std::vector<Link> added =
        from != nullptr ? links_beyond(after.links, from->design->links) : after.links;
    const Units copies =
        limiter_.ledger.room(added, from != nullptr ? std::min(leg_.units, from->count) : leg_.units);
    if (copies == 0) return;
    const double score =
        limiter_.ledger.charge(added, copies) + gain(from, 1 - copies) - gain(transition.to, copies);
    if (score >= score_ || !limiter_.delays.allows(after)) return;
    best_ = {transition, copies};
    score_ = score;
  }

  void route_grafts() {
    std::vector<KnownDesign*> bases;
    for (KnownDesign* known : installed_.running()) {
      catalogue_.prepare_grafts(*known);
      if (known->routed && known->graft_bounds[source_] < pricing::kInfinity) bases.push_back(known);
    }
    std::ranges::stable_sort(bases, {},
                             [&](const KnownDesign* known) { return known->graft_bounds[source_]; });
    bases.resize(std::min(bases.size(), kDesignsToGraftOn));
    const pricing::DestinationGraph& graph = installed_.graph();
    pricing::ArcValues charges(2 * graph.edge_count());
    for (const pricing::Arc arc : graph.arcs())
      charges[arc] = limiter_.charge(graph.link(arc), leg_.units, /*two_way=*/false);
    for (KnownDesign* base : bases) {
      const double cutoff = score_ - gain(base, 0);
      if (!limiter_.ledger.rounds_up() && base->graft_bounds[source_] >= cutoff) continue;
      if (const std::optional<Transition> graft = catalogue_.route_graft(*base, source_, cutoff, &charges))
        weigh(*graft);
    }
  }

  const Limiter& limiter_;
  InstalledGroups& installed_;
  DesignCatalogue& catalogue_;
  Demand leg_;
  pricing::Vertex source_;
  Move best_;
  double score_ = pricing::kInfinity;
};

}  // namespace

void admit_within(const Limiter& limiter, InstalledGroups& installed, const Demand& leg) {
  for (Units left = leg.units - installed.fill_slots(installed.graph().vertex(leg.source), leg.units);
       left > 0;) {
    Move move = LimitedChoice(limiter, installed, {leg.source, leg.destination, portion_of(left)}).make();
    left -= move.copies;
    installed.make(std::move(move));
  }
}

}  // namespace hitless::live
