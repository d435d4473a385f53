#include "live/group_edits.h"

#include <algorithm>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "hitless/hitless.h"
#include "live/spare_streams.h"
#include "model/linear_decoding.h"
#include "model/loads.h"
#include "model/verifier.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

// Two signals over three parallel spans, the last of which carries a weighted sum.
Group weighted_pair(std::uint8_t weight) {
  const NodeId from{1};
  return {1,
          {from, from},
          {{from, {0}, {}, {SpanId{0}}, {1}},
           {from, {1}, {}, {SpanId{1}}, {1}},
           {from, {0, 1}, {}, {SpanId{2}}, {1, weight}}}};
}

// By the verifier's decoder, one span at a time.
bool survives_without(const Network& network, const Group& group, int gone) {
  LinearDecoder decoder(group);
  for (int failed = -1; failed < network.spans.size(); ++failed) {
    std::vector<int> lost;
    for (int i = 0; i < std::ssize(group.streams); ++i) {
      if (i == gone || std::ranges::count(group.streams[i].spans, SpanId{failed}) > 0) lost.push_back(i);
    }
    if (decoder.rank(lost) < group.sources.size()) return false;
  }
  return true;
}

// Returns how many signals it dropped.
int check_drops(const Plan& plan, NodeId destination, Group group, Random& random) {
  live::GroupJudge judge(plan, destination);
  int drops = 0;
  for (; group.is_linear() && group.sources.size() > 1; ++drops) {
    const int signal = random.between(0, static_cast<int>(group.sources.size()) - 1);
    Group rest = live::without_signals(judge, group, {&signal, 1}).value();
    EXPECT_EQ(find_fault(plan, destination, rest), std::nullopt);
    const std::vector<Link> links = links_of(plan.network, rest);
    EXPECT_TRUE(std::ranges::includes(links_of(plan.network, group), links));
    EXPECT_NEAR(live::cost_without(judge, group, signal), cost_of(plan.network, links), 1e-6);
    EXPECT_EQ(rest.is_linear(), rest.sources.size() > 1);
    for (int i = 0; rest.is_linear() && i < std::ssize(rest.streams); ++i)
      EXPECT_FALSE(survives_without(plan.network, rest, i)) << "stream " << i;
    group = std::move(rest);
  }
  return drops;
}

TEST(GroupEdits, ALinearGroupLessASignalKeepsOnlyTheStreamsThatItNeeds) {
  int drops = 0;
  for (int seed = 0; seed < 24 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = seed % 2 == 0
                          ? random_multigraph(random, 8, 15, 9)
                          : bench::generate_backbone({16, 27, 5000, static_cast<std::uint64_t>(seed)});
    std::erase_if(network.demands, [](const Demand& demand) { return index(demand.destination) != 0; });
    const Plan plan = plan_network(network, {.scheme = Scheme::kLdc, .threads = 1}).plan;
    for (const DestinationPlan& part : plan.destinations) {
      for (const Group& group : part.groups) drops += check_drops(plan, part.node, group, random);
    }
  }
  EXPECT_GT(drops, 200);
}

TEST(GroupEdits, TheLongestSpareStreamGoesUnlessAFailureNeedsIt) {
  const Network network = make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}, {0, 1, 4}});
  Group group = weighted_pair(1);
  group.streams.push_back({NodeId{1}, {0, 1}, {}, {SpanId{3}}, {1, 2}});
  EXPECT_THAT(live::spare_streams(network, group), testing::ElementsAre(false, false, false, true));
  const Failure duct{Failure::Kind::kRisk, 0, {SpanId{1}, SpanId{2}}};
  EXPECT_THAT(live::spare_streams(network, group, {&duct, 1}),
              testing::ElementsAre(false, false, true, false));
  EXPECT_THAT(live::spare_streams(network, group, {}, true), testing::Each(false));
}

TEST(GroupEdits, AWeightlessSignalLosesTheRoutesThatItDoesNotNeed) {
  const Plan plan{Scheme::kLdc, std::nullopt, make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}, {0, 1, 4}})};
  Group group = weighted_pair(1);
  for (Stream& stream : group.streams) stream.weights.clear();
  group.streams.push_back({NodeId{1}, {0}, {}, {SpanId{3}}});
  EXPECT_FALSE(live::is_xor_forest(group));
  const int gone = 1;
  live::GroupJudge judge(plan, NodeId{0});
  EXPECT_EQ(live::without_signals(judge, group, {&gone, 1}).value().streams.size(), 2);
}

TEST(GroupEdits, AFingerprintHoldsTheWeightsButNotTheOrderOfInputs) {
  const auto key = [](const Group& group) { return live::fingerprint(group, {}).key; };
  EXPECT_NE(key(weighted_pair(1)), key(weighted_pair(2)));
  Group swapped = weighted_pair(2);
  std::ranges::reverse(swapped.streams[2].signals);
  EXPECT_NE(key(swapped), key(weighted_pair(2)));
  std::ranges::reverse(swapped.streams[2].weights);
  EXPECT_EQ(key(swapped), key(weighted_pair(2)));
}

TEST(ChangeFile, WeightsMakeItVersion2) {
  const Network network = make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}});
  const auto opening = [&](const Group& group) {
    const auto design = std::make_shared<const Design>(
        Design{DesignId{1}, NodeId{0}, group, {}, links_of(network, group), 6});
    return to_json(Change{{{Step::Kind::kOpen, 4, nullptr, design, -1, {-1, -1}, design->links}}, {}, 24},
                   network);
  };
  Group group = weighted_pair(2);
  EXPECT_EQ(opening(group), source_text("tests/data/change-2.json"));
  for (Stream& stream : group.streams) stream.weights.clear();
  EXPECT_THAT(opening(group), testing::HasSubstr(R"("version": 1,)"));
}

}  // namespace
}  // namespace hitless::test
