#include "model/verifier.h"

#include <functional>

#include <gmock/gmock.h>

#include "model/decoding.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

Stream stream(int from, std::vector<int> signals, std::vector<int> merges, const std::vector<int>& spans) {
  Stream result{NodeId{from}, std::move(signals), std::move(merges), {}};
  for (const int span : spans) result.spans.push_back(SpanId{span});
  return result;
}

// Nodes 1 and 2 send to 0 directly, and their XOR through 3. Node 4 hangs on a bridge from 1.
Plan valid_plan() {
  Plan plan{
      .network = test::make_network(5, {{1, 0, 5}, {2, 0, 3}, {1, 3, 3}, {2, 3, 2}, {3, 0, 2}, {4, 1, 10}},
                                    {{4, 0, 2}, {2, 0, 2}}),
      .cost = 50,
      .working_cost = 36,
      .lower_bound = 48,
      .bridges = {{SpanId{5}, NodeId{4}, 2}}};
  const Group group{2,
                    {NodeId{1}, NodeId{2}},
                    {stream(1, {0}, {}, {0}), stream(2, {1}, {}, {1}), stream(1, {0}, {}, {2}),
                     stream(2, {1}, {}, {3}), stream(3, {}, {2, 3}, {4})}};
  plan.destinations.push_back({NodeId{0}, 30, 30, true, 28, {group}});
  return plan;
}

void expect_fault(const std::string& words, const std::function<void(Plan&, Group&)>& damage) {
  Plan plan = valid_plan();
  damage(plan, plan.destinations[0].groups[0]);
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr(words)));
}

TEST(Verifier, AcceptsAValidPlan) { EXPECT_THAT(find_faults(valid_plan()), IsEmpty()); }

TEST(Verifier, RejectsBrokenRoutes) {
  expect_fault("does not touch", [](Plan&, Group& g) { g.streams[0].spans = {SpanId{1}}; });
  expect_fault("no span 9", [](Plan&, Group& g) { g.streams[0].spans = {SpanId{9}}; });
  expect_fault("stops short", [](Plan&, Group& g) { g.streams[4].spans = {SpanId{2}}; });
  expect_fault("is empty", [](Plan&, Group& g) { g.streams[0].spans = {}; });
  expect_fault("away from its source", [](Plan&, Group& g) { g.streams[0].signals = {1}; });
  expect_fault("no signal -1", [](Plan&, Group& g) { g.streams[0].signals = {-1}; });
  expect_fault("ends elsewhere", [](Plan&, Group& g) { g.streams[4].merges = {1, 2}; });
  expect_fault("not an earlier", [](Plan&, Group& g) { g.streams[4].merges = {2, 4}; });
}

TEST(Verifier, RejectsCodesThatAFailureBreaks) {
  // A primary on the parity's route, then a signal with no second path.
  expect_fault("when span 2 fails", [](Plan&, Group& g) { g.streams[0] = stream(1, {0}, {}, {2, 4}); });
  expect_fault("takes 1 paths", [](Plan&, Group& g) { g.streams.resize(2); });
  // Both streams carry the same XOR, so the rank is 1.
  expect_fault("even with no failure", [](Plan&, Group& g) {
    g.sources = {NodeId{1}, NodeId{1}};
    g.streams = {stream(1, {0, 1}, {}, {0}), stream(1, {0, 1}, {}, {2, 4})};
  });
}

TEST(Verifier, RejectsWhatTheSchemeForbids) {
  expect_fault("does not code", [](Plan& p, Group&) { p.scheme = Scheme::kAps; });
  expect_fault("larger than max_group", [](Plan& p, Group&) { p.max_group = 1; });
}

TEST(Verifier, RejectsWrongTotals) {
  expect_fault("1 of 2 units", [](Plan&, Group& g) { g.count = 1; });
  expect_fault("not positive", [](Plan&, Group& g) { g.count = 0; });
  expect_fault("0 of 2 units", [](Plan& p, Group&) { p.destinations.clear(); });
  expect_fault("the cost is 30", [](Plan& p, Group&) { p.destinations[0].cost = 29; });
  expect_fault("total cost is 50", [](Plan& p, Group&) { p.cost = 49; });
  expect_fault("working cost is 36", [](Plan& p, Group&) { p.working_cost = 35; });
  expect_fault("exceeds the cost", [](Plan& p, Group&) { p.destinations[0].lower_bound = 31; });
  expect_fault("not between", [](Plan& p, Group&) { p.lower_bound = 51; });
  expect_fault("not between", [](Plan& p, Group&) { p.lower_bound = 35; });
  expect_fault("bridge loads", [](Plan& p, Group&) { p.bridges[0].from = NodeId{1}; });
  expect_fault("no route", [](Plan& p, Group&) { p.network.spans[SpanId{5}].b = NodeId{4}; });
}

// Three signals from one node over four parallel spans, coded as a chain: a, a+b, b+c, c.
TEST(Verifier, OnlyANonsystematicSchemeMayLeaveASignalWithoutAPrimary) {
  Plan plan{.network = test::make_network(2, {{0, 1, 1}, {0, 1, 1}, {0, 1, 1}, {0, 1, 1}}, {{1, 0, 3}}),
            .cost = 4,
            .working_cost = 3,
            .lower_bound = 3};
  const Group chain{1,
                    std::vector(3, NodeId{1}),
                    {stream(1, {0}, {}, {0}), stream(1, {0, 1}, {}, {1}), stream(1, {1, 2}, {}, {2}),
                     stream(1, {2}, {}, {3})}};
  plan.destinations.push_back({NodeId{0}, 4, 4, false, 3, {chain}});
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr("signal 1 has no uncoded primary")));
  plan.scheme = Scheme::kNsdc;
  EXPECT_THAT(find_faults(plan), IsEmpty());
}

// Two signals leave node 1 by two spans, so each span carries one's primary and the other's parity path.
TEST(Verifier, OnlyTheCoherentSchemeMayShareASpan) {
  Plan plan{
      .network = test::make_network(
          5, {{1, 2, 1}, {1, 3, 1}, {2, 4, 1}, {3, 4, 1}, {2, 0, 9}, {3, 0, 9}, {4, 0, 9}}, {{1, 0, 2}}),
      .cost = 33,
      .working_cost = 20,
      .lower_bound = 20};
  const Group group{1,
                    std::vector(2, NodeId{1}),
                    {stream(1, {0}, {}, {0, 4}), stream(1, {1}, {}, {1, 5}), stream(1, {1}, {}, {0, 2}),
                     stream(1, {0}, {}, {1, 3}), stream(4, {}, {2, 3}, {6})}};
  plan.destinations.push_back({NodeId{0}, 33, 33, false, 20, {group}});
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr("share span 0")));
  plan.scheme = Scheme::kCdc;
  EXPECT_THAT(find_faults(plan), IsEmpty());
}

TEST(Decoder, HandlesMoreSignalsThanAMachineWordHasBits) {
  Group group{1, std::vector(100, NodeId{1}), {stream(1, {}, {}, {0})}};
  for (int signal = 0; signal < 100; ++signal) {
    group.streams[0].signals.push_back(signal);
    group.streams.push_back(stream(1, {signal}, {}, {signal + 1}));
  }
  Decoder decoder(group);
  EXPECT_EQ(decoder.rank(std::vector{90}), group.sources.size());
  EXPECT_LT(decoder.rank(std::vector{26, 90}), group.sources.size());
}

}  // namespace
}  // namespace hitless
