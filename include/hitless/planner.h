// A plan that follows its traffic. After every call it is valid, under all the failures that it claims, and a
// call that throws changes nothing. One thread may use a planner at a time. Planners share nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/planning.h"

namespace hitless {

enum class DesignId : std::int64_t {};

// The routes and the code of a group. Its copies are interchangeable.
struct Design {
  DesignId id{};  // Above 0. It stays while any copy runs, and a planner never gives it to another design.
  NodeId destination{};
  Group group;              // With a count of 1.
  std::vector<int> idle;    // The signals that carry no traffic: its free slots.
  std::vector<Link> links;  // In order. Each stands for one unit of capacity, so it may repeat.
  double cost = 0;          // Units times price, whatever the limits.
  // Under cpp, with a count of 1. Connection i carries signal 2i from its `from`, and signal 2i + 1 back.
  // `group` then has only the signals' sources, and `destination` is where signal 0 ends.
  std::optional<TreeGroup> tree;
};

// Some copies of one design become another.
struct Step {
  enum class Kind : std::uint8_t {
    kOpen,    // There is no `before`.
    kFill,    // A free slot takes traffic.
    kGraft,   // A signal is added, or on a tree, a connection.
    kVacate,  // A signal becomes a free slot, since its routes cannot be taken out.
    kPrune,   // A signal is taken out, and any free slots with it. On a tree, its connection is.
    kClose    // There is no `after`.
  };

  Kind kind = Kind::kOpen;
  Units copies = 0;
  std::shared_ptr<const Design> before, after;
  int signal = -1;  // The one admitted, in `after`, or released, in `before`. -1 if it is all of them.
  std::vector<int> origins;        // For each signal of `after`, its number in `before`, or -1 if it is new.
  std::vector<Link> added, freed;  // For each copy.
  std::vector<std::string> circuits;  // Those that rode in these copies before the step, in order of id.
};

// All that must be configured, in order.
struct Change {
  std::vector<Step> steps;
  std::vector<BridgeLoad> bridges;  // Units to add, or if negative, to free.
  double cost = 0;                  // What it adds to what is paid.
  Ending ending = Ending::kSolved;  // Of the search, if the call made one.
  std::string circuit;              // The id that the call admitted or released, if any.
  std::vector<std::string> moved;   // The circuits that a re-plan gave other seats, in order of id.
};

// Why units were not admitted. It is no proof: a re-plan that may move traffic can still find room.
struct Refusal {
  enum class Why : std::uint8_t {
    kCapacity,  // The routes that would be in time have no room.
    kDelay      // No routes were found that are in time, even with room everywhere.
  };

  Why why = Why::kCapacity;
  std::vector<SpanId> full_spans;  // Those that bar the routes that come nearest to fitting, in order.
  std::string message;
};

struct Admission {
  Change change;  // Empty if there is a refusal.
  std::optional<Refusal> refusal;
};

// Where a unit rides.
struct Seat {
  DesignId design{};
  int signal = 0;
};

// Some of a circuit's units, on one of its legs. Later calls may change the seat.
struct Ride {
  Demand leg;  // With the units that ride here.
  Seat seat;
  std::shared_ptr<const Design> design;
  // From the leg's source: one for each stream that can bring the signal to its destination, alone or coded.
  // On a tree they are its connection, and then its way through the tree. They stay until the circuit is
  // moved, though under cdc and ldc other traffic may add or drop coded ones.
  std::vector<std::vector<SpanId>> routes;
};

// Where a circuit is now.
struct Placement {
  std::string id;
  Demand demand;
  std::vector<Ride> rides;          // Leg by leg, from the source.
  std::vector<BridgeLoad> bridges;  // Those that it crosses.
};

struct Copies {
  std::shared_ptr<const Design> design;
  Units count = 0;
};

struct ReplanOptions {
  bool keep = false;  // Leave running traffic where it is.
  std::optional<Clock::time_point> deadline;
  std::stop_token stop;
  ProgressCallback progress;
};

// All calls throw InputError, and with Options::strict, UnprotectableError. Under Options::limits, those that
// add traffic throw CapacityError and DelayError.
class HITLESS_API Planner {
 public:
  // Plans the network's demands, by column generation under a code or 1+1. The deadline, the stop and the
  // callback are for this call alone.
  explicit Planner(Network network, const Options& options = {});
  // Takes a valid plan as it is. Its scheme and its cap on groups overrule the options. Its protection stays,
  // and Options::protect adds to it, which is an InputError unless the plan already survives that too.
  // So it is with its limits. Its prices and its circuits stay.
  explicit Planner(const Plan& plan, const Options& options = {});
  // A planner that has been moved from can only be assigned to or destroyed.
  Planner(Planner&& other) noexcept;
  Planner& operator=(Planner&& other) noexcept;
  ~Planner();

  // Adds units, and changes the route of no signal already placed.
  Change admit(NodeId source, NodeId destination, Units units = 1);
  // The same, but it returns a refusal in place of CapacityError and DelayError. All the units fit, or none.
  [[nodiscard]] Admission try_admit(NodeId source, NodeId destination, Units units = 1);
  // Takes away the units in these seats, one seat for each leg between bridges, in order. With no seats it
  // takes those that free the most. It takes only units that have no id, and throws if there are too few.
  Change release(NodeId source, NodeId destination, Units units = 1, std::span<const Seat> seats = {});

  // A circuit is units under one id: any UTF-8 text that is not in use. If `id` is empty the planner makes
  // one up. Either way it is in Change::circuit. Only release(id) ends a circuit, and only a re-plan without
  // `keep` can move it. A re-plan that would leave a pair fewer units than its circuits hold throws.
  Change admit(std::string_view id, NodeId source, NodeId destination, Units units = 1);
  [[nodiscard]] Admission try_admit(std::string_view id, NodeId source, NodeId destination, Units units = 1);
  Change release(std::string_view id);
  [[nodiscard]] std::vector<std::string> circuits() const;  // Their ids, in order.
  [[nodiscard]] bool has_circuit(std::string_view id) const;
  [[nodiscard]] Placement circuit(std::string_view id) const;

  // Serves these demands in place of all others. It works on each destination whose traffic changes, or has
  // changed since it was last planned freely to the end. Under cpp, or limits, it works on the whole network.
  Change replan(std::span<const Demand> demands, const ReplanOptions& options = {});
  // The same for the pairs listed, and the destinations of their legs. The rest stays, though under cpp or
  // limits any of it may move unless `keep` is set.
  Change replan_some(std::span<const Demand> demands, const ReplanOptions& options = {});

  // Studies the traffic that is expected in all, so that admit() suits it.
  // Of the plan, only the bounds may change. Under cpp it is refused, since admit() uses no forecast.
  Ending expect(std::span<const Demand> demands, const ReplanOptions& options = {});

  [[nodiscard]] Ending ending() const;  // Of the last search: the constructor's, a re-plan's or a study's.
  [[nodiscard]] const Network& network() const;  // Without its demands.
  [[nodiscard]] Units units(NodeId source, NodeId destination) const;
  [[nodiscard]] double cost() const;  // What is paid.
  [[nodiscard]] std::vector<Copies> running() const;
  [[nodiscard]] Plan plan() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace hitless
