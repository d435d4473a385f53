#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/export.h"
#include "hitless/ids.h"

namespace hitless {

using Units = std::int64_t;

inline constexpr int kMaxNodes = 100'000;
inline constexpr int kMaxSpans = 1'000'000;
inline constexpr int kMaxRisks = 100'000;
// In all. A double counts exactly up to 9 times this.
inline constexpr Units kMaxUnits = 1'000'000'000'000'000;
inline constexpr double kLongestSpan = 1e15;
// Earlier names of the first three.
inline constexpr int kMostNodes = kMaxNodes;
inline constexpr int kMostSpans = kMaxSpans;
inline constexpr Units kMostUnits = kMaxUnits;

struct Point {
  double x = 0;
  double y = 0;
  bool operator==(const Point&) const = default;
};

struct Node {
  std::string name;
  std::optional<Point> degrees;  // Longitude and latitude.
  std::optional<Point> plane;
  std::optional<double> population;
  std::optional<std::string> original_name;  // If the file's name had to be changed to be unique.
  bool operator==(const Node&) const = default;
};

// Holds one link in each direction, and fails as a whole.
struct Span {
  NodeId a{};
  NodeId b{};
  double length = 0;

  [[nodiscard]] bool touches(NodeId node) const { return node == a || node == b; }
  [[nodiscard]] NodeId far_end(NodeId node) const { return node == a ? b : a; }
  bool operator==(const Span&) const = default;
};

// What a file says of a span besides its ends and its length.
struct SpanDetails {
  std::string name;                // Its name or id in the file. It may be empty, or repeat.
  std::string reverse_name;        // Of the link from b to a, where the file names each direction.
  std::optional<double> capacity;  // In units, each way.
  std::optional<double> price;     // Of one unit on one link. Without it, the length.
  bool operator==(const SpanDetails&) const = default;
};

// One direction of a span.
struct Link {
  SpanId span{};
  NodeId from{};
  auto operator<=>(const Link&) const = default;
};

struct Demand {
  NodeId source{};
  NodeId destination{};
  Units units = 0;
  bool operator==(const Demand&) const = default;
};

// On the demands from one node to another. Of several, the least holds.
struct DelayLimit {
  NodeId source{};
  NodeId destination{};
  double max_delay_ms = 0;
  bool operator==(const DelayLimit&) const = default;
};

// Spans and nodes that fail together, such as the fibres in one duct: a shared risk link group.
struct Risk {
  std::string name;  // It may repeat.
  std::vector<SpanId> spans;
  std::vector<NodeId> nodes;
  bool operator==(const Risk&) const = default;
};

struct HITLESS_API Network {
  std::string name;
  IdVector<NodeId, Node> nodes;
  IdVector<SpanId, Span> spans;
  std::vector<Demand> demands;
  IdVector<SpanId, SpanDetails> span_details;  // It may end early: see details_of().
  std::optional<double> unit;                  // The traffic in one unit, if the demands were divided by it.
  std::vector<Risk> risks;
  std::vector<DelayLimit> delay_limits;

  [[nodiscard]] const SpanDetails& details_of(SpanId span) const;
  void set_details(SpanId span, SpanDetails details);
  [[nodiscard]] double price_of(SpanId span) const {
    return details_of(span).price.value_or(spans[span].length);
  }
  [[nodiscard]] const std::string& name_of(NodeId node) const { return nodes[node].name; }
  // Looks through all the names. Throws InputError if there is none such.
  [[nodiscard]] NodeId node_named(std::string_view wanted) const;
  [[nodiscard]] Units total_units() const;
  // Throws InputError on a name that is repeated or not UTF-8, an unknown node or span, or a number out of
  // range.
  void validate() const;
  bool operator==(const Network&) const = default;
};

}  // namespace hitless
