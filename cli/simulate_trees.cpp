#include "cli/simulate_trees.h"

#include <array>

#include <fmt/core.h>

#include "io/text.h"
#include "model/graph.h"
#include "model/plan.h"
#include "report/recoveries.h"

namespace hitless::cli {

std::string tree_recoveries_text(const Plan& plan, const Simulation::Tally& cut) {
  static constexpr std::array<std::string_view, 4> kRecipes{"is LOST", "= route", "= tree",
                                                            "= tree ^ own signal"};
  const Network& network = plan.network;
  const analysis::Cut down{cut.spans, cut.links, cut.exposed > 0};
  std::string text;
  report::for_each_tree_hit(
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

}  // namespace hitless::cli
