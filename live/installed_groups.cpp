#include "live/installed_groups.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "hitless/errors.h"
#include "model/schemes.h"

namespace hitless::live {
namespace {

using pricing::Vertex;
using Kind = Step::Kind;

// These three were set on backbones with from 2 to 500 units a pair, where no nearby values did much better.
// The first copy that waits counts on this share of its look-ahead gain.
constexpr double kFirstCopyShare = 0.7;
// That share falls by 1 over 1 + kFadeScale * sqrt(mean units at a vertex) further copies.
constexpr double kFadeScale = 0.5;
constexpr double kMinGain = 0.02;  // Of a new graft over the known ones, as a share of 1+1.

constexpr double kOutgrown = 1.5;  // Past this times the traffic studied, the known grafts no longer suffice.
// These bound the time and memory of a call. With more designs running, it routes no new graft.
constexpr int kDesignsPerVertex = 5;
constexpr GraftLimits kGraftLimits{3, 2};
// The linear code routes coherent grafts, which are the slowest. These keep a call under 100 microseconds.
constexpr GraftLimits kLinearGraftLimits{1, 1};
// Many units go in portions of this share of what is left, so that the work grows with their logarithm.
constexpr double kPortionShare = 0.25;

// The first signal from the source that is idle, or that is not; or -1.
int find_signal(const KnownDesign& known, Vertex source, bool idle) {
  for (int signal = 0; signal < std::ssize(known.sources); ++signal) {
    if (known.sources[signal] == source && known.is_idle(signal) == idle) return signal;
  }
  return -1;
}

// What releasing the signal frees. In a linear group that may be more than its own streams.
double freed_by(const KnownDesign& known, int signal) {
  const std::optional<Transition>& exit = known.exits[signal];
  return exit && known.design->group.is_linear() ? -exit->cost() : known.own_lengths[signal];
}

void follow_moves(RosterDraft& draft, std::span<const Move> moves) {
  const auto design = [](const KnownDesign* known) { return known != nullptr ? known->design : nullptr; };
  for (const auto& [transition, copies] : moves)
    draft.follow(design(transition.from), design(transition.to), transition.origins, copies);
}

// The seat of the source's that frees the most, among those that `draft` lets go, if there is one.
std::pair<KnownDesign*, int> best_exit(std::span<KnownDesign* const> running, Vertex source,
                                       const std::optional<RosterDraft>& draft) {
  KnownDesign* best = nullptr;
  int best_signal = 0;
  for (KnownDesign* known : running) {
    for (int signal = 0; signal < std::ssize(known->sources); ++signal) {
      if (known->sources[signal] != source || known->is_idle(signal)) continue;
      if (draft && draft->releasable(*known->design, signal) == 0) continue;
      if (best == nullptr || freed_by(*known, signal) > freed_by(*best, best_signal))
        std::tie(best, best_signal) = std::pair(known, signal);
    }
  }
  if (best == nullptr) throw InternalError("a unit has no seat");
  return {best, best_signal};
}

bool is_older(const KnownDesign* a, const KnownDesign* b) { return a->design->id < b->design->id; }

}  // namespace

double cost_of(std::span<const Move> moves) {
  double cost = 0;
  for (const Move& move : moves) cost += static_cast<double>(move.copies) * move.transition.cost();
  return cost;
}

Units portion_of(Units units) {
  return static_cast<Units>(std::ceil(kPortionShare * static_cast<double>(units)));
}

InstalledGroups::InstalledGroups(const Plan& base_plan, const pricing::Incidence& incidence,
                                 NodeId destination)
    : graph_(base_plan.network, incidence, destination),
      catalogue_(base_plan, graph_),
      graft_limits_(info_of(base_plan.scheme).rules.linear ? kLinearGraftLimits : kGraftLimits),
      traffic_(graph_.vertex_count(), 0),
      studied_(traffic_) {}

void InstalledGroups::learn(const Traffic& traffic, const pricing::PerVertex<double>& duals,
                            std::vector<KnownDesign*> references, Budget& budget) {
  // Linear groups that the LP does not use only make its counts whole, and their parts are dear to list.
  std::ranges::copy_if(running_, std::back_inserter(references),
                       [](const KnownDesign* known) { return !known->design->group.is_linear(); });
  catalogue_.learn(duals, references, budget);
  running_.reserve(catalogue_.size());
  studied_ = traffic;
  studied_total_ = std::accumulate(traffic.begin(), traffic.end(), Units{0});
}

double InstalledGroups::cost() const {
  double cost = 0;
  for (const KnownDesign* known : running_) cost += static_cast<double>(known->count) * known->design->cost;
  return cost;
}

void InstalledGroups::shift(KnownDesign* known, Units copies) noexcept {
  if (known == nullptr) return;
  if (known->count == 0)
    running_.insert(std::lower_bound(running_.begin(), running_.end(), known, is_older), known);
  known->count += copies;
  if (ledger_ != nullptr) ledger_->add(known->design->links, copies);
  if (known->count == 0) running_.erase(std::lower_bound(running_.begin(), running_.end(), known, is_older));
  for (int signal = 0; signal < std::ssize(known->sources); ++signal) {
    if (known->is_idle(signal)) continue;
    traffic_[known->sources[signal]] += copies;
    total_ += copies;
  }
}

// All that can throw comes first. Undoing then needs no memory.
void InstalledGroups::make(Move move) {
  if (move.transition.to != nullptr) catalogue_.verify(*move.transition.to);
  if (running_.capacity() == running_.size()) running_.reserve(2 * running_.size() + 1);
  journal_.push_back(std::move(move));
  shift(journal_.back().transition.from, -journal_.back().copies);
  shift(journal_.back().transition.to, journal_.back().copies);
}

void InstalledGroups::undo_to(std::size_t length) noexcept {
  for (; journal_.size() > length; journal_.pop_back()) {
    shift(journal_.back().transition.to, -journal_.back().copies);
    shift(journal_.back().transition.from, journal_.back().copies);
  }
}

void InstalledGroups::tidy(const Interruption& interruption) noexcept {
  if (!interruption.happened()) catalogue_.sweep();
}

double InstalledGroups::expected_gain(const KnownDesign* known, Units more) const {
  if (known == nullptr || known->look_ahead_gain == 0) return 0;
  const double fade_copies = 1 + kFadeScale * std::sqrt(static_cast<double>(total_) / graph_.vertex_count());
  return known->look_ahead_gain *
         std::max(0.0, kFirstCopyShare - static_cast<double>(known->count + more - 1) / fade_copies);
}

InstalledGroups::Choice InstalledGroups::best_entry(Vertex source, Units copies, bool looks_ahead) {
  Choice best;
  for (const Transition& transition : catalogue_.entries(source)) {
    if (transition.from != nullptr ? transition.from->count == 0 : !looks_ahead) continue;
    const Units moved = transition.from != nullptr ? std::min(copies, transition.from->count) : copies;
    const double score =
        transition.cost() +
        (looks_ahead ? expected_gain(transition.from, 1 - moved) - expected_gain(transition.to, moved) : 0);
    if (score < best.score) best = {&transition, score};
  }
  return best;
}

// The known transitions serve the traffic that was studied. New grafts are routed only beyond it, only while
// few designs run, and only where they may clearly gain. That bounds the time of a call, and the memory.
InstalledGroups::Choice InstalledGroups::choose(Vertex source, Units copies, bool looks_ahead,
                                                double cutoff) {
  const double pair_cost = catalogue_.pair(source).design->cost;
  Choice best = best_entry(source, copies, looks_ahead);
  const bool is_foreseen =
      looks_ahead && studied_[source] > 0 &&
      static_cast<double>(total_) <= kOutgrown * static_cast<double>(studied_total_ + graph_.vertex_count());
  const bool may_route =
      !is_foreseen && (!looks_ahead || std::ssize(running_) < kDesignsPerVertex * graph_.vertex_count());
  const int max_tries = (looks_ahead ? graft_limits_ : kGraftLimits).tries;
  int prepared = 0;
  for (auto known = running_.begin();
       may_route && known != running_.end() && (prepared < graft_limits_.prepared || !looks_ahead); ++known)
    prepared += catalogue_.prepare_grafts(**known) ? 1 : 0;
  for (int tries = 0; may_route && tries < max_tries; ++tries) {
    KnownDesign* base = nullptr;
    double least = std::min(best.score, cutoff) - kMinGain * pair_cost;
    for (KnownDesign* known : running_) {
      if (!known->routed || known->graft_bounds[source] >= least) continue;
      const double score = known->graft_bounds[source] + (looks_ahead ? expected_gain(known, 0) : 0);
      if (score < least) std::tie(base, least) = std::pair(known, score);
    }
    if (base == nullptr) break;
    if (catalogue_.find_graft(*base, source, pair_cost)) best = best_entry(source, copies, looks_ahead);
  }
  return best.score < cutoff ? best : Choice{};
}

Units InstalledGroups::fill_slots(Vertex source, Units units) {
  Units left = units;
  while (left > 0) {
    const auto known = std::find_if(running_.begin(), running_.end(), [&](const KnownDesign* s) {
      return !s->design->idle.empty() && find_signal(*s, source, true) >= 0;
    });
    if (known == running_.end()) break;
    const Units copies = std::min(left, (*known)->count);
    make({catalogue_.toggle(**known, find_signal(**known, source, true)), copies});
    left -= copies;
  }
  return units - left;
}

void InstalledGroups::admit(Vertex source, Units units) {
  for (units -= fill_slots(source, units); units > 0;) {
    Units copies = portion_of(units);
    const Transition& transition = *choose(source, copies, true, pricing::kInfinity).transition;
    if (transition.from != nullptr) copies = std::min(copies, transition.from->count);
    make({transition, copies});
    units -= copies;
  }
}

void InstalledGroups::graft(Vertex source, Units units, double cutoff) {
  for (Units grafted = 0; grafted < units;) {
    const Transition* transition = choose(source, units - grafted, false, cutoff).transition;
    if (transition == nullptr) break;
    const Units copies = std::min(units - grafted, transition->from->count);
    make({*transition, copies});
    grafted += copies;
  }
}

void InstalledGroups::release(Vertex source, Units units) {
  std::optional<RosterDraft> draft;
  if (oversight_ != nullptr && oversight_->roster != nullptr)
    draft.emplace(*oversight_->roster, oversight_->leaving);
  for (std::size_t followed = 0; units > 0;) {
    if (draft) follow_moves(*draft, std::span(journal_).subspan(std::exchange(followed, journal_.size())));
    const auto [best, signal] = best_exit(running_, source, draft);
    const Units copies = std::min(units, draft ? draft->releasable(*best->design, signal) : best->count);
    make({catalogue_.exit(*best, signal), copies});
    units -= copies;
  }
}

void InstalledGroups::release(Vertex source, Units units, const Seat& seat) {
  const auto found = std::partition_point(running_.begin(), running_.end(),
                                          [&](const KnownDesign* s) { return s->design->id < seat.design; });
  if (found == running_.end() || (*found)->design->id != seat.design)
    throw InputError("the seat's design does not run to that destination");
  KnownDesign& known = **found;
  if (seat.signal < 0 || seat.signal >= std::ssize(known.sources) || known.sources[seat.signal] != source ||
      known.is_idle(seat.signal))
    throw InputError("the seat holds no traffic from that source");
  if (units > known.count) throw InputError("the seat's design has too few copies");
  make({catalogue_.exit(known, seat.signal), units});
}

// Counts below 1 do nothing.
void InstalledGroups::release_beyond(const Traffic& wanted) {
  for (const Vertex v : wanted.ids()) release(v, traffic_[v] - wanted[v]);
  for (const Vertex v : wanted.ids()) fill_slots(v, wanted[v] - traffic_[v]);
  for (KnownDesign* known : std::vector(running_)) {
    if (known->design->idle.size() == known->sources.size()) make({{Kind::kClose, known}, known->count});
  }
}

// Which signals are idle is not on record, so it is those of the last groups.
std::vector<Move> InstalledGroups::openings(std::span<const std::pair<KnownDesign*, Units>> copies,
                                            Traffic traffic) {
  std::vector<Move> moves;
  std::vector<Units> busy;  // For each signal, in how many copies.
  for (const auto& [known, count] : copies) {
    busy.clear();
    for (const Vertex source : known->sources)
      traffic[source] -= busy.emplace_back(std::min(count, traffic[source]));
    for (Units done = 0; done < count;) {
      std::vector<int> idle;
      Units until = count;
      for (int signal = 0; signal < std::ssize(busy); ++signal) {
        if (busy[signal] <= done) idle.push_back(signal);
        if (busy[signal] > done) until = std::min(until, busy[signal]);
      }
      KnownDesign& opened = idle.empty() ? *known : catalogue_.with_idle(*known, idle);
      moves.push_back({{Kind::kOpen, nullptr, &opened, -1, std::vector<int>(busy.size(), -1)}, until - done});
      done = until;
    }
  }
  return moves;
}

// New copies are opened before old ones are closed.
std::vector<Move> InstalledGroups::replacing_all(std::vector<Move> openings) const {
  std::vector<Move> closings;
  closings.reserve(running_.size());
  for (KnownDesign* known : running_) closings.push_back({{Kind::kClose, known}, known->count});
  for (Move& opening : openings) {
    if (opening.transition.to->count == 0) continue;
    Move& closing =
        closings[std::lower_bound(running_.begin(), running_.end(), opening.transition.to, is_older) -
                 running_.begin()];
    const Units staying = std::min(opening.copies, closing.copies);
    opening.copies -= staying;
    closing.copies -= staying;
  }
  openings.insert(openings.end(), closings.begin(), closings.end());
  std::erase_if(openings, [](const Move& move) { return move.copies == 0; });
  return openings;
}

}  // namespace hitless::live
