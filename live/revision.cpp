#include "live/revision.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "pricing/parallel.h"

namespace hitless::live {
namespace {

using pricing::Vertex;

constexpr std::size_t kLeastWarm = std::size_t{1} << 19;  // The pool, the LP and the heuristics' notes.
// What cannot be interrupted at the end: taking up the last placement, and describing the change.
constexpr std::chrono::nanoseconds kFinishingPerMove{1000};
constexpr std::size_t kWarmMargin = 2;  // On the forecast for the exact pricer.

bool is_empty(const Traffic& traffic) {
  return std::all_of(traffic.begin(), traffic.end(), [](Units units) { return units == 0; });
}

std::size_t expected_bytes(const engine::Destination& d) {
  return d.stages.empty() ? 0 : kLeastWarm + kWarmMargin * d.stages.back().forecast.memory;
}

// One station's part. Each step returns the problem for the engine, or null if there is none.
class Reviser {
 public:
  Reviser(Revision& revision, const engine::Call& call)
      : revision_(revision), station_(*revision.station), site_(station_.site), call_(call) {}

  // All the traffic, in place of what runs.
  engine::Destination* plan_all() {
    engine::Destination* d = aim_at(revision_.wanted);
    shed();
    add_pairs();
    goal_ = Goal::kReplace;
    if (d == nullptr) {
      if (!site_.running().empty()) place({});
      return nullptr;
    }
    take_up();
    if (site_.cost() < d->standing.cost * (1 - pricing::kSameCost)) d->standing.must_beat(site_.cost());
    return d;
  }

  // The new units, in groups of their own.
  engine::Destination* plan_additions() {
    shed();
    floor_ = site_.journal().size();
    floor_cost_ = site_.cost();
    goal_ = Goal::kAdd;
    engine::Destination* d = aim_at(missing());
    add_pairs();
    return d;
  }

  // The same, less those that a graft serves below their dual.
  engine::Destination* plan_after_grafts() {
    if (duals_.empty() || call_.interruption().happened()) return nullptr;
    const std::vector<Move> best = moves_above_floor();
    site_.undo_to(floor_);
    const Traffic units = missing();
    for (const Vertex v : units.ids()) {
      if (units[v] > 0 && !call_.interruption().happened()) site_.graft(v, units[v], duals_[v]);
    }
    grafts_ = moves_above_floor();
    const Traffic rest = missing();
    site_.undo_to(floor_);
    for (const Move& move : best) site_.make(move);
    if (grafts_.empty()) return nullptr;
    engine::Destination* d = aim_at(rest);
    if (d == nullptr && floor_cost_ + cost_of(grafts_) < site_.cost()) place({});
    if (d != nullptr) take_up();
    return d;
  }

  // All the traffic, for its bound and its duals only.
  engine::Destination* study() {
    goal_ = Goal::kStudy;
    return aim_at(revision_.wanted);
  }

  void after_attempt() {
    if (goal_ != Goal::kStudy) take_up();
    const engine::Workspace& workspace = *station_.solver()->workspace;
    if (goal_ == Goal::kAdd) {
      duals_ = workspace.master.query().duals;
    } else {
      if (workspace.duals_proven) revision_.proved_duals = workspace.master.query().duals;
      station_.learn(workspace.master, call_.interruption());
    }
  }

 private:
  enum class Goal : std::uint8_t { kReplace, kAdd, kStudy };

  engine::Destination* aim_at(const Traffic& traffic) {
    if (is_empty(traffic)) return nullptr;
    engine::Destination& d = station_.aim_at(traffic, revision_.wanted);
    if (d.instance.stages.empty()) revision_.proved_duals = duals_without_codes(d.instance);
    return &d;
  }

  [[nodiscard]] Traffic missing() const {
    Traffic units = revision_.wanted;
    for (const Vertex v : units.ids()) units[v] -= site_.traffic()[v];
    return units;
  }

  [[nodiscard]] std::vector<Move> moves_above_floor() const {
    return {site_.journal().begin() + static_cast<std::ptrdiff_t>(floor_), site_.journal().end()};
  }

  // Releases what has gone, uses the free slots, and closes what still carries nothing.
  // Counts below 1 do nothing.
  void shed() {
    const Traffic units = missing();
    for (const Vertex v : units.ids()) site_.release(v, -units[v]);
    for (const Vertex v : units.ids()) site_.fill_slots(v, units[v]);
    for (Shape* shape : std::vector(site_.running())) {
      if (shape->design->idle.size() == shape->sources.size())
        site_.make({{Step::Kind::kClose, shape}, shape->count});
    }
  }

  void add_pairs() {
    const Traffic units = missing();
    for (const Vertex v : units.ids()) {
      if (units[v] > 0)
        site_.make({{Step::Kind::kOpen, nullptr, &site_.catalogue().pair(v), 0, {-1}}, units[v]});
    }
  }

  // Takes the engine's placement, if that is cheaper than the journal's.
  void take_up() {
    const engine::Standing& standing = station_.solver()->standing;
    if (floor_cost_ + cost_of(grafts_) + standing.cost >= site_.cost() * (1 - pricing::kSameCost)) return;
    std::vector<std::pair<Shape*, Units>> copies;
    copies.reserve(standing.placed.size());
    for (const auto& [column, count] : standing.placed)
      copies.emplace_back(&site_.catalogue().add(column), count);
    place(site_.openings(copies, station_.solver()->instance.traffic));
  }

  void place(std::vector<Move> openings) {
    site_.undo_to(floor_);
    for (const Move& move : grafts_) site_.make(move);
    if (goal_ == Goal::kReplace) openings = site_.in_place_of_all(std::move(openings));
    for (Move& move : openings) site_.make(std::move(move));
  }

  Revision& revision_;
  Station& station_;
  Site& site_;
  const engine::Call& call_;
  Goal goal_ = Goal::kStudy;
  std::size_t floor_ = 0;  // So many moves stay whatever the engine finds,
  double floor_cost_ = 0;  // and this is the cost of what they leave running.
  std::vector<Move> grafts_;
  pricing::PerVertex<double> duals_;
};

class Revisers {
 public:
  Revisers(std::span<Revision> revisions, std::size_t warm_memory, engine::Call& call)
      : revisions_(revisions), warm_memory_(warm_memory), call_(call) {
    revisers_.reserve(revisions.size());
    for (Revision& revision : revisions) revisers_.emplace_back(revision, call);
  }

  // Runs one step at every station, and the engine on what they ask.
  bool run(engine::Destination* (Reviser::*step)()) {
    std::vector<engine::Destination*> asked(revisers_.size());
    pricing::for_each_index(asked.size(), 1, [&](std::size_t i) { asked[i] = (revisers_[i].*step)(); });
    if (!std::exchange(reserved_, true)) leave_time_to_finish();
    engine::Campaign campaign(asked, call_);
    for (engine::Destination* d : asked) {
      if (d == nullptr || d->stays_warm || expected_bytes(*d) > warm_memory_) continue;
      d->stays_warm = !d->stages.empty();
      warm_memory_ -= expected_bytes(*d);
    }
    campaign.run([&](std::size_t i, Scheme /*scheme*/, double /*seconds*/) { revisers_[i].after_attempt(); });
    bool solved = true;
    for (std::size_t i = 0; i < asked.size(); ++i) {
      revisions_[i].proof = {0, true, {}};
      if (asked[i] == nullptr) continue;
      const engine::Standing& standing = asked[i]->standing;
      revisions_[i].proof = {standing.lp_value, standing.lp_proven, standing.bound};
      solved = solved &&
               engine::is_solved(standing.cost, standing.bound.value, standing.lp_proven, call_.options());
    }
    return solved;
  }

 private:
  void leave_time_to_finish() {
    for (const Revision& revision : revisions_) {
      const Site& site = revision.station->site;
      call_.reserve(kFinishingPerMove * (site.journal().size() + site.running().size()));
    }
  }

  std::span<Revision> revisions_;
  std::size_t warm_memory_;
  engine::Call& call_;
  std::vector<Reviser> revisers_;
  bool reserved_ = false;
};

}  // namespace

bool revise(std::span<Revision> revisions, Purpose purpose, std::size_t warm_memory, engine::Call& call) {
  for (const Revision& revision : revisions) revision.station->site.tidy(call.interruption());
  Revisers all(revisions, warm_memory, call);
  if (purpose == Purpose::kReplan) return all.run(&Reviser::plan_all);
  bool solved = true;
  if (purpose == Purpose::kKeep) {
    solved = all.run(&Reviser::plan_additions);
    solved = all.run(&Reviser::plan_after_grafts) && solved;
  }
  return all.run(&Reviser::study) && solved;
}

std::size_t warm_bytes(const Station& station) {
  const engine::Destination* d = station.solver();
  return d != nullptr && d->stays_warm ? expected_bytes(*d) : 0;
}

}  // namespace hitless::live
