// What a file says, before any rule is applied. Each format's reader fills one in, and assemble.h turns any
// of them into a Network, so that names, directions, lengths and units follow the same rules everywhere.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <boost/container/flat_map.hpp>

#include "hitless/network.h"
#include "io/notes.h"
#include "io/readers/grid.h"

namespace hitless::io {

// A value under a column or an attribute whose name speaks of risks.
struct RiskCell {
  std::string attribute;
  std::string text;
};

// Each `location` says where in the file the item stands, such as "line 12" or "spans[3]".
struct DraftNode {
  std::string location;
  std::string key;  // What links and demands call it. Its name may be missing, or repeat.
  Node node;
  std::vector<std::string> aliases;  // What a file of demands may call it besides.
  std::vector<RiskCell> risks;
};

// A number, or else the text that stood where one might have been.
struct Attribute {
  std::optional<double> number;
  std::string text;
};

struct DraftLink {
  std::string location;
  std::string from, to;
  boost::container::flat_map<std::string, Attribute, std::less<>> attributes;
  std::optional<bool> directed;        // Where it differs from the file's rule.
  std::string name;                    // Its own name or id, if it has one.
  std::string reverse_name;            // In our own format, where a link is a whole span.
  std::optional<std::size_t> reverse;  // The position of its other direction, if the file pairs them.
  std::vector<RiskCell> risks;
};

struct DraftRisk {
  std::string location;
  std::string name;
  std::vector<std::size_t> links;  // Their positions.
  std::vector<std::string> nodes;  // Their keys.
};

struct DraftDemand {
  std::string location;
  std::string source, destination;
  double traffic = 0;
  std::optional<double> max_delay_ms;
};

enum class Listing : std::uint8_t {
  kOwn,  // Each link is a span, named by its position. Names are unique, and traffic is in whole units.
  kUndirected,     // Each link is a span.
  kDirected,       // A link and its reverse are one span.
  kMaybeDirected,  // Directed if most links have a reverse.
};

struct Draft {
  std::string name;
  Listing listing = Listing::kUndirected;
  std::vector<DraftNode> nodes;
  bool nodes_are_positions = false;  // Their names are only numbers in order.
  std::vector<DraftLink> links;
  std::optional<std::string> length_attribute;  // Where the format settles it.
  std::optional<std::string> price_attribute;   // The same.
  std::vector<DraftDemand> demands;
  std::set<std::string> ignored_limits;     // Such as "hop limits": in the file, but not honoured by a plan.
  std::optional<double> unit;               // The traffic in one unit, if the demands are already in units.
  std::vector<DraftRisk> risks;             // Those that the file lists apart from its links and nodes.
  std::optional<std::string> unread_risks;  // What seems to hold risks, but could not be read.
  Notes notes;
  // Sheets that refer to the network as files of their own would, and so wait until it is assembled.
  std::shared_ptr<const Draft> demand_sheet;
  std::vector<Grid> risk_sheets;
};

// Adds the value to `cells`, if it is not empty and the attribute's name speaks of risks.
void keep_if_risks(std::string_view attribute, std::string_view value, std::vector<RiskCell>& cells);

// Where a format does not say what its coordinates are: plane ones become degrees if all are on the globe,
// unless all are whole or all are within 1 of the origin, as a drawing's are.
void guess_degrees(Draft& draft);

// An id as it would be written plainly: "7.0", "7,00" and "7E+00" are "7".
[[nodiscard]] std::string plain_id(std::string_view id);

}  // namespace hitless::io
