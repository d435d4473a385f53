#include "live/roster.h"

#include <algorithm>
#include <iterator>

#include "hitless/errors.h"
#include "live/tree_designs.h"

namespace hitless::live {
namespace {

// The signals of `before` whose traffic is not in `after`.
std::vector<int> lost_signals(const Design& before, const Design* after, std::span<const int> origins) {
  std::vector<int> lost;
  for (int signal = 0; signal < signal_count(before); ++signal) {
    const auto heir = std::ranges::find(origins, signal);
    const bool stays = after != nullptr && heir != origins.end() &&
                       !is_free_slot(*after, static_cast<int>(heir - origins.begin()));
    if (!stays && !is_free_slot(before, signal)) lost.push_back(signal);
  }
  return lost;
}

// What a batch becomes. With no `before`, it is opened.
Batch batch_after(const Batch& old, const Design* before, const Design& after, std::span<const int> origins) {
  Batch batch{old.copies};
  batch.riders.assign(after.group.sources.size(), kNobody);
  for (int signal = 0; signal < signal_count(after); ++signal) {
    if (is_free_slot(after, signal)) continue;
    const bool is_new = before == nullptr || origins[signal] < 0 || is_free_slot(*before, origins[signal]);
    batch.riders[signal] = is_new ? kNewcomer : old.riders[origins[signal]];
  }
  return batch;
}

}  // namespace

Units Batches::hand_over(int signal, Rider from, Rider to, Units units) {
  Units left = units;
  for (auto batch = all.begin(); batch != all.end() && left > 0; ++batch) {
    if (batch->riders[signal] != from) continue;
    if (batch->copies > left) {
      Batch part{left, batch->riders};
      batch->copies -= left;
      batch = all.insert(batch, std::move(part));
    }
    batch->riders[signal] = to;
    left -= batch->copies;
  }
  return units - left;
}

void Batches::tidy() {
  std::sort(all.begin(), all.end(), [](const Batch& a, const Batch& b) { return a.riders < b.riders; });
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i].riders == all[i - 1].riders) all[i].copies += std::exchange(all[i - 1].copies, 0);
  }
  std::erase_if(all, [](const Batch& batch) { return batch.copies == 0; });
}

Batches& RosterDraft::own(const std::shared_ptr<const Design>& design) {
  if (const auto found = changed_.find(design->id); found != changed_.end()) return found->second;
  const auto old = roster_.find(design->id);
  return changed_.emplace(design->id, old != roster_.end() ? old->second : Batches{design}).first->second;
}

Batch& RosterDraft::least_harmed(Batches& batches, std::span<const int> lost) const {
  Batch* best = nullptr;
  int least = 0;
  for (Batch& batch : batches.all) {
    int harm = 0;
    for (const int signal : lost) {
      if (batch.riders[signal] > kNobody) harm += batch.riders[signal] == leaving_ ? -1 : 1;
    }
    if (batch.copies == 0 || (best != nullptr && harm >= least)) continue;
    best = &batch;
    least = harm;
  }
  if (best == nullptr) throw InternalError("a step alters more copies than run");
  return *best;
}

void RosterDraft::follow(const std::shared_ptr<const Design>& before,
                         const std::shared_ptr<const Design>& after, std::span<const int> origins,
                         Units copies, std::vector<Rider>* riders) {
  if (!before) return own(after).all.push_back(batch_after({copies}, nullptr, *after, origins));
  const std::vector<int> lost = lost_signals(*before, after.get(), origins);
  while (copies > 0) {
    Batch& from = least_harmed(own(before), lost);
    const Batch taken{std::min(copies, from.copies), from.riders};
    from.copies -= taken.copies;
    copies -= taken.copies;
    for (const int signal : lost) {
      if (const Rider rider = taken.riders[signal]; rider > kNobody && rider != leaving_)
        wait_for_seats(rider, {before->group.sources[signal], signal_end(*before, signal), taken.copies});
    }
    if (riders != nullptr)
      std::ranges::copy_if(taken.riders, std::back_inserter(*riders), [](Rider r) { return r > kNobody; });
    if (after) own(after).all.push_back(batch_after(taken, before.get(), *after, origins));
  }
}

Units RosterDraft::releasable(const Design& design, int signal) const {
  const auto found = changed_.find(design.id);
  Units units = 0;
  for (const Batch& batch : (found != changed_.end() ? found->second : roster_.at(design.id)).all) {
    if (std::max(batch.riders[signal], kNobody) == leaving_) units += batch.copies;
  }
  return units;
}

std::vector<Rider> RosterDraft::unseated() const {
  std::vector<Rider> riders;
  for (const auto& [ends, queue] : waiting_)
    std::ranges::transform(queue, std::back_inserter(riders), [](const auto& entry) { return entry.first; });
  return riders;
}

void RosterDraft::wait_for_seats(Rider rider, const Demand& leg) {
  waiting_[{leg.source, leg.destination}].emplace_back(rider, leg.units);
}

void RosterDraft::seat_in(const std::shared_ptr<const Design>& design, Rider in_place_of) {
  for (int signal = 0; signal < signal_count(*design); ++signal) {
    const auto leg = waiting_.find({design->group.sources[signal], signal_end(*design, signal)});
    if (leg == waiting_.end() || is_free_slot(*design, signal)) continue;
    for (auto& queue = leg->second; !queue.empty(); queue.pop_back()) {
      auto& [rider, units] = queue.back();
      units -= own(design).hand_over(signal, in_place_of, rider, units);
      if (units > 0) break;
    }
    if (leg->second.empty()) waiting_.erase(leg);
  }
}

void RosterDraft::finish() {
  for (auto& [id, batches] : changed_) {
    seat_in(batches.design, kNewcomer);
    for (Batch& batch : batches.all) std::ranges::replace(batch.riders, kNewcomer, kNobody);
  }
  for (const Roster* part : {&std::as_const(changed_), &roster_}) {
    for (auto entry = part->begin(); entry != part->end() && !waiting_.empty(); ++entry)
      seat_in(entry->second.design, kNobody);
  }
  if (!waiting_.empty()) throw InternalError("a circuit has no seat");
  for (auto& [id, batches] : changed_) batches.tidy();
}

void RosterDraft::commit(Roster& roster) noexcept {
  for (const auto& [id, batches] : changed_) roster.erase(id);
  std::erase_if(changed_, [](const auto& entry) { return entry.second.all.empty(); });
  roster.merge(changed_);
}

}  // namespace hitless::live
