#include "model/bound.h"

#include <gtest/gtest.h>

#include "hitless/errors.h"
#include "hitless/planner.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

TEST(LowerBound, AboveTheCostByMoreThanRoundingIsAnInternalError) {
  EXPECT_EQ(LowerBound{99}.reported_for(100), 99);
  EXPECT_EQ(LowerBound{100 + 1e-9}.reported_for(100), 100);
  EXPECT_THROW((void)LowerBound{100.001}.reported_for(100), InternalError);
}

TEST(LowerBound, IsRaisedOnlyByOneThatHoldsForItsPlans) {
  LowerBound bound{10, BoundSource::kDetours, {Scheme::kNsdc, 3}};
  EXPECT_THROW(bound.raise({20, BoundSource::kLp, {Scheme::kSdc, 3}}), InternalError);
  EXPECT_THROW(bound.raise({20, BoundSource::kLp, {Scheme::kNsdc, 2}}), InternalError);
  bound.raise({12, BoundSource::kCuts, {}});
  bound.raise({11, BoundSource::kLp, {Scheme::kCdc, 3}});
  EXPECT_EQ(bound.value, 12);
  EXPECT_EQ(bound.source, BoundSource::kCuts);
  LowerBound for_cycles{10, BoundSource::kLp, {Scheme::kPcycle}};
  EXPECT_THROW(for_cycles.raise({12, BoundSource::kCuts, {}}), InternalError);
}

// Node 1 reaches the destination, of degree 2, over three long spans. Two signals need only those three, if
// their XOR is copied on to both short spans: 3 × 50 + 6 × 2 = 162, where 1+1 costs 2 × 104.
Plan plan_beyond_the_cap() {
  const Network network = test::make_network(
      5, {{1, 2, 50}, {1, 3, 50}, {1, 4, 50}, {4, 2, 2}, {4, 3, 2}, {2, 0, 2}, {3, 0, 2}}, {{1, 0, 2}});
  const NodeId source{1};
  const Group group{1,
                    {source, source},
                    {{source, {0}, {}, {SpanId{0}, SpanId{5}}},
                     {source, {1}, {}, {SpanId{1}, SpanId{6}}},
                     {source, {0, 1}, {}, {SpanId{2}}},
                     {NodeId{4}, {}, {2}, {SpanId{3}, SpanId{5}}},
                     {NodeId{4}, {}, {2}, {SpanId{4}, SpanId{6}}}}};
  return {Scheme::kCdc, {}, network, 162, 104, 162, {}, {{NodeId{0}, 162, 162, true, 162, {group}}}};
}

TEST(DegreeCap, IsStatedBesideACoherentProof) {
  const Network network = plan_beyond_the_cap().network;
  const DestinationPlan coherent = plan_network(network, {.scheme = Scheme::kCdc}).plan.destinations[0];
  EXPECT_EQ(coherent.lower_bound, 208);
  EXPECT_EQ(coherent.max_signals, 1);
  EXPECT_EQ(plan_network(network).plan.destinations[0].max_signals, std::nullopt);
}

TEST(DegreeCap, APlanBeyondItGetsNoCappedBound) {
  EXPECT_EQ(with_baselines(plan_beyond_the_cap()).plan.lower_bound, 104);
  Planner planner(plan_beyond_the_cap());
  (void)planner.replan(std::vector<Demand>{{NodeId{1}, NodeId{0}, 4}});
  const Plan plan = planner.plan();
  EXPECT_EQ(plan.lower_bound, 208);
  EXPECT_FALSE(plan.destinations[0].lp_proven);
  EXPECT_EQ(plan.destinations[0].bound_source, BoundSource::kWorkingCost);
}

}  // namespace
}  // namespace hitless
