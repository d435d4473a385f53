// A change, for those who configure it. Each design is written once, and the steps refer to it.
#include <algorithm>
#include <array>
#include <map>

#include "hitless/errors.h"
#include "hitless/files.h"
#include "io/plan_json.h"
#include "model/decoding.h"

namespace hitless {
namespace io {
namespace {

constexpr std::array<std::string_view, 6> kStepKinds{"open", "fill", "graft", "vacate", "prune", "close"};

void write_links(JsonWriter& out, std::string_view key, const std::vector<Link>& links,
                 const Network& network) {
  out.key(key).begin_array();
  for (const Link& link : links)
    out.begin_object().field("span", index(link.span)).field("from", network.name_of(link.from)).end();
  out.end();
}

void write_circuit_ids(JsonWriter& out, std::string_view key, const std::vector<std::string>& ids) {
  if (ids.empty()) return;
  out.key(key).begin_array();
  for (const std::string& id : ids) out.value(id);
  out.end();
}

// An id may not fit the 53 bits that some readers keep, so it is text.
std::string id_of(const Design& design) { return std::to_string(static_cast<std::int64_t>(design.id)); }

void write_step(JsonWriter& out, const Step& step, const Network& network) {
  out.begin_object().field("kind", kStepKinds.at(index(step.kind))).field("copies", step.copies);
  if (step.before) out.field("before", id_of(*step.before));
  if (step.after) out.field("after", id_of(*step.after));
  if (step.signal >= 0) out.field("signal", step.signal);
  out.numbers("origins", step.origins);
  write_links(out, "added", step.added, network);
  write_links(out, "freed", step.freed, network);
  write_circuit_ids(out, "circuits", step.circuits);
  out.end();
}

// A reader of version 1 would take a weighted sum for an XOR, and expects each signal to start twice and one
// that is alone to take two routes.
bool needs_version_2(const Group& group) {
  std::vector<int> starts(group.sources.size());
  for (const Stream& stream : group.streams) {
    for (const int signal : stream.signals) ++starts.at(signal);
  }
  return group.is_linear() || std::ranges::any_of(starts, [](int times) { return times != 2; }) ||
         (starts.size() == 1 && has_copies(group));
}

std::map<DesignId, const Design*> designs_in(const Change& change, const Network& network) {
  std::map<DesignId, const Design*> designs;
  bool fits = std::ranges::all_of(change.bridges,
                                  [&](const BridgeLoad& load) { return network.nodes.contains(load.from); });
  for (const Step& step : change.steps) {
    for (const Design* design : {step.before.get(), step.after.get()}) {
      if (design == nullptr || !designs.emplace(design->id, design).second) continue;
      fits = fits && network.nodes.contains(design->destination) &&
             std::ranges::all_of(design->links,
                                 [&](const Link& link) { return network.nodes.contains(link.from); });
    }
  }
  if (!fits) throw InputError("the change is for another network");
  return designs;
}

}  // namespace
}  // namespace io

std::string to_json(const Change& change, const Network& network) {
  using Style = io::JsonWriter::Style;
  const std::map<DesignId, const Design*> designs = io::designs_in(change, network);
  const bool is_version_2 = std::ranges::any_of(designs, [](const auto& entry) {
    return entry.second->tree || io::needs_version_2(entry.second->group);
  });
  io::JsonWriter out;
  out.begin_object(Style::kLines)
      .field("format", "hitless-change")
      .field("version", is_version_2 ? 2 : 1)
      .field("cost", change.cost);
  out.key("designs").begin_array(Style::kLines);
  for (const auto& [id, design] : designs) {
    out.begin_object()
        .field("id", io::id_of(*design))
        .field("destination", network.name_of(design->destination));
    out.field("cost", design->cost).numbers("idle", design->idle);
    io::write_code(out, design->group, network);
    if (design->tree) io::write_code(out, *design->tree, network);
    out.end();
  }
  out.end().key("steps").begin_array(Style::kLines);
  for (const Step& step : change.steps) io::write_step(out, step, network);
  io::write_bridges(out.end(), change.bridges, network);
  if (!change.circuit.empty()) out.field("circuit", change.circuit);
  io::write_circuit_ids(out, "moved", change.moved);
  return out.end().finish();
}

}  // namespace hitless
