#include "cli/simulate_trees.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "analysis/tree_trial.h"
#include "io/text.h"
#include "model/graph.h"
#include "model/loads.h"
#include "model/plan.h"

namespace hitless::cli {
namespace {

template <class Visit>
void for_each_tree_hit(const Plan& plan, const analysis::Cut& cut, const Visit& visit) {
  const SimulationOptions brief{.frames = 4, .payload = 1};
  const std::span<const TreeGroup> trees = tree_groups(plan);
  for (std::size_t i = 0; i < trees.size(); ++i) {
    if (std::ranges::none_of(links_of(plan.network, trees[i]), [&](Link link) { return cut.takes(link); }))
      continue;
    analysis::TreeTrial trial(plan.network, trees[i], brief, 0);
    static_cast<void>(trial.run(cut));
    visit(i, trees[i], trial.sources());
  }
}

}  // namespace

std::string tree_recoveries_text(const Plan& plan, const Simulation::Tally& cut) {
  static constexpr std::array<std::string_view, 4> kRecipes{"is LOST", "= route", "= tree",
                                                            "= tree ^ own signal"};
  const Network& network = plan.network;
  const analysis::Cut down{cut.spans, cut.links, cut.exposed > 0};
  std::string text;
  for_each_tree_hit(
      plan, down,
      [&](std::size_t number, const TreeGroup& group, const std::vector<TreeCodec::Source>& sources) {
        text += fmt::format("  Tree {}\n", number);
        for (std::size_t end = 0; end < sources.size(); ++end) {
          const Connection& connection = group.connections[end / 2];
          const std::array nodes{connection.from,
                                 nodes_along(network, connection.from, connection.spans).back()};
          const NodeId from = nodes.at(1 - end % 2);
          const NodeId to = nodes.at(end % 2);
          const bool is_exposed = sources[end] == TreeCodec::Source::kNone && down.exposes(network, from, to);
          text += fmt::format("    connection {}, {} to {} {}\n", end / 2,
                              io::printable(network.name_of(from)), io::printable(network.name_of(to)),
                              is_exposed ? "is exposed" : kRecipes.at(index(sources[end])));
        }
      });
  return text;
}

void write_tree_recoveries(io::JsonWriter& out, const Plan& plan, const Simulation::Tally& cut) {
  static constexpr std::array<std::string_view, 4> kSources{"none", "route", "tree", "tree_and_own"};
  for_each_tree_hit(
      plan, {cut.spans, cut.links},
      [&](std::size_t number, const TreeGroup& /*group*/, const std::vector<TreeCodec::Source>& sources) {
        out.begin_object().field("tree", number).key("ends").begin_array();
        for (const TreeCodec::Source source : sources) out.value(kSources.at(index(source)));
        out.end().end();
      });
}

}  // namespace hitless::cli
