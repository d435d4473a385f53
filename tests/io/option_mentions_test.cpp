// The library's messages name options as fields, which a front end can respell.
#include "io/option_mentions.h"

#include <gmock/gmock.h>

#include "hitless/hitless.h"

namespace hitless::io {
namespace {

std::string bracketed(std::string_view message) {
  return respell_options(message, [](const OptionMention& mention) {
    return "<" + std::string(mention.field) + "|" + std::string(mention.bare_value()) + ">";
  });
}

// The error that the call throws, or else nothing.
std::string refusal_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

void expect_fields_and_no_flags(const std::string& message) {
  EXPECT_THAT(message, testing::Not(testing::ContainsRegex("--[a-z]")));
  EXPECT_NE(bracketed(message), message);
  EXPECT_THAT(bracketed(message), testing::Not(testing::ContainsRegex("`|Options::|Assumptions::")));
}

TEST(OptionMentions, AreFoundWithTheirValues) {
  EXPECT_EQ(bracketed("`Options::gap` is low (see `Assumptions::us_per_km`)"),
            "<gap|> is low (see <us_per_km|>)");
  EXPECT_EQ(bracketed("say `LoadOptions::ends = \"a,b\"`, or `LoadOptions::decimal = ','`"),
            "say <ends|a,b>, or <decimal|','>");
  EXPECT_EQ(bracketed("\"12\" duct\" and \"\"\": see `LoadOptions::unit = 1`"),
            "\"12\" duct\" and \"\"\": see <unit|1>");
}

TEST(OptionMentions, OtherTextIsLeftAlone) {
  for (const char* text : {"no node is named \"a `Options::gap` b\"", "Options::gap.csv: line 1",
                           "in/`Options::gap`.csv: line 1", "`std::vector`", "`Options::`", "`Options::gap",
                           "`Options::gap = ", "`Options::gap = \"`", "\"", "`", ""})
    EXPECT_EQ(bracketed(text), text);
}

TEST(OptionMentions, AdviceOnFilesHoldsNoFlag) {
  const std::string triangle = "from,to,km\nA,B,1\nB,C,2\nC,A,3\n";
  const std::vector<std::pair<std::string, LoadOptions>> cases{
      {"hello", {}},
      {"A,12,B\nB,7,C\nC,30,A\n", {}},
      {"from,to,length,distance\nA,B,1,2\nB,C,2,3\nC,A,3,4\n", {}},
      {"from,to,km\nA,B,\"1,234\"\nB,C,\"2,345\"\nC,A,\"3,456\"\n", {}},
      {"from,to,km\nK\xF6ln,B,1\nB,C,2\nC,K\xF6ln,3\n", {}},
      {"A B 0.1\nB C 0.2\nC A 0.3\n", {}},
      {triangle, {.format = "other"}},
      {triangle, {.length = "miles"}},
      {triangle, {.demands = "demands.csv", .gravity = 5}},
      {triangle, {.gravity = 0}},
      {triangle, {.unit = 0}},
      {triangle, {.destinations = "D"}},
      {triangle, {.ends = "1,1"}}};
  for (const auto& item : cases) {
    SCOPED_TRACE(item.first);
    std::vector<Note> notes;
    std::string said = refusal_of([&] { (void)parse_network(item.first, item.second, &notes); });
    for (const Note& note : notes) said += " " + note.text;
    expect_fields_and_no_flags(said);
  }
}

TEST(OptionMentions, RefusalsOfOptionsHoldNoFlag) {
  const auto check = [](const auto& options) {
    expect_fields_and_no_flags(refusal_of([&] { options.validate(); }));
  };
  check(Options{.scheme = Scheme::kCdc, .approach = Approach::kTwoStep});
  check(Options{.scheme = Scheme::kCdc, .approach = Approach::kSingleBlock});
  check(Options{.max_group = 0});
  check(Options{.gap = 2});
  check(Options{.time_limit = -1});
  check(Options{.memory_limit = 0});
  check(Options{.threads = -1});
  check(Assumptions{.us_per_km = -1});
  check(SimulationOptions{.frames = 1});
  check(SimulationOptions{.payload = 0});
  const Network network = parse_network("A B\nB C\nC A\n");
  expect_fields_and_no_flags(refusal_of([&] { (void)bound_network(network, 1); }));
  expect_fields_and_no_flags(refusal_of([&] { (void)with_demands(network, {}); }));
}

}  // namespace
}  // namespace hitless::io
