#include "io/plan_json.h"

#include <gmock/gmock.h>

#include "hitless/planning.h"
#include "io/encoding.h"
#include "io/network_json.h"
#include "model/verifier.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using test::source_text;
using testing::HasSubstr;

TEST(PlanJson, WhatIsWrittenReadsBackTheSame) {
  for (int seed = 0; seed < 30; ++seed) {
    test::Random random(seed);
    const Plan plan = plan_network(test::random_multigraph(random, 7, 12, 1000)).plan;
    EXPECT_TRUE(read_plan_json(write_plan_json(plan)) == plan) << seed;
  }
}

// The files in tests/data are what releases wrote. They are never regenerated.
TEST(ReleasedFiles, Version1OpensWhole) {
  const std::string network = source_text("tests/data/network-1.json");
  EXPECT_EQ(write_network_json(test::read_network(network).network), network);
  const std::string text = source_text("tests/data/plan-1.json");
  const Plan plan = read_plan_json(text);
  EXPECT_THAT(find_faults(plan), testing::IsEmpty());
  EXPECT_EQ(write_plan_json(plan), text);
  EXPECT_TRUE(test::read_network(text).network == plan.network);
}

TEST(ReleasedFiles, Version1OfPcyclesOpensWhole) {
  const std::string text = source_text("tests/data/plan-1-pcycle.json");
  const Plan plan = read_plan_json(text);
  EXPECT_THAT(find_faults(plan), testing::IsEmpty());
  EXPECT_EQ(write_plan_json(plan), text);
}

TEST(ReleasedFiles, TreesAndBackupsOpenWhole) {
  for (const std::string name : {"trees", "backups"}) {
    const std::string text = source_text("tests/data/plan-2-" + name + ".json");
    const Plan plan = read_plan_json(text);
    EXPECT_THAT(find_faults(plan), testing::IsEmpty());
    EXPECT_EQ(write_plan_json(plan), text);
    for (int seed = 0; seed < 200; ++seed) {
      test::Random random(seed);
      test::error_of([&] { (void)find_faults(read_plan_json(decode_text(test::damaged(text, random)))); });
    }
  }
}

TEST(ReleasedFiles, PricesAndLimitsOpenWhole) {
  const std::string text = source_text("tests/data/plan-2-limits.json");
  const Plan plan = read_plan_json(text);
  EXPECT_TRUE(plan.limits == (Limits{.capacity = true, .duplex = true, .module = 2, .demand_delays = true}));
  EXPECT_THAT(find_faults(plan), testing::IsEmpty());
  EXPECT_EQ(write_plan_json(plan), text);
}

TEST(ReleasedFiles, APriceInVersion1DoesNotApply) {
  std::string text = source_text("tests/data/plan-1.json");
  text.insert(text.find(R"("length")"), R"("price": 1000, )");
  const Plan plan = read_plan_json(text);
  EXPECT_EQ(plan.network.price_of(SpanId{0}), plan.network.spans[SpanId{0}].length);
}

TEST(PlanJson, TreesAndBackupsReadBackTheSame) {
  for (int seed = 0; seed < 8; ++seed) {
    test::Random random(seed);
    const Options options{.scheme = seed % 2 == 0 ? Scheme::kCpp : Scheme::kSbpp,
                          .protect = {.nodes = seed >= 4}};
    const Plan plan = plan_network(test::random_multigraph(random, 5, 8, 10), options).plan;
    EXPECT_TRUE(read_plan_json(write_plan_json(plan)) == plan) << seed;
  }
}

TEST(PlanJson, AFaultIsNamedWithItsPlace) {
  const auto error_with = [](const std::string& old, const std::string& with) {
    return test::error_of(
        [&] { (void)read_plan_json(test::replaced(source_text("tests/data/plan-1.json"), old, with)); });
  };
  EXPECT_THAT(error_with("hitless-plan", "other"), HasSubstr("not a plan file"));
  EXPECT_THAT(error_with("\"version\": 1", "\"version\": 3"), HasSubstr("versions 1 to 2 only"));
  EXPECT_THAT(error_with("\"sdc\"", "\"xyz\""), HasSubstr("scheme \"xyz\""));
  EXPECT_THAT(error_with("\"count\": ", "\"count\": 0."),
              HasSubstr("destinations[0].groups[0].count: expected a whole"));
  EXPECT_THAT(error_with("\"merges\"", "\"joins\""), HasSubstr("streams[0]: \"merges\" is missing"));
}

TEST(PlanJson, DamagedPlansAreRefusedOrJudgedButNeverCrash) {
  const std::string text = source_text("tests/data/plan-1.json");
  int faulty = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    test::Random random(seed);
    test::error_of([&] {
      faulty += find_faults(read_plan_json(decode_text(test::damaged(text, random)))).empty() ? 0 : 1;
    });
  }
  EXPECT_GT(faulty, 0);
}

}  // namespace
}  // namespace hitless::io
