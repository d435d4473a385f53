#include "live/installed_groups.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "hitless/errors.h"

namespace hitless::live {
namespace {

using pricing::Vertex;
using Kind = Step::Kind;

// These three were set on backbones with from 2 to 500 units a pair, where no nearby values did much better.
// The first copy that waits counts on this share of its look-ahead gain.
constexpr double kFirstCopyShare = 0.7;
// Hope fades to nothing over one copy, and this many more times the root of a source's mean traffic.
constexpr double kPatience = 0.5;
constexpr double kLeastGain = 0.02;  // Of a new graft over the known ways, as a share of 1+1.

constexpr double kOutgrown = 1.5;  // Past this times the traffic studied, the known ways no longer suffice.
// These bound the time and memory of a call. With more designs running, it routes no new graft.
constexpr int kDesignsPerVertex = 5;
constexpr int kSurveys = 3;     // Each is a search of the graph.
constexpr int kGraftTries = 2;  // Each routes one graft, from the least bound up.
// Many units go in portions of this share of what is left, so that the work grows with their logarithm.
constexpr Units kPortions = 4;

// The first signal from the source that is idle, or that is not; or -1.
int find_signal(const KnownDesign& shape, Vertex source, bool idle) {
  for (int signal = 0; signal < std::ssize(shape.sources); ++signal) {
    if (shape.sources[signal] == source && shape.is_idle(signal) == idle) return signal;
  }
  return -1;
}

bool is_older(const KnownDesign* a, const KnownDesign* b) { return a->design->id < b->design->id; }

}  // namespace

double cost_of(std::span<const Move> moves) {
  double cost = 0;
  for (const Move& move : moves) cost += static_cast<double>(move.copies) * move.way.cost();
  return cost;
}

InstalledGroups::InstalledGroups(const Plan& frame, const pricing::Incidence& incidence, NodeId destination)
    : graph_(frame.network, incidence, destination),
      catalogue_(frame, graph_),
      traffic_(graph_.vertex_count(), 0),
      studied_(traffic_) {}

void InstalledGroups::learn(const Traffic& traffic, const pricing::PerVertex<double>& duals,
                            std::vector<KnownDesign*> models, Budget& budget) {
  models.insert(models.end(), running_.begin(), running_.end());
  catalogue_.learn(duals, models, budget);
  running_.reserve(catalogue_.size());
  studied_ = traffic;
  studied_total_ = std::accumulate(traffic.begin(), traffic.end(), Units{0});
}

double InstalledGroups::cost() const {
  double cost = 0;
  for (const KnownDesign* shape : running_) cost += static_cast<double>(shape->count) * shape->design->cost;
  return cost;
}

void InstalledGroups::shift(KnownDesign* shape, Units copies) noexcept {
  if (shape == nullptr) return;
  if (shape->count == 0)
    running_.insert(std::lower_bound(running_.begin(), running_.end(), shape, is_older), shape);
  shape->count += copies;
  if (shape->count == 0) running_.erase(std::lower_bound(running_.begin(), running_.end(), shape, is_older));
  for (int signal = 0; signal < std::ssize(shape->sources); ++signal) {
    if (shape->is_idle(signal)) continue;
    traffic_[shape->sources[signal]] += copies;
    total_ += copies;
  }
}

// All that can throw comes first. Undoing then needs no memory.
void InstalledGroups::make(Move move) {
  if (move.way.to != nullptr) catalogue_.verify(*move.way.to);
  if (running_.capacity() == running_.size()) running_.reserve(2 * running_.size() + 1);
  journal_.push_back(std::move(move));
  shift(journal_.back().way.from, -journal_.back().copies);
  shift(journal_.back().way.to, journal_.back().copies);
}

void InstalledGroups::undo_to(std::size_t length) noexcept {
  for (; journal_.size() > length; journal_.pop_back()) {
    shift(journal_.back().way.to, -journal_.back().copies);
    shift(journal_.back().way.from, journal_.back().copies);
  }
}

void InstalledGroups::tidy(const Interruption& interruption) noexcept {
  if (!interruption.happened()) catalogue_.sweep();
}

// For the last of the design's copies, once there are `more` of them.
double InstalledGroups::expected_gain(const KnownDesign* shape, Units more) const {
  if (shape == nullptr || shape->look_ahead_gain == 0) return 0;
  const double patience = 1 + kPatience * std::sqrt(static_cast<double>(total_) / graph_.vertex_count());
  return shape->look_ahead_gain *
         std::max(0.0, kFirstCopyShare - static_cast<double>(shape->count + more - 1) / patience);
}

InstalledGroups::Choice InstalledGroups::best_entry(Vertex source, Units copies, bool looks_ahead) {
  Choice best;
  for (const Transition& way : catalogue_.entries(source)) {
    if (way.from != nullptr ? way.from->count == 0 : !looks_ahead) continue;
    const Units moved = way.from != nullptr ? std::min(copies, way.from->count) : copies;
    const double score =
        way.cost() + (looks_ahead ? expected_gain(way.from, 1 - moved) - expected_gain(way.to, moved) : 0);
    if (score < best.score) best = {&way, score};
  }
  return best;
}

// The known ways serve the traffic that was studied. New grafts are routed only beyond it, only while few
// designs run, and only where they may clearly gain. That bounds the time of a call, and the memory.
InstalledGroups::Choice InstalledGroups::choose(Vertex source, Units copies, bool looks_ahead, double most) {
  const double pair_cost = catalogue_.pair(source).design->cost;
  Choice best = best_entry(source, copies, looks_ahead);
  const bool is_foreseen =
      looks_ahead && studied_[source] > 0 &&
      static_cast<double>(total_) <= kOutgrown * static_cast<double>(studied_total_ + graph_.vertex_count());
  const bool may_route =
      !is_foreseen && (!looks_ahead || std::ssize(running_) < kDesignsPerVertex * graph_.vertex_count());
  int surveys = 0;
  for (auto shape = running_.begin();
       may_route && shape != running_.end() && (surveys < kSurveys || !looks_ahead); ++shape)
    surveys += catalogue_.survey(**shape) ? 1 : 0;
  for (int tries = 0; may_route && tries < kGraftTries; ++tries) {
    KnownDesign* base = nullptr;
    double least = std::min(best.score, most) - kLeastGain * pair_cost;
    for (KnownDesign* shape : running_) {
      if (!shape->column || shape->least_graft[source] >= least) continue;
      const double score = shape->least_graft[source] + (looks_ahead ? expected_gain(shape, 0) : 0);
      if (score < least) std::tie(base, least) = std::pair(shape, score);
    }
    if (base == nullptr) break;
    if (catalogue_.find_graft(*base, source, pair_cost)) best = best_entry(source, copies, looks_ahead);
  }
  return best.score < most ? best : Choice{};
}

Units InstalledGroups::fill_slots(Vertex source, Units units) {
  Units left = units;
  while (left > 0) {
    const auto shape = std::find_if(running_.begin(), running_.end(), [&](const KnownDesign* s) {
      return !s->design->idle.empty() && find_signal(*s, source, true) >= 0;
    });
    if (shape == running_.end()) break;
    const Units copies = std::min(left, (*shape)->count);
    make({catalogue_.toggle(**shape, find_signal(**shape, source, true)), copies});
    left -= copies;
  }
  return units - left;
}

void InstalledGroups::admit(Vertex source, Units units) {
  for (units -= fill_slots(source, units); units > 0;) {
    Units copies = (units + kPortions - 1) / kPortions;
    const Transition& way = *choose(source, copies, true, pricing::kInfinity).way;
    if (way.from != nullptr) copies = std::min(copies, way.from->count);
    make({way, copies});
    units -= copies;
  }
}

void InstalledGroups::graft(Vertex source, Units units, double most) {
  for (Units placed = 0; placed < units;) {
    const Transition* way = choose(source, units - placed, false, most).way;
    if (way == nullptr) break;
    const Units copies = std::min(units - placed, way->from->count);
    make({*way, copies});
    placed += copies;
  }
}

void InstalledGroups::release(Vertex source, Units units) {
  while (units > 0) {
    KnownDesign* best = nullptr;
    int best_signal = 0;
    for (KnownDesign* shape : running_) {
      for (int signal = 0; signal < std::ssize(shape->sources); ++signal) {
        if (shape->sources[signal] != source || shape->is_idle(signal)) continue;
        if (best == nullptr || shape->own_lengths[signal] > best->own_lengths[best_signal])
          std::tie(best, best_signal) = std::pair(shape, signal);
      }
    }
    const Units copies = std::min(units, best->count);
    make({catalogue_.exit(*best, best_signal), copies});
    units -= copies;
  }
}

void InstalledGroups::release(Vertex source, Units units, const Seat& seat) {
  const auto found = std::partition_point(running_.begin(), running_.end(),
                                          [&](const KnownDesign* s) { return s->design->id < seat.design; });
  if (found == running_.end() || (*found)->design->id != seat.design)
    throw InputError("the seat's design does not run to that destination");
  KnownDesign& shape = **found;
  if (seat.signal < 0 || seat.signal >= std::ssize(shape.sources) || shape.sources[seat.signal] != source ||
      shape.is_idle(seat.signal))
    throw InputError("the seat holds no traffic from that source");
  if (units > shape.count) throw InputError("the seat's design has too few copies");
  make({catalogue_.exit(shape, seat.signal), units});
}

// Which signals are idle is not on record, so it is those of the last groups.
std::vector<Move> InstalledGroups::openings(std::span<const std::pair<KnownDesign*, Units>> copies,
                                            Traffic traffic) {
  std::vector<Move> moves;
  std::vector<Units> busy;  // For each signal, in how many copies.
  for (const auto& [shape, count] : copies) {
    busy.clear();
    for (const Vertex source : shape->sources)
      traffic[source] -= busy.emplace_back(std::min(count, traffic[source]));
    for (Units done = 0; done < count;) {
      std::vector<int> idle;
      Units until = count;
      for (int signal = 0; signal < std::ssize(busy); ++signal) {
        if (busy[signal] <= done) idle.push_back(signal);
        if (busy[signal] > done) until = std::min(until, busy[signal]);
      }
      KnownDesign& opened = idle.empty() ? *shape : catalogue_.with_idle(*shape, idle);
      moves.push_back({{Kind::kOpen, nullptr, &opened, -1, std::vector<int>(busy.size(), -1)}, until - done});
      done = until;
    }
  }
  return moves;
}

// New copies are opened before old ones are closed.
std::vector<Move> InstalledGroups::in_place_of_all(std::vector<Move> openings) const {
  std::vector<Move> closings;
  closings.reserve(running_.size());
  for (KnownDesign* shape : running_) closings.push_back({{Kind::kClose, shape}, shape->count});
  for (Move& opening : openings) {
    if (opening.way.to->count == 0) continue;
    Move& closing = closings[std::lower_bound(running_.begin(), running_.end(), opening.way.to, is_older) -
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
