// A GNPy topology is a directed graph of elements. ROADMs are the nodes, and a link is the line of fibres,
// amplifiers and joints that leads from one to the next. A transceiver ends traffic, and passes none on.
#include <algorithm>
#include <array>
#include <cstdint>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/readers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

enum class ElementKind : std::uint8_t { kRoadm, kTransceiver, kFibre, kInLine };

struct Element {
  JsonField field;
  std::string uid;
  ElementKind kind;
  std::vector<Element*> next;
  bool on_a_line = false;
  const Element* home = nullptr;  // A transceiver's ROADM,
  bool is_local = false;          // and whether it reaches that with no fibre.

  [[nodiscard]] bool ends_lines() const {
    return kind == ElementKind::kRoadm || kind == ElementKind::kTransceiver;
  }
};

struct OpticalLine {
  std::string location;
  Element* from = nullptr;
  Element* to = nullptr;
  const Element* first_fibre = nullptr;
  double length = 0;
};

// In the YANG form a value may start with its module, as in "gnpy-network-topology:Roadm".
std::string identity_of(const JsonField& field) {
  const std::string text = field.text();
  return simplified(std::string_view(text).substr(text.rfind(':') + 1));
}

ElementKind element_kind(const JsonField& type) {
  constexpr auto kKinds = std::to_array<std::pair<std::string_view, ElementKind>>({
      {"roadm", ElementKind::kRoadm},
      {"transceiver", ElementKind::kTransceiver},
      {"fiber", ElementKind::kFibre},
      {"ramanfiber", ElementKind::kFibre},
      {"edfa", ElementKind::kInLine},
      {"multibandamplifier", ElementKind::kInLine},
      {"fused", ElementKind::kInLine},
  });
  const std::string identity = identity_of(type);
  for (const auto& [name, kind] : kKinds) {
    if (identity == name) return kind;
  }
  type.fail(
      fmt::format("{} is not one of GNPy's types: Roadm, Transceiver, Fiber, RamanFiber, Edfa, "
                  "Multiband_amplifier, Fused",
                  quote(type.text())));
}

// GNPy has no default unit, and files have both.
double fibre_km(const Element& fibre) {
  const JsonField parameters = fibre.field.at("params");
  const double length = parameters.at("length").number();
  if (length < 0) parameters.at("length").fail("it is negative");
  const auto units = parameters.find("length_units");
  if (!units) parameters.fail(R"("length_units" is missing; it can be "km" or "m")");
  const std::string unit = identity_of(*units);
  if (unit != "km" && unit != "m") units->fail(R"(expected "km" or "m")");
  return unit == "m" ? length / 1000 : length;
}

class GnpyTopology {
 public:
  GnpyTopology(const JsonField& topology, Draft& draft) : topology_(topology), draft_(draft) {}

  void read() {
    draft_.listing = Listing::kDirected;
    if (const auto name = topology_.find("network_name")) draft_.name = name->text();
    read_elements();
    for (const auto& [from, to] : read_connections()) {
      if (from->ends_lines()) follow_line(*from, to);
    }
    for (const Element& element : elements_) {
      if (!element.on_a_line && element.kind == ElementKind::kFibre) loose_.add(element.field.location());
    }
    loose_.warn(draft_.notes, "lines that do not join two nodes were dropped");
    find_homes();
    add_nodes();
    add_links();
  }

 private:
  void read_elements() {
    for (const JsonField& field : topology_.at("elements").items()) {
      elements_.push_back({field, field.at("uid").text(), element_kind(field.at("type"))});
      if (!by_uid_.emplace(elements_.back().uid, elements_.size() - 1).second)
        field.fail(fmt::format("the uid {} is taken", quote(elements_.back().uid)));
    }
  }

  Element* element_at(const JsonField& uid) {
    const auto found = by_uid_.find(uid.text());
    if (found != by_uid_.end()) return &elements_[found->second];
    NearestName nearest(uid.text());
    for (const Element& element : elements_) nearest.consider(element.uid);
    uid.fail(fmt::format("no element is named {}{}", quote(uid.text()), nearest.suggestion()));
  }

  // In the order of the elements. A connection that is listed twice is still one.
  std::set<std::pair<Element*, Element*>> read_connections() {
    std::set<std::pair<Element*, Element*>> connections;
    for (const JsonField& connection : topology_.at("connections").items()) {
      Element* from = element_at(connection.at("from_node"));
      Element* to = element_at(connection.at("to_node"));
      if (connections.emplace(from, to).second) from->next.push_back(to);
    }
    return connections;
  }

  void follow_line(Element& start, Element* at) {
    OpticalLine line{at->field.location(), &start};
    for (; !at->ends_lines(); at = at->next.front()) {
      if (std::exchange(at->on_a_line, true))
        at->field.fail(fmt::format("two lines run through {}", quote(at->uid)));
      if (at->next.size() > 1)
        at->field.fail(fmt::format("the line branches at {}, which is no ROADM", quote(at->uid)));
      if (at->next.empty()) return loose_.add(at->field.location());
      if (at->kind != ElementKind::kFibre) continue;
      line.length += fibre_km(*at);
      if (line.first_fibre == nullptr) line.first_fibre = at;
    }
    line.to = at;
    lines_.push_back(std::move(line));
  }

  // A transceiver's home is the first ROADM that it reaches with no fibre, or else the first that it reaches.
  void find_homes() {
    for (const bool local : {true, false}) {
      for (const OpticalLine& line : lines_) {
        const bool outward = line.from->kind == ElementKind::kRoadm;
        const Element* roadm = outward ? line.from : line.to;
        Element* other = outward ? line.to : line.from;
        if (roadm->kind != ElementKind::kRoadm || other->kind != ElementKind::kTransceiver) continue;
        if (other->home != nullptr || local != (line.first_fibre == nullptr)) continue;
        other->home = roadm;
        other->is_local = local;
      }
    }
  }

  void add_node(const Element& element) {
    Node node{.name = element.uid};
    const auto metadata = element.field.find("metadata");
    const auto position = metadata ? metadata->find("location") : std::nullopt;
    if (position && position->find("longitude") && position->find("latitude"))
      node.degrees = Point{position->at("longitude").number(), position->at("latitude").number()};
    draft_.nodes.push_back({element.field.location(), element.uid, std::move(node)});
  }

  void add_nodes() {
    std::unordered_map<const Element*, std::size_t> positions;
    for (const Element& element : elements_) {
      if (element.kind != ElementKind::kRoadm) continue;
      positions[&element] = draft_.nodes.size();
      add_node(element);
    }
    for (const Element& element : elements_) {
      if (element.is_local) {
        draft_.nodes[positions[element.home]].aliases.push_back(element.uid);
      } else if (element.kind == ElementKind::kTransceiver) {
        add_node(element);
      }
    }
  }

  // Any line but the one to its home would make a path through the transceiver.
  static bool leaves_home(const Element* end, const Element* other, const OpticalLine& line) {
    return end->home != nullptr && (end->home != other || (end->is_local && line.first_fibre != nullptr));
  }

  void add_links() {
    CountedWarning extra;
    CountedWarning transit;
    std::unordered_map<const Element*, const Element*> neighbour;
    for (const OpticalLine& line : lines_) {
      if (leaves_home(line.from, line.to, line) || leaves_home(line.to, line.from, line)) {
        extra.add(line.location);
        continue;
      }
      if (line.from->is_local || line.to->is_local) continue;
      if (line.from->kind == ElementKind::kTransceiver &&
          neighbour.emplace(line.from, line.to).first->second != line.to)
        transit.add(line.from->field.location());
      DraftLink& link = draft_.links.emplace_back(DraftLink{line.location, line.from->uid, line.to->uid});
      link.attributes["length"] = {line.length};
      if (line.first_fibre != nullptr) link.name = line.first_fibre->uid;
    }
    extra.warn(draft_.notes,
               "a transceiver passes no traffic on, so it belongs to one ROADM, and its other lines were "
               "dropped");
    transit.warn(draft_.notes, "transceivers with several lines and no ROADM were taken to pass traffic on");
  }

  const JsonField& topology_;
  Draft& draft_;
  std::vector<Element> elements_;
  std::unordered_map<std::string, std::size_t> by_uid_;
  std::vector<OpticalLine> lines_;
  CountedWarning loose_;
};

void read_services(const JsonField& services, Draft& draft) {
  constexpr double kGigabit = 1e9;
  bool has_routes = services.find("synchronization").has_value();
  for (const JsonField& request : services.at("path-request").items()) {
    const double traffic =
        request.at("path-constraints").at("te-bandwidth").at("path_bandwidth").number() / kGigabit;
    const DraftDemand demand{request.location(), request.at("source").text(),
                             request.at("destination").text(), traffic};
    draft.demands.push_back(demand);
    if (const auto both = request.find("bidirectional"); both && both->boolean())
      draft.demands.push_back({demand.location, demand.destination, demand.source, traffic});
    has_routes = has_routes || request.find("explicit-route-objects");
  }
  draft.notes.inform("traffic is in Gbit/s; `LoadOptions::unit = 100` counts 100G channels");
  if (has_routes) draft.notes.inform("plans do not honour the file's explicit routes and disjoint pairs");
}

// The object that has the list. The YANG form wraps it in containers such as
// "gnpy-network-topology:topology".
std::optional<JsonField> gnpy_part(const JsonField& object, const std::string& list) {
  if (const auto found = object.find(list); found && found->is_array()) return object;
  for (const std::string& key : object.keys()) {
    if (!key.starts_with("gnpy-") || !object.at(key).is_object()) continue;
    if (auto part = gnpy_part(object.at(key), list)) return part;
  }
  return std::nullopt;
}

}  // namespace

bool is_gnpy(const JsonField& root) { return gnpy_part(root, "elements") || gnpy_part(root, "path-request"); }

Draft read_gnpy(const JsonField& root) {
  const std::optional<JsonField> topology = gnpy_part(root, "elements");
  const std::optional<JsonField> services = gnpy_part(root, "path-request");
  if (!topology && !services) root.fail(R"(there is no list of "elements" or "path-request")");
  Draft draft;
  if (topology) GnpyTopology(*topology, draft).read();
  if (services) read_services(*services, draft);
  return draft;
}

}  // namespace hitless::io
