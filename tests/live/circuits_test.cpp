#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

// How many units take each set of routes, from each node.
using Ways = std::map<std::pair<NodeId, std::vector<std::vector<SpanId>>>, Units>;

// Remembers where each circuit was put, and holds the planner to that through random calls.
class CircuitModel {
 public:
  CircuitModel(const Network& network, const Options& options, int seed)
      : options_(options), planner_(network, options), random_(seed) {}

  void act() {
    const int nodes = static_cast<int>(planner_.network().nodes.size());
    const NodeId from{random_.between(0, nodes - 1)};
    const NodeId to{(index(from) + random_.between(1, nodes - 1)) % nodes};
    const int choice = random_.between(0, 19);
    if (choice < 7) {
      admit({from, to, random_.between(1, 3)});
    } else if (choice < 10) {
      (void)planner_.try_admit(from, to, random_.between(1, 3));
    } else if (choice < 13) {
      release();
    } else if (choice < 16) {
      if (planner_.units(from, to) > held(from, to)) planner_.release(from, to);
    } else if (choice < 18) {
      replan(/*keep=*/!random_.one_in(3));
    } else {
      reload();
    }
    check();
  }

  void drain() {
    while (!demands_.empty()) {
      release();
      check();
    }
  }

 private:
  [[nodiscard]] Units held(NodeId from, NodeId to) const {
    Units units = 0;
    for (const auto& [id, demand] : demands_)
      units += demand.source == from && demand.destination == to ? demand.units : 0;
    return units;
  }

  // Under cdc and ldc other traffic adds and drops coded routes, so only the legs are compared.
  [[nodiscard]] Ways ways_of(const std::string& id) const {
    const bool routes_stay = options_.scheme != Scheme::kCdc && options_.scheme != Scheme::kLdc;
    Ways ways;
    for (const Ride& ride : planner_.circuit(id).rides)
      ways[{ride.leg.source, routes_stay ? ride.routes : decltype(ride.routes)()}] += ride.leg.units;
    return ways;
  }

  void admit(const Demand& demand) {
    const std::string id = random_.one_in(2) ? "" : "é \"" + std::to_string(++count_);
    const Admission admission = planner_.try_admit(id, demand.source, demand.destination, demand.units);
    if (admission.refusal) return;
    const std::string& given = admission.change.circuit;
    EXPECT_TRUE(id.empty() || given == id);
    EXPECT_TRUE(demands_.emplace(given, demand).second);
    ways_[given] = ways_of(given);
  }

  void release() {
    if (demands_.empty()) return;
    const auto [id, demand] =
        *std::next(demands_.begin(), random_.between(1, static_cast<int>(demands_.size())) - 1);
    const Units before = planner_.units(demand.source, demand.destination);
    for (const Step& step : planner_.release(id).steps) {
      const auto& idle = step.before->idle;
      if (std::ranges::count(idle, step.signal) > 0) continue;
      EXPECT_THAT(step.circuits, testing::Contains(id));
    }
    EXPECT_EQ(planner_.units(demand.source, demand.destination), before - demand.units);
    demands_.erase(id);
  }

  void replan(bool keep) {
    std::vector<Demand> demands = planner_.plan().network.demands;
    for (Demand& demand : demands)
      demand.units = held(demand.source, demand.destination) + random_.between(0, 1);
    try {
      const Change change = planner_.replan(demands, {.keep = keep});
      EXPECT_TRUE(!keep || change.moved.empty());
      for (const std::string& id : change.moved) ways_[id] = ways_of(id);
    } catch (const CapacityError&) {
      EXPECT_TRUE(options_.limits.capacity);
    }
  }

  void reload() {
    const Plan plan = planner_.plan();
    const Plan read = parse_plan(to_json(plan));
    EXPECT_TRUE(read.circuits == plan.circuits);
    planner_ = Planner(read, {.threads = 1});
  }

  void check_route(const Demand& leg, const std::vector<SpanId>& route) const {
    NodeId at = leg.source;
    for (const SpanId id : route) {
      const Span& span = planner_.network().spans[id];
      ASSERT_TRUE(span.a == at || span.b == at);
      at = span.a == at ? span.b : span.a;
    }
    EXPECT_EQ(at, leg.destination);
  }

  void check() const {
    std::map<DesignId, Units> counts;
    for (const Copies& copies : planner_.running()) counts[copies.design->id] = copies.count;
    std::map<std::pair<DesignId, int>, Units> taken;
    EXPECT_EQ(planner_.circuits().size(), demands_.size());
    for (const auto& [id, demand] : demands_) {
      EXPECT_EQ(ways_of(id), ways_.at(id)) << id;
      std::map<NodeId, Units> legs;
      for (const Ride& ride : planner_.circuit(id).rides) {
        Units& units = taken[{ride.seat.design, ride.seat.signal}];
        EXPECT_LE(units += ride.leg.units, counts[ride.seat.design]);
        EXPECT_EQ(std::ranges::count(ride.design->idle, ride.seat.signal), 0);
        EXPECT_GE(ride.routes.size(), 2);
        for (const std::vector<SpanId>& route : ride.routes) check_route(ride.leg, route);
        legs[ride.leg.source] += ride.leg.units;
      }
      for (const auto& [source, units] : legs) EXPECT_EQ(units, demand.units);
    }
  }

  Options options_;
  Planner planner_;
  Random random_;
  std::map<std::string, Demand> demands_;
  std::map<std::string, Ways> ways_;
  int count_ = 0;
};

// Two meshes, with a bridge between them.
Network joined_meshes() {
  Network network = make_network(6,
                                 {{0, 1, 4},
                                  {0, 1, 5},
                                  {1, 2, 3},
                                  {2, 3, 3},
                                  {3, 0, 2},
                                  {1, 3, 4},
                                  {0, 2, 6},
                                  {0, 4, 9},
                                  {4, 5, 1},
                                  {4, 5, 2},
                                  {4, 5, 2}},
                                 {{1, 0, 3}, {2, 0, 2}, {3, 5, 2}, {0, 2, 1}});
  for (const SpanId id : network.spans.ids()) {
    SpanDetails details;
    details.capacity = 14;
    network.set_details(id, details);
  }
  return network;
}

TEST(Circuits, StayWhereTheyWerePutUnderEveryScheme) {
  int seed = 0;
  for (const Scheme scheme :
       {Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc, Scheme::kLdc, Scheme::kCpp}) {
    for (const bool capacity : {false, true}) {
      if (capacity && (scheme == Scheme::kNsdc || scheme == Scheme::kCdc)) continue;
      SCOPED_TRACE(std::string(name_of(scheme)) + (capacity ? " with capacities" : ""));
      Options options{.scheme = scheme, .threads = 1};
      options.limits.capacity = capacity;
      CircuitModel model(joined_meshes(), options, ++seed);
      for (int call = 0; call < 60 && !HasFailure(); ++call) model.act();
      model.drain();
    }
  }
}

TEST(Circuits, OnlyTheirOwnReleaseEndsThem) {
  const NodeId a{0};
  const NodeId b{1};
  Planner planner(make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}}));
  planner.admit("c1", a, b);
  EXPECT_EQ(planner.admit("", a, b).circuit, "c2");
  planner.admit(a, b);
  const Plan before = planner.plan();
  const std::vector<std::pair<std::function<void()>, std::string>> calls{
      {[&] { planner.admit("c1", b, a); }, "already a circuit"},
      {[&] { planner.admit("\xC3", a, b); }, "UTF-8"},
      {[&] { planner.admit("x", a, b, 0); }, "from 1 to"},
      {[&] { planner.admit("x", a, a); }, "different nodes"},
      {[&] { planner.admit("x", a, NodeId{9}); }, "no node 9"},
      {[&] { planner.release("x"); }, R"(no circuit "x")"},
      {[&] { planner.release(a, b, 2); }, "circuits hold 2"},
      {[&] { planner.replan({}); }, "circuits hold 2"},
      {[&] {
         planner.replan_some(std::vector<Demand>{{a, b, 1}});
       },
       "circuits hold 2"}};
  for (const auto& [call, message] : calls) {
    EXPECT_THAT(call, ThrowsMessage<InputError>(HasSubstr(message)));
    EXPECT_TRUE(planner.plan() == before) << message;
  }
  planner.release("c1");
  EXPECT_FALSE(planner.has_circuit("c1"));
  planner.release(a, b);
  planner.release("c2");
  EXPECT_EQ(planner.cost(), 0);
  EXPECT_THAT(planner.plan().circuits, IsEmpty());
}

TEST(Circuits, TheirSeatsAreNotReleased) {
  // The two units with no id fill a group, so the circuit has a design to itself.
  Planner planner(make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}}, {{0, 1, 2}}));
  planner.admit("mine", NodeId{0}, NodeId{1});
  const Plan before = planner.plan();
  const std::vector<Seat> seat{planner.circuit("mine").rides.at(0).seat};
  EXPECT_THAT([&] { planner.release(NodeId{0}, NodeId{1}, 1, seat); },
              ThrowsMessage<InputError>(HasSubstr(R"("mine" rides there)")));
  EXPECT_TRUE(planner.plan() == before);
}

TEST(Circuits, TheSampleIsReadAndFaultsInItAreRefused) {
  const std::string text = source_text("tests/data/plan-1-circuits.json");
  const Plan plan = parse_plan(text);
  EXPECT_EQ(to_json(plan), text);
  EXPECT_THAT(Planner(plan).circuits(), ElementsAre("bank", "school"));
  const std::vector<std::pair<std::function<void(Circuit&)>, std::string>> faults{
      {[](Circuit& c) { c.id = "school"; }, "listed twice"},
      {[](Circuit& c) { c.id.clear(); }, "is empty"},
      {[](Circuit& c) { c.demand.units = 0; }, "no units"},
      {[](Circuit& c) { c.demand.units = 99; }, "more units than the demands"},
      {[](Circuit& c) { c.demand.source = NodeId{99}; }, "more units than the demands"},
      {[](Circuit& c) { c.places.pop_back(); }, "do not carry"},
      {[](Circuit& c) { c.places[0].part = -1; }, "group that does not exist"},
      {[](Circuit& c) { c.places[0].signal = 9; }, "signal that does not exist"},
      {[](Circuit& c) { c.places[0].units = 99; }, "too few copies"}};
  for (const auto& [spoil, message] : faults) {
    Plan spoilt = plan;
    spoil(spoilt.circuits[0]);
    EXPECT_THAT([&] { return Planner(spoilt).cost(); }, ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

}  // namespace
}  // namespace hitless::test
