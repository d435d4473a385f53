#include "live/installed_trees.h"

#include <algorithm>
#include <iterator>
#include <set>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "model/legs.h"
#include "model/plan.h"

namespace hitless::live {
namespace {

// A plan's designs, with its traffic in the first copies that can carry it.
std::vector<std::pair<Design, Units>> seated_designs(const Plan& plan) {
  std::map<std::pair<NodeId, NodeId>, Units> waiting;
  for (const Demand& leg : split_at_bridges(plan.network).demands)
    waiting[{leg.source, leg.destination}] = leg.units;
  std::vector<std::pair<Design, Units>> seated;
  const auto seat = [&](const Design& design, Units count) {
    std::vector<Units> taken(design.group.sources.size());
    for (int signal = 0; signal < signal_count(design); ++signal) {
      Units& left = waiting[{design.group.sources[signal], signal_end(design, signal)}];
      left -= taken[signal] = std::min(left, count);
    }
    std::set<Units> ends(taken.begin(), taken.end());
    ends.insert(count);
    ends.erase(0);
    Units first = 0;
    for (const Units end : ends) {
      Design& own = seated.emplace_back(design, end - std::exchange(first, end)).first;
      for (int signal = 0; signal < signal_count(design); ++signal) {
        if (taken[signal] < end) own.idle.push_back(signal);
      }
    }
  };
  for (const TreeGroup& group : tree_groups(plan)) seat(tree_design(plan.network, group), group.count);
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) seat(one_way_design(plan.network, part.node, group), group.count);
  }
  return seated;
}

// -1 if there is none.
int unused_signal(const Design& design, const Demand* leg) {
  for (const int signal : design.idle) {
    if (rides_alone(design, signal) && (leg == nullptr || serves_leg(design, signal, *leg) ||
                                        serves_leg(design, signal, {leg->destination, leg->source})))
      return signal;
  }
  return -1;
}

}  // namespace

Copies* InstalledTrees::make(Copies* from, TreeEdit edit, Units copies) {
  const Design none;
  const std::vector<Link>& before = (from != nullptr ? *from->design : none).links;
  Step step{edit.kind, copies,      from != nullptr ? from->design : nullptr,
            nullptr,   edit.signal, std::move(edit.origins)};
  std::ranges::set_difference(edit.after.links, before, std::back_inserter(step.added));
  std::ranges::set_difference(before, edit.after.links, std::back_inserter(step.freed));
  Copies* to = nullptr;
  if (edit.kind != Step::Kind::kClose) {
    to = &designs_[{shape_key(edit.after), edit.after.idle}];
    if (!to->design) {
      edit.after.id = DesignId{++last_id_};
      to->design = std::make_shared<const Design>(std::move(edit.after));
    }
    step.after = to->design;
    old_counts_.emplace_back(to, to->count);
    to->count += copies;
  }
  if (from != nullptr) {
    old_counts_.emplace_back(from, from->count);
    from->count -= copies;
  }
  report(steps_.emplace_back(std::move(step)), copies);
  return to;
}

void InstalledTrees::report(const Step& step, Units copies) noexcept {
  if (limiter_ == nullptr) return;
  limiter_->ledger.add(step.added, copies);
  limiter_->ledger.add(step.freed, -copies);
}

std::vector<std::pair<Copies*, int>> InstalledTrees::seats_for(const Demand& leg, bool free) {
  std::vector<std::pair<Copies*, int>> seats;
  for (auto& [key, copies] : designs_) {
    for (int signal = 0; copies.count > 0 && signal < signal_count(*copies.design); ++signal) {
      if (serves_leg(*copies.design, signal, leg) && is_free_slot(*copies.design, signal) == free)
        seats.emplace_back(&copies, signal);
    }
  }
  return seats;
}

Units InstalledTrees::fill(const Demand& leg) {
  Units left = leg.units;
  while (left > 0) {
    const std::vector<std::pair<Copies*, int>> slots = seats_for(leg, /*free=*/true);
    if (slots.empty()) break;
    // Beside a unit the other way if it can, so that a connection that carries nothing can still go.
    const auto [from, signal] = std::ranges::min(
        slots, {}, [](const auto& slot) { return rides_alone(*slot.first->design, slot.second); });
    const Units copies = std::min(left, from->count);
    make(from, toggling_of(*from->design, signal), copies);
    left -= copies;
  }
  return left;
}

InstalledTrees::Offer InstalledTrees::cheapest_graft(const Demand& leg, double cutoff) {
  std::vector<std::pair<double, Copies*>> hopeful;
  for (auto& [key, copies] : designs_) {
    if (copies.count == 0) continue;
    if (const double bound = router_.graft_bound(*copies.design, leg); bound < cutoff)
      hopeful.emplace_back(bound, &copies);
  }
  std::ranges::stable_sort(hopeful, {}, [](const auto& entry) { return entry.first; });
  Offer best;
  for (const auto& [bound, from] : hopeful) {
    if (bound >= cutoff) break;
    if (std::optional<TreeEdit> edit = router_.graft(*from->design, leg, cutoff)) {
      cutoff = router_.added_by(from->design.get(), edit->after, leg.units);
      best = {from, std::move(*edit)};
    }
  }
  return best;
}

// Few enough that the rest of the units can be grafted on to them.
Units InstalledTrees::copies_to_open(const TreeEdit& opening, const Demand& leg) {
  Units size = 1;
  const double cutoff = opening.after.cost;
  for (Design design = opening.after; size < leg.units && router_.graft_bound(design, leg) < cutoff; ++size) {
    std::optional<TreeEdit> edit = router_.graft(design, leg, cutoff);
    if (!edit) break;
    design = std::move(edit->after);
  }
  return (leg.units + size - 1) / size;
}

// The room changes with every move, so each is routed anew.
void InstalledTrees::admit_within(Demand leg) {
  while (leg.units > 0) {
    std::optional<TreeEdit> opening = router_.open_within(leg);
    Offer offer = cheapest_graft(
        leg, opening ? router_.added_by(nullptr, opening->after, leg.units) : pricing::kInfinity);
    Units copies = 0;
    if (offer.from != nullptr) {
      copies = limiter_->ledger.room(links_beyond(offer.edit.after.links, offer.from->design->links),
                                     std::min(leg.units, offer.from->count));
    } else if (opening) {
      copies = limiter_->ledger.room(opening->after.links, copies_to_open(*opening, leg));
      offer.edit = std::move(*opening);
    }
    if (copies == 0) router_.refuse(leg);
    make(offer.from, std::move(offer.edit), copies);
    leg.units -= copies;
  }
}

void InstalledTrees::admit(Demand leg, const Interruption& interruption) {
  leg.units = fill(leg);
  if (leg.units == 0) return;
  if (limiter_ != nullptr) return admit_within(leg);
  const TreeEdit opening = router_.open(leg);
  while (leg.units > 0) {
    if (interruption.happened()) {
      make(nullptr, opening, leg.units);
      return;
    }
    Offer offer = cheapest_graft(leg, opening.after.cost);
    const bool opens = offer.from == nullptr;
    const Units copies = opens ? copies_to_open(opening, leg) : std::min(leg.units, offer.from->count);
    if (opens) offer.edit = opening;
    make(offer.from, std::move(offer.edit), copies);
    leg.units -= copies;
  }
}

TreeEdit InstalledTrees::exit_of(const Design& design, int signal) const {
  return rides_alone(design, signal) ? pruning_of(network_, design, signal) : toggling_of(design, signal);
}

void InstalledTrees::release(Demand leg) {
  std::optional<RosterDraft> draft;
  if (oversight_.roster != nullptr) draft.emplace(*oversight_.roster, oversight_.leaving);
  for (std::size_t followed = 0; leg.units > 0;) {
    for (; draft && followed < steps_.size(); ++followed) {
      const Step& step = steps_[followed];
      draft->follow(step.before, step.after, step.origins, step.copies);
    }
    Offer best;
    Units copies = 0;
    double most = -pricing::kInfinity;
    for (const auto& [from, signal] : seats_for(leg, /*free=*/false)) {
      const Units releasable = draft ? draft->releasable(*from->design, signal) : from->count;
      if (releasable == 0) continue;
      // A connection that can go comes first, even if it has no length.
      const bool goes = rides_alone(*from->design, signal);
      if (!goes && best.from != nullptr) continue;
      TreeEdit edit = exit_of(*from->design, signal);
      if (const double freed = goes ? from->design->cost - edit.after.cost : -1; freed > most) {
        most = freed;
        copies = std::min(leg.units, releasable);
        best = {from, std::move(edit)};
      }
    }
    if (best.from == nullptr) throw InternalError("a unit has no seat");
    make(best.from, std::move(best.edit), copies);
    leg.units -= copies;
  }
}

void InstalledTrees::release(const Demand& leg, Seat seat) {
  for (const auto& [from, signal] : seats_for(leg, /*free=*/false)) {
    if (from->design->id != seat.design || signal != seat.signal || from->count < leg.units) continue;
    make(from, exit_of(*from->design, signal), leg.units);
    return;
  }
  throw InputError(fmt::format(R"(signal {} of design {} does not carry {} units from "{}" to "{}")",
                               seat.signal, static_cast<std::int64_t>(seat.design), leg.units,
                               network_.name_of(leg.source), network_.name_of(leg.destination)));
}

void InstalledTrees::drop_unused(const Demand* leg) {
  for (auto& [key, copies] : designs_) {
    for (Copies* from = &copies; from != nullptr && from->count > 0;) {
      const int signal = unused_signal(*from->design, leg);
      if (signal < 0) break;
      from = make(from, pruning_of(network_, *from->design, signal), from->count);
    }
  }
}

void InstalledTrees::reseat(Copies* from, const Design& wanted, Units copies) {
  for (int signal = 0; signal < signal_count(wanted); ++signal) {
    if (is_free_slot(*from->design, signal) != is_free_slot(wanted, signal))
      from = make(from, toggling_of(*from->design, signal), copies);
  }
}

void InstalledTrees::install(const Plan& plan) {
  std::vector<std::pair<Design, Units>> wanted = seated_designs(plan);
  std::map<Key, Copies> spare = designs_;
  for (auto& [design, count] : wanted) {
    const auto same = spare.find({shape_key(design), design.idle});
    if (same == spare.end()) continue;
    const Units kept = std::min(count, same->second.count);
    count -= kept;
    same->second.count -= kept;
  }
  for (auto& [design, count] : wanted) {
    const std::vector<int> shape = shape_key(design);
    for (auto like = spare.lower_bound({shape, {}}); like != spare.end() && like->first.first == shape;
         ++like) {
      const Units kept = std::min(count, like->second.count);
      if (kept > 0) reseat(&designs_.at(like->first), design, kept);
      count -= kept;
      like->second.count -= kept;
    }
    if (count > 0) make(nullptr, opening_of(design), count);
  }
  for (const auto& [key, copies] : spare) {
    if (copies.count > 0) make(&designs_.at(key), {Step::Kind::kClose}, copies.count);
  }
}

void InstalledTrees::open(std::span<const Copies> seated) {
  for (const auto& [design, count] : seated) make(nullptr, opening_of(*design), count);
}

double InstalledTrees::cost() const {
  double cost = 0;
  for (const auto& [key, copies] : designs_) cost += static_cast<double>(copies.count) * copies.design->cost;
  return cost;
}

std::vector<Copies> InstalledTrees::running() const {
  std::vector<Copies> all;
  for (const auto& [key, copies] : designs_) {
    if (copies.count > 0) all.push_back(copies);
  }
  return all;
}

std::vector<Step> InstalledTrees::commit() noexcept {
  old_counts_.clear();
  std::erase_if(designs_, [](const auto& entry) { return entry.second.count == 0; });
  committed_id_ = last_id_;
  return std::exchange(steps_, {});
}

void InstalledTrees::undo() noexcept {
  for (auto old = old_counts_.rbegin(); old != old_counts_.rend(); ++old) old->first->count = old->second;
  for (const Step& step : steps_) report(step, -step.copies);
  last_id_ = committed_id_;
  commit();
}

}  // namespace hitless::live
