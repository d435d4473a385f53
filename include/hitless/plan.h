// A protection plan, as its file holds it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "hitless/limits.h"
#include "hitless/network.h"

namespace hitless {

enum class Scheme { kAps, kSdc, kNsdc, kCdc, kPcycle, kLdc, kCpp, kSbpp };

[[nodiscard]] HITLESS_API std::string_view name_of(Scheme scheme);
[[nodiscard]] HITLESS_API std::optional<Scheme> scheme_named(std::string_view name);

// The failures that a plan survives, besides the loss of any one span. It survives one if all the traffic
// whose ends are still connected arrives whole.
struct Protection {
  bool risks = false;  // Each of the network's risks.
  bool nodes = false;  // Each node.
  bool pairs = false;  // Any two spans.

  [[nodiscard]] bool beyond_spans() const { return risks || nodes || pairs; }
  [[nodiscard]] Protection operator|(Protection other) const {
    return {risks || other.risks, nodes || other.nodes, pairs || other.pairs};
  }
  bool operator==(const Protection&) const = default;
};

inline constexpr int kMaxSpansForPairs = 1'000;

// At `from` it joins local signals and earlier streams that end there, and carries the result along `spans`.
struct Stream {
  NodeId from{};
  std::vector<int> signals;
  std::vector<int> merges;
  std::vector<SpanId> spans;
  // In a linear group, one from 1 to 255 for each signal and then each merge. The stream carries their
  // weighted sum over GF(256), modulo 0x11D, where a missing input counts as zero. With none, it XORs the
  // inputs that repeat no signal.
  std::vector<std::uint8_t> weights;
  bool operator==(const Stream&) const = default;
};

inline constexpr int kMaxLinearSignals = 64;  // In a linear group that hitless plans.

// Signal i starts at sources[i]. The streams that nothing merges end at the destination.
struct Group {
  Units count = 0;
  std::vector<NodeId> sources;
  std::vector<Stream> streams;

  // All of a group's streams have weights, or none has.
  [[nodiscard]] bool is_linear() const { return !streams.empty() && !streams.front().weights.empty(); }
  bool operator==(const Group&) const = default;
};

// The argument that a lower bound rests on.
enum class BoundSource : std::uint8_t {
  kUnknown,      // The plan's file does not say.
  kWorkingCost,  // Every unit needs a path.
  kDetours,      // Every group also needs a second path for one of its signals.
  kCuts,         // The cut bound.
  kLp,           // The LP over all groups, or its duals.
  kIntegerStep   // A search over every group that a cheaper plan could use.
};

[[nodiscard]] HITLESS_API std::string_view name_of(BoundSource source);

struct DestinationPlan {
  NodeId node{};
  double cost = 0;
  double lp_value = 0;     // The master LP's last value.
  bool lp_proven = false;  // Whether that is the optimum over all groups of the scheme.
  double lower_bound = 0;  // Proved, for every integer plan of the scheme.
  std::vector<Group> groups;
  BoundSource bound_source = BoundSource::kUnknown;
  // Set where the scheme allows larger groups than were searched: the bound and `lp_proven` are then for
  // groups of at most this many signals.
  std::optional<int> max_signals;
  bool operator==(const DestinationPlan&) const = default;
};

// Units on a bridge, which nothing can protect.
struct BridgeLoad {
  SpanId span{};
  NodeId from{};
  Units units = 0;
  auto operator<=>(const BridgeLoad&) const = default;
};

// A working route with its units, or a cycle with its count.
struct Route {
  NodeId from{};
  std::vector<SpanId> spans;
  Units units = 0;
  bool operator==(const Route&) const = default;
};

struct CyclePlan {
  std::vector<Route> routes;  // For the legs.
  std::vector<Route> cycles;
  double spare_lp_value = 0;
  bool lp_proven = false;
  bool operator==(const CyclePlan&) const = default;
};

// A two-way circuit, which carries one unit each way.
struct Connection {
  NodeId from{};
  std::vector<SpanId> spans;
  bool operator==(const Connection&) const = default;
};

// Connections that share one XOR tree, which reaches all of their ends. No span is used twice, and each is
// paid for in both directions.
struct TreeGroup {
  Units count = 0;
  std::vector<Connection> connections;
  std::vector<SpanId> tree;
  bool operator==(const TreeGroup&) const = default;
};

// A working route, and the way that its units take when it fails. A link's spare capacity is the most that
// any one failure moves on to it.
struct BackupRoute {
  NodeId from{};
  std::vector<SpanId> spans;
  std::vector<SpanId> backup;
  Units units = 0;
  bool operator==(const BackupRoute&) const = default;
};

// Protection that all destinations share.
struct SharedPlan {
  std::vector<TreeGroup> trees;     // Under cpp.
  std::vector<BackupRoute> routes;  // Under sbpp.
  double lp_value = 0;              // Of the whole plan, with its bridges.
  bool lp_proven = false;
  bool operator==(const SharedPlan&) const = default;
};

// Units that a planner admitted under one id, and where they ride.
struct Circuit {
  // Some of its units, on one of its legs.
  struct Place {
    int part = 0;    // In Plan::destinations, or -1 for a tree.
    int group = 0;   // Among that destination's groups, or among the trees.
    int signal = 0;  // On a tree, twice the connection, and 1 more for its way back.
    Units units = 0;
    bool operator==(const Place&) const = default;
  };

  std::string id;
  Demand demand;
  std::vector<Place> places;
  bool operator==(const Circuit&) const = default;
};

struct Plan {
  Scheme scheme = Scheme::kSdc;
  std::optional<int> max_group;  // If set, bounds and proofs are for groups of at most this many signals.
  Network network;
  double cost = 0;
  double working_cost = 0;
  double lower_bound = 0;
  std::vector<BridgeLoad> bridges;
  std::vector<DestinationPlan> destinations;
  std::optional<CyclePlan> cycles;  // In place of the destinations, under p-cycles.
  Protection protect;
  // Under cpp and sbpp. Beyond single spans they may have destinations too, with groups of one signal, since
  // two safe routes may not exist.
  std::optional<SharedPlan> shared;
  Limits limits;  // `cost` is what is paid under them. The network has prices only if they apply.
  std::vector<Circuit> circuits;  // Traffic that has no id is in none.
  bool operator==(const Plan&) const = default;
};

}  // namespace hitless
