// What a file says, before any rule is applied. Each format's reader fills one in, and assemble() turns any
// of them into a Network, so that names, directions, lengths and units follow the same rules everywhere.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "model/network.h"

namespace hitless::io {

// What the user should know about how a file was understood.
struct Note {
  enum class Level { kInfo, kWarning };
  Level level = Level::kInfo;
  std::string text;
};

class Notes {
 public:
  void inform(std::string text) { items_.push_back({Note::Level::kInfo, std::move(text)}); }
  void warn(std::string text) { items_.push_back({Note::Level::kWarning, std::move(text)}); }
  [[nodiscard]] const std::vector<Note>& items() const { return items_; }

 private:
  std::vector<Note> items_;
};

// Each `place` says where in the file the item stands, such as "line 12" or "spans[3]".
struct DraftNode {
  std::string place;
  Node node;
};

struct DraftLink {
  std::string place;
  std::string from, to;
  std::map<std::string, double, std::less<>> numbers;  // Its numeric attributes, by name.
};

struct DraftDemand {
  std::string place;
  std::string source, destination;
  double traffic = 0;
};

enum class Listing {
  kSpans,         // Each link is one span, named by its position, and traffic is in whole units.
  kMaybeDirected  // If most links have a reverse, each is one direction of a span.
};

struct Draft {
  std::string name;
  Listing listing = Listing::kSpans;
  std::vector<DraftNode> nodes;
  std::vector<DraftLink> links;
  std::vector<DraftDemand> demands;
  std::vector<std::string> ignored_limits;  // Such as "capacities": in the file, but not honoured by a plan.
};

}  // namespace hitless::io
