#include "live/transaction.h"

#include <array>
#include <span>

#include "model/loads.h"

namespace hitless::live {
namespace {

std::vector<Link> difference(const KnownDesign* known, const KnownDesign* less) {
  if (known == nullptr) return {};
  if (less == nullptr) return known->design->links;
  return links_beyond(known->design->links, less->design->links);
}

void describe(std::span<const Move> moves, Change& change) {
  const auto design = [](const KnownDesign* known) { return known != nullptr ? known->design : nullptr; };
  const Transition* last = nullptr;
  for (const auto& [transition, copies] : moves) {
    if (last == nullptr || last->from != transition.from || last->to != transition.to ||
        last->signal != transition.signal) {
      change.steps.push_back({transition.kind, 0, design(transition.from), design(transition.to),
                              transition.signal, transition.origins,
                              difference(transition.to, transition.from),
                              difference(transition.from, transition.to)});
    }
    change.steps.back().copies += copies;
    last = &transition;
  }
  change.cost += cost_of(moves);
}

}  // namespace

Transaction::~Transaction() {
  undo_moves();
  if (ledger_ == nullptr) return;
  for (const auto& [link, units] : bridge_changes_) ledger_->add(std::array{link}, -units);
}

void Transaction::undo_moves() noexcept {
  for (LiveDestination* live_destination : destinations_) {
    live_destination->installed.undo_to(0);
    live_destination->installed.commit();
  }
}

// Each makes its entry now, so that committing needs no memory.
void Transaction::change(const Demand& demand) {
  matrix_.add({demand.source, demand.destination, 0});
  demands_.push_back(demand);
}

void Transaction::change(const BridgeLoad& load) {
  bridges_.try_emplace({load.span, load.from}, 0);
  bridge_changes_[{load.span, load.from}] += load.units;
  if (ledger_ != nullptr) ledger_->add(std::array{Link{load.span, load.from}}, load.units);
}

Change Transaction::commit(const Interruption& interruption, std::vector<Step>* steps) {
  Change result;
  for (const LiveDestination* live_destination : destinations_)
    describe(live_destination->installed.journal(), result);
  for (const auto& [link, units] : bridge_changes_) {
    if (units != 0) result.bridges.push_back({link.span, link.from, units});
  }
  result.cost += bridge_cost(network_, result.bridges);
  if (ledger_ != nullptr) result.cost = ledger_->paid() - paid_;
  if (oversight_.before_commit) oversight_.before_commit(steps != nullptr ? *steps : result.steps);

  for (const Demand& demand : demands_) matrix_.add(demand);
  for (const auto& [link, units] : bridge_changes_) bridges_[link] += units;
  for (LiveDestination* live_destination : destinations_) {
    live_destination->installed.commit();
    live_destination->installed.tidy(interruption);
    live_destination->proof.reset();
    live_destination->settled = false;
  }
  destinations_.clear();
  bridge_changes_.clear();
  return result;
}

}  // namespace hitless::live
