#include <array>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <vector>

#include <gmock/gmock.h>

#include "hitless/hitless_c.h"

namespace {

// The code and the message, or "" for none.
std::string outcome(hitless_error* error) {
  if (error == nullptr) return "";
  std::string text = std::to_string(hitless_error_code(error)) + " " + hitless_error_message(error);
  hitless_error_free(error);
  return text;
}

// Three spans between A and B, and C on a bridge.
class CInterface : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(outcome(hitless_network_new(&network)), "");
    for (const char* name : {"A", "B", "C"}) ASSERT_EQ(outcome(hitless_network_add_node(network, name)), "");
    for (const double length : {1, 2, 3})
      ASSERT_EQ(outcome(hitless_network_add_span(network, 0, 1, length)), "");
    ASSERT_EQ(outcome(hitless_network_add_span(network, 1, 2, 10)), "");
    ASSERT_EQ(outcome(hitless_network_add_demand(network, 0, 1, 2)), "");
    ASSERT_EQ(outcome(hitless_options_new(&options)), "");
  }
  void TearDown() override {
    hitless_change_free(change);
    hitless_planner_free(planner);
    hitless_options_free(options);
    hitless_network_free(network);
  }

  hitless_network* network = nullptr;
  hitless_options* options = nullptr;
  hitless_planner* planner = nullptr;
  hitless_change* change = nullptr;
};

// Frees the list.
std::vector<std::string> taken(hitless_texts* texts) {
  std::vector<std::string> all(hitless_texts_count(texts));
  for (size_t i = 0; i < all.size(); ++i) all[i] = hitless_texts_at(texts, i);
  hitless_texts_free(texts);
  return all;
}

TEST_F(CInterface, CircuitsAreFoundAndReleasedByTheirIds) {
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  ASSERT_EQ(outcome(hitless_planner_admit_circuit(planner, "mine", 0, 2, 1, nullptr)), "");
  EXPECT_THAT(outcome(hitless_planner_admit_circuit(planner, nullptr, 0, 1, 1, nullptr)),
              testing::StartsWith("2 "));
  ASSERT_EQ(outcome(hitless_planner_admit_circuit(planner, nullptr, 0, 1, 1, &change)), "");
  EXPECT_STREQ(hitless_change_circuit(change), "c1");
  EXPECT_EQ(hitless_texts_count(hitless_change_moved(change)), 0);
  hitless_placement* placement = nullptr;
  ASSERT_EQ(outcome(hitless_planner_circuit(planner, "mine", &placement)), "");
  EXPECT_EQ(hitless_placement_demand(placement).destination, 2);
  ASSERT_EQ(hitless_placement_ride_count(placement), 1);
  const hitless_ride ride = hitless_placement_ride(placement, 0);
  EXPECT_EQ(hitless_design_group(ride.design).design, ride.seat.design);
  EXPECT_EQ(ride.route_count, 2);
  EXPECT_EQ(hitless_placement_route(placement, 0, 1).span_count, 1);
  ASSERT_EQ(hitless_placement_bridge_count(placement), 1);
  EXPECT_EQ(hitless_placement_bridge(placement, 0).span, 3);
  hitless_placement_free(placement);
  hitless_change_free(change);
  change = nullptr;
  ASSERT_EQ(outcome(hitless_planner_release_circuit(planner, "c1", &change)), "");
  const hitless_texts* riders = hitless_change_step_circuits(change, 0);
  ASSERT_GE(hitless_texts_count(riders), 1);
  EXPECT_STREQ(hitless_texts_at(riders, 0), "c1");
  EXPECT_EQ(outcome(hitless_planner_release_circuit(planner, "c1", nullptr)),
            R"(2 there is no circuit "c1")");
  hitless_texts* ids = nullptr;
  ASSERT_EQ(outcome(hitless_planner_circuits(planner, &ids)), "");
  EXPECT_THAT(taken(ids), testing::ElementsAre("mine"));
}

TEST_F(CInterface, ItLooksForTheSitesInTheFileThatIsNamed) {
  hitless_load_options* load = nullptr;
  ASSERT_EQ(outcome(hitless_load_options_new(&load)), "");
  EXPECT_EQ(outcome(hitless_load_options_set(load, "nodes", "no such sites.csv")), "");
  const std::string table = "from,to,km\nA,B,1\nB,C,1\nC,A,1\n";
  hitless_network* sited = nullptr;
  EXPECT_THAT(outcome(hitless_network_parse_with(table.data(), table.size(), load, &sited, nullptr)),
              testing::HasSubstr("no such sites.csv"));
  hitless_load_options_free(load);
}

TEST_F(CInterface, ItLoadsWithOptionsAndVerifies) {
  hitless_load_options* load = nullptr;
  ASSERT_EQ(outcome(hitless_load_options_new(&load)), "");
  EXPECT_THAT(outcome(hitless_load_options_set(load, "colour", "1")), testing::HasSubstr("no load option"));
  EXPECT_THAT(outcome(hitless_load_options_set(load, "gravity", "1.5")), testing::HasSubstr("whole number"));
  EXPECT_EQ(outcome(hitless_load_options_set(load, "gravity", "6")), "");
  EXPECT_EQ(outcome(hitless_load_options_set(load, "length", "y")), "");
  const std::string table = "from,to,x,y\nA,B,1,7\nB,C,1,7\nC,A,1,7\n";
  hitless_network_free(network);
  network = nullptr;
  hitless_texts* texts = nullptr;
  EXPECT_EQ(outcome(hitless_network_parse_with(table.data(), table.size(), load, &network, &texts)), "");
  hitless_load_options_free(load);
  ASSERT_NE(texts, nullptr);
  EXPECT_THAT(taken(texts), testing::Not(testing::IsEmpty()));
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  char* json = nullptr;
  ASSERT_EQ(outcome(hitless_planner_json(planner, &json)), "");
  std::string plan = json;
  hitless_text_free(json);
  ASSERT_EQ(outcome(hitless_verify(plan.data(), plan.size(), &texts)), "");
  EXPECT_THAT(taken(texts), testing::IsEmpty());
  ASSERT_THAT(plan, testing::HasSubstr(R"("cost": 126)"));
  plan.replace(plan.find(R"("cost": 126)"), 11, R"("cost": 127)");
  ASSERT_EQ(outcome(hitless_verify(plan.data(), plan.size(), &texts)), "");
  EXPECT_THAT(taken(texts), testing::Contains(testing::HasSubstr("cost")));
  EXPECT_THAT(outcome(hitless_verify_file("no such plan.json", &texts)), testing::StartsWith("2 "));
}

TEST_F(CInterface, ItComparesSchemes) {
  hitless_comparison* comparison = nullptr;
  EXPECT_EQ(outcome(hitless_compare(network, 7, options, &comparison)), "2 there is no breakdown 7");
  ASSERT_EQ(outcome(hitless_compare(network, HITLESS_BY_DESTINATION, options, &comparison)), "");
  const hitless_row first = hitless_comparison_row(comparison, 0);
  EXPECT_STREQ(first.scheme, "aps");
  EXPECT_EQ(first.cost, 6);
  const hitless_row last = hitless_comparison_row(comparison, hitless_comparison_row_count(comparison) - 1);
  EXPECT_STREQ(last.part, "B");
  EXPECT_TRUE(std::isnan(last.outage_ms));
  EXPECT_NE(hitless_comparison_cheapest_hitless(comparison), nullptr);
  hitless_comparison_free(comparison);
}

TEST_F(CInterface, ARefusalHasItsOwnCodeAndNamesTheFullSpans) {
  EXPECT_EQ(outcome(hitless_network_set_price(network, 4, 1)), "2 there is no span 4");
  for (int span = 0; span < 4; ++span) ASSERT_EQ(outcome(hitless_network_set_price(network, span, 2)), "");
  ASSERT_EQ(outcome(hitless_network_set_capacity(network, 3, 1)), "");
  ASSERT_EQ(outcome(hitless_network_add_delay_limit(network, 2, 0, 0.05)), "");
  for (const char* flag : {"capacity", "duplex", "prices", "demand_delays"})
    ASSERT_EQ(outcome(hitless_options_set(options, flag, "1")), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  EXPECT_THAT(outcome(hitless_planner_admit(planner, 2, 0, 1, nullptr)), testing::StartsWith("5 "));
  hitless_error* error = hitless_planner_admit(planner, 1, 2, 2, nullptr);
  size_t count = 0;
  const int32_t* spans = hitless_error_spans(error, &count);
  EXPECT_THAT(std::vector(spans, spans + count), testing::ElementsAre(3));
  EXPECT_THAT(outcome(error), testing::StartsWith("4 "));
  ASSERT_EQ(outcome(hitless_planner_admit(planner, 1, 2, 1, &change)), "");
  EXPECT_EQ(hitless_change_cost(change), 4);
}

TEST_F(CInterface, ATreeAndItsConnectionsCanBeRead) {
  ASSERT_EQ(outcome(hitless_options_set(options, "scheme", "cpp")), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  ASSERT_EQ(outcome(hitless_planner_admit(planner, 1, 0, 1, &change)), "");
  EXPECT_EQ(hitless_change_cost(change), 0);
  const hitless_step step = hitless_change_step(change, 0);
  EXPECT_EQ(step.kind, HITLESS_FILL);
  EXPECT_EQ(hitless_design_group(step.after).sources[step.signal], 1);
  EXPECT_EQ(hitless_design_tree(step.after).span_count, 1);
  EXPECT_EQ(hitless_design_tree(step.after).connection_count,
            hitless_design_group(step.after).signal_count / 2);
  const hitless_connection connection = hitless_design_connection(step.after, step.signal / 2);
  EXPECT_EQ(connection.to, 1);
  EXPECT_EQ(connection.span_count, 1);
}

TEST_F(CInterface, AChangeCanBeReadWholeAndItsSeatReleased) {
  ASSERT_EQ(outcome(hitless_options_set(options, "scheme", "aps")), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  ASSERT_EQ(outcome(hitless_planner_admit(planner, 0, 2, 4, &change)), "");
  EXPECT_EQ(hitless_change_cost(change), 4 * (1 + 2 + 10));
  ASSERT_EQ(hitless_change_bridge_count(change), 1);
  EXPECT_EQ(hitless_change_bridge(change, 0).units, 4);
  ASSERT_EQ(hitless_change_step_count(change), 1);
  const hitless_step step = hitless_change_step(change, 0);
  EXPECT_EQ(step.kind, HITLESS_OPEN);
  EXPECT_EQ(step.before, nullptr);
  ASSERT_EQ(step.added_count, 2);
  EXPECT_EQ(step.added[1].span, 1);
  const hitless_group group = hitless_design_group(step.after);
  ASSERT_EQ(group.stream_count, 2);
  EXPECT_EQ(group.destination, 1);
  EXPECT_EQ(hitless_design_stream(step.after, 0).spans[0] + hitless_design_stream(step.after, 1).spans[0], 1);
  EXPECT_EQ(hitless_design_weights(step.after, 0), nullptr);
  const hitless_seat seat{group.design, step.signal};
  EXPECT_EQ(outcome(hitless_planner_release(planner, 0, 2, 3, &seat, 1, nullptr)), "");
  int64_t units = 0;
  EXPECT_EQ(outcome(hitless_planner_units(planner, 0, 2, &units)), "");
  EXPECT_EQ(units, 1);
}

TEST_F(CInterface, APlanGoesOutAsTextAndComesBackToBeReplanned) {
  ASSERT_EQ(outcome(hitless_planner_new(network, nullptr, &planner)), "");
  char* text = nullptr;
  ASSERT_EQ(outcome(hitless_planner_json(planner, &text)), "");
  hitless_planner_free(std::exchange(planner, nullptr));
  EXPECT_EQ(outcome(hitless_planner_parse(text, std::strlen(text), nullptr, &planner)), "");
  hitless_text_free(text);
  const hitless_demand demand{1, 0, 6};
  EXPECT_EQ(outcome(hitless_planner_expect(planner, &demand, 1, nullptr)), "");
  EXPECT_EQ(outcome(hitless_planner_replan_some(planner, &demand, 1, nullptr, nullptr)), "");
  ASSERT_EQ(outcome(hitless_planner_running(planner, &change)), "");
  EXPECT_EQ(hitless_change_cost(change), 8 * 3);
  EXPECT_EQ(outcome(hitless_planner_replan(planner, nullptr, 0, nullptr, nullptr)), "");
  double cost = 1;
  EXPECT_EQ(outcome(hitless_planner_cost(planner, &cost)), "");
  EXPECT_EQ(cost, 0);
}

TEST_F(CInterface, ALinearDesignHasAWeightForEachInput) {
  ASSERT_EQ(outcome(hitless_options_set(options, "scheme", "ldc")), "");
  ASSERT_EQ(outcome(hitless_network_add_span(network, 0, 1, 2)), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  ASSERT_EQ(outcome(hitless_planner_running(planner, &change)), "");
  EXPECT_EQ(hitless_change_cost(change), 1 + 2 + 2);
  const hitless_design* design = hitless_change_step(change, 0).after;
  ASSERT_EQ(hitless_design_group(design).signal_count, 2);
  for (size_t i = 0; i < hitless_design_group(design).stream_count; ++i) {
    const hitless_stream stream = hitless_design_stream(design, i);
    const uint8_t* weights = hitless_design_weights(design, i);
    ASSERT_NE(weights, nullptr);
    EXPECT_THAT(std::vector(weights, weights + stream.signal_count + stream.merge_count),
                testing::Each(testing::Gt(0)));
  }
  EXPECT_EQ(outcome(hitless_planner_release(planner, 0, 1, 1, nullptr, 0, nullptr)), "");
  double cost = 0;
  EXPECT_EQ(outcome(hitless_planner_cost(planner, &cost)), "");
  EXPECT_EQ(cost, 1 + 2);
}

TEST_F(CInterface, RisksAreProtectedOnRequest) {
  const std::array<int32_t, 2> duct{0, 1};
  ASSERT_EQ(outcome(hitless_network_add_risk(network, "duct", duct.data(), duct.size(), nullptr, 0)), "");
  EXPECT_EQ(outcome(hitless_network_add_risk(network, "site", nullptr, 0, nullptr, 1)),
            "2 an argument is NULL");
  for (const auto& [kinds, unit_cost] :
       {std::pair("nodes, risks", 1 + 3), {"pairs", 1 + 2 + 3}, {"spans", 1 + 2}}) {
    ASSERT_EQ(outcome(hitless_options_set(options, "protect", kinds)), "");
    ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
    double cost = 0;
    EXPECT_EQ(outcome(hitless_planner_cost(planner, &cost)), "");
    EXPECT_EQ(cost, 2 * unit_cost) << kinds;
    hitless_planner_free(std::exchange(planner, nullptr));
  }
  for (const char* kinds : {"", "risks,", "ducts"})
    EXPECT_THAT(outcome(hitless_options_set(options, "protect", kinds)),
                testing::StartsWith("2 protect: expected"));
}

TEST_F(CInterface, ATableOfRisksIsAddedAndStrictRefusesWhatOneCutsOff) {
  ASSERT_EQ(outcome(hitless_network_add_span(network, 0, 2, 10)), "");
  const std::string path = testing::TempDir() + "hitless-c-risks.csv";
  std::ofstream(path) << "risk,a,b\nriver,A,C\nriver,B,C\n";
  EXPECT_EQ(outcome(hitless_network_load_risks(network, path.c_str())), "");
  std::filesystem::remove(path);
  EXPECT_THAT(outcome(hitless_network_load_risks(network, "missing.csv")),
              testing::StartsWith("2 missing.csv"));
  ASSERT_EQ(outcome(hitless_options_set(options, "protect", "risks")), "");
  ASSERT_EQ(outcome(hitless_options_set(options, "strict", "1")), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  EXPECT_THAT(outcome(hitless_planner_admit(planner, 0, 2, 1, nullptr)),
              testing::StartsWith("3 the loss of risk \"river\""));
}

TEST_F(CInterface, AStopEndsTheSearch) {
  hitless_stop* stop = nullptr;
  ASSERT_EQ(outcome(hitless_stop_new(&stop)), "");
  EXPECT_EQ(outcome(hitless_options_set_stop(options, stop)), "");
  hitless_stop_request(stop);
  hitless_stop_free(stop);
  ASSERT_EQ(outcome(hitless_planner_new(network, nullptr, &planner)), "");
  const hitless_demand demand{0, 1, 7};
  ASSERT_EQ(outcome(hitless_planner_replan(planner, &demand, 1, options, &change)), "");
  EXPECT_EQ(hitless_change_ending(change), HITLESS_STOPPED);
  int ending = -1;
  ASSERT_EQ(outcome(hitless_planner_ending(planner, &ending)), "");
  EXPECT_EQ(ending, HITLESS_STOPPED);
}

TEST_F(CInterface, ErrorsHaveACodeAndAMessage) {
  EXPECT_EQ(outcome(hitless_options_set(options, "colour", "red")), "2 there is no option \"colour\"");
  EXPECT_THAT(outcome(hitless_options_set(options, "threads", "1.5")),
              testing::StartsWith("2 threads: expected a whole"));
  EXPECT_THAT(outcome(hitless_options_set(options, "max_group", "0")),
              testing::Eq("2 max_group must be at least 1"));
  EXPECT_EQ(outcome(hitless_planner_admit(nullptr, 0, 1, 1, nullptr)), "2 an argument is NULL");
  EXPECT_THAT(outcome(hitless_planner_load("missing.json", nullptr, &planner)),
              testing::StartsWith("2 missing.json"));
  ASSERT_EQ(outcome(hitless_options_set(options, "strict", "1")), "");
  ASSERT_EQ(outcome(hitless_planner_new(network, options, &planner)), "");
  EXPECT_THAT(outcome(hitless_planner_admit(planner, 0, 2, 1, &change)), testing::StartsWith("3 span 3"));
  EXPECT_EQ(change, nullptr);
}

}  // namespace
