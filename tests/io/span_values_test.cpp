// Capacities, prices and delay limits, from each format that holds them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "hitless/files.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using testing::HasSubstr;

// Such as "10 - 40", where the second span has none.
std::string values_in(const std::string& text, std::optional<double> SpanDetails::*field,
                      const LoadOptions& options) {
  const Network network = parse_network(text, options);
  EXPECT_TRUE(parse_network(to_json(network)) == network) << text;
  std::vector<std::string> values;
  for (const SpanId id : network.spans.ids()) {
    const std::optional<double> value = network.details_of(id).*field;
    values.push_back(value ? fmt::to_string(*value) : "-");
  }
  return fmt::to_string(fmt::join(values, " "));
}

std::string capacities_in(const std::string& text, const LoadOptions& options = {}) {
  return values_in(text, &SpanDetails::capacity, options);
}

std::string prices_in(const std::string& text, const std::string& cost = "") {
  return values_in(text, &SpanDetails::price, {.cost = cost});
}

std::string delay_limits_in(const std::string& text, const LoadOptions& options = {}) {
  const Network network = parse_network(text, options);
  EXPECT_TRUE(parse_network(to_json(network)) == network) << text;
  std::string all;
  for (const auto& [source, destination, ms] : network.delay_limits)
    all += fmt::format("{}{}:{} ", network.name_of(source), network.name_of(destination), ms);
  return all;
}

std::string remarks_on(const std::string& text) {
  std::vector<Note> notes;
  (void)parse_network(text, {}, &notes);
  std::string all;
  for (const Note& note : notes) all += note.text + '\n';
  return all;
}

std::string links_with(const std::string& header, const std::string& first, const std::string& second) {
  return fmt::format("from;to;km;{}\nA;B;12;{}\nB;C;7;{}\n", header, first, second);
}

std::string demands_with(const std::string& header, const std::string& first, const std::string& second) {
  return fmt::format(
      "Nodes\nname\nA\nB\nC\nLinks\nfrom;to;km\nA;B;12\nB;C;7\nDemands\nfrom;to;traffic;{}\nA;B;3;{}\nA;C;2;{"
      "}\n",
      header, first, second);
}

std::string own_with(const std::string& span, const std::string& demand, const std::string& top = "") {
  return fmt::format(
      R"({{{}"nodes": [{{"name": "A"}}, {{"name": "B"}}], "spans": [{{"a": "A", "b": "B", "length": 5{}}}],
                        "demands": [{{"source": "A", "destination": "B", "units": 3{}}}]}})",
      top, span, demand);
}

TEST(Capacities, AreKnownByManyNamesAndUnits) {
  for (const char* header : {"capacity", "Link cap.", "Kapazität", "Installed capacity (Gbit/s)", "bandwidth",
                             "Gbps", "Capacity（Gbit/s）"})
    EXPECT_EQ(capacities_in(links_with(header, "10", "2,5")), "10 2.5") << header;
  EXPECT_EQ(capacities_in(links_with("Capacity (Mbit/s)", "10000", "2500")), "10 2.5");
  EXPECT_EQ(capacities_in(links_with("capacity", "4x10GE", "2500 Mb/s")), "40 2.5");
  EXPECT_EQ(capacities_in(links_with("capacity;capacity unit", "1;T", "2500;M")), "1000 2.5");
  EXPECT_EQ(capacities_in(links_with("capacity", "10", "2.5")), "10 2.5");
  for (const char* header :
       {"Used capacity", "capacity_cost", "Traffic (Gbit/s)", "Capacity %", "propagation speed"})
    EXPECT_EQ(capacities_in(links_with(header, "10", "20")), "- -") << header;
}

TEST(Capacities, MayBeMissingOrZero) {
  EXPECT_EQ(capacities_in(links_with("capacity", "0", "0")), "- -");
  EXPECT_EQ(capacities_in(links_with("capacity", "0", "4")), "0 4");
  EXPECT_EQ(capacities_in(own_with(R"(, "capacity": 0)", "")), "0");
  for (const char* cell : {"", "n/a", "unlimited", "STM-16", "-3", "3 km"})
    EXPECT_EQ(capacities_in(links_with("capacity", "4", cell)), "4 -") << cell;
  EXPECT_THAT(remarks_on(links_with("capacity", "4", "STM-16")),
              HasSubstr("left out: 1, the first at line 3"));
}

TEST(Capacities, AreDividedByTheUnitAndRoundedDown) {
  EXPECT_EQ(capacities_in(links_with("capacity", "250", "99"), {.unit = 100}), "2 0");
  EXPECT_EQ(capacities_in(links_with("capacity", "0,3", "0,7"), {.unit = 0.1}), "3 7");
  EXPECT_EQ(capacities_in(links_with("capacity", "250", ""), {.unit = 100, .capacity = 399}), "3 3");
  const std::string in_tens = own_with(R"(, "capacity": 9)", "", R"("unit": 10, )");
  EXPECT_EQ(capacities_in(in_tens), "9");
  EXPECT_EQ(capacities_in(in_tens, {.unit = 2}), "4");
  EXPECT_EQ(capacities_in(in_tens, {.gravity = 100, .unit = 10}), "9");
  EXPECT_EQ(capacities_in(in_tens, {.gravity = 100, .unit = 30}), "3");
}

TEST(SpanValues, TwoDirectionsGiveTheSmallerCapacityAndTheHigherPrice) {
  const std::string text = "from,to,km,capacity,price\nA,B,1,10,3\nB,A,1,8,4\nB,C,1,5,6\nC,B,1,7,6\n";
  EXPECT_EQ(capacities_in(text), "8 5");
  EXPECT_EQ(prices_in(text, "price"), "4 6");
  EXPECT_THAT(remarks_on(text), HasSubstr("differ in capacity were given the smaller: 2"));
}

TEST(SpanValues, ComeFromEachGraphFormat) {
  for (
      const char* text : {
          "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity 40 cost 3 ] ]",
          R"(graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 price 3 LinkSpeed "40" LinkSpeedRaw 4e10 ] ])",
          (R"(<graphml><key id="c" for="edge" attr.name="capacity"/><key id="p" for="edge" attr.name="price"/><graph>)"
           R"(<node id="a"/><node id="b"/><edge source="a" target="b"><data key="c">40</data><data key="p">3</data>)"
           "</edge></graph></graphml>"),
          R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b", "bandwidth": "40G", "cost": 3}]})",
          "@nodes\nlabel\n0\n1\n@edges\nlabel capacity cost\n0 1 0 40 3\n",
          "NODES (\na\nb\n)\nLINKS (\nl ( a b ) 40 9 3 0 ( 10 70 )\n)\n",
          "NODES (\na\nb\n)\nLINKS (\nl ( a b ) 40 9 0 0 ( 10 30 40 70 )\n)\n",
          (R"(<network><networkStructure><nodes><node id="a"/><node id="b"/></nodes><links><link id="l">)"
           "<source>a</source><target>b</target><preInstalledModule><capacity>40</capacity><cost>9</cost>"
           "</preInstalledModule><routingCost>3</routingCost></link></links></networkStructure></network>"),
      }) {
    EXPECT_EQ(capacities_in(text), "40") << text;
    EXPECT_EQ(prices_in(text), "3") << text;
    EXPECT_EQ(prices_in(text, "price"), "3") << text;
  }
}

TEST(SpanValues, Net2PlanHasAllThree) {
  const std::string text =
      R"(<network version="6"><node id="1" name="A"/><node id="2" name="B"/><layer id="0">
      <link id="3" originNodeId="1" destinationNodeId="2" lengthInKm="5" capacity="40"><attribute key="lease" value="3"/></link>
      <demand id="4" ingressNodeId="1" egressNodeId="2" offeredTraffic="2" maximumAcceptableE2EWorstCaseLatencyInMs="7.5"/>
      <demand id="5" ingressNodeId="2" egressNodeId="1" offeredTraffic="2" maximumAcceptableE2EWorstCaseLatencyInMs="-1"/>
      </layer></network>)";
  EXPECT_EQ(capacities_in(text), "40");
  EXPECT_EQ(prices_in(text, "lease"), "3");
  EXPECT_EQ(delay_limits_in(text), "AB:7.5 ");
}

TEST(Prices, ComeFromAnyAttributeThatEverySpanHas) {
  const std::string text = links_with("Lease", "$30", "4,5");
  EXPECT_EQ(prices_in(text), "- -");
  for (const char* choice : {"lease", "4"}) EXPECT_EQ(prices_in(text, choice), "30 4.5");
  EXPECT_EQ(prices_in(text, "hops"), "1 1");
  EXPECT_EQ(prices_in("from,to,cost\nA,B,3\nB,C,0\n", "cost"), "3 0");
  const auto refusal = [](const std::string& table, const std::string& cost) {
    return test::error_of([&] { (void)parse_network(table, {.cost = cost}); });
  };
  EXPECT_THAT(refusal(text, "rent"), HasSubstr("\"rent\"; `LoadOptions::cost` can be hops, Lease, km"));
  EXPECT_THAT(refusal(links_with("price", "3", ""), "price"), HasSubstr("line 3: the span has no number"));
  EXPECT_THAT(refusal(links_with("price", "3", "-2"), "price"), HasSubstr("line 3: the price -2 is not"));
  EXPECT_EQ(prices_in(links_with("price", "3", "ask")), "3 -");
}

TEST(DelayColumn, IsKnownByManyNamesAndUnits) {
  for (const char* header : {"max_delay_ms", "Latency", "Max. Latenz [ms]", "delayBudget"})
    EXPECT_EQ(delay_limits_in(demands_with(header, "20", "2,5")), "AB:20 AC:2.5 ") << header;
  for (const char* header : {"Max delay (µs)", "Max delay (μs)", "latency_us", "maxLatencyUs"})
    EXPECT_EQ(delay_limits_in(demands_with(header, "20000", "2500")), "AB:20 AC:2.5 ") << header;
  EXPECT_EQ(delay_limits_in(demands_with("Delay (s)", "0,02", "<= 2500 µs")), "AB:20 AC:2.5 ");
  EXPECT_EQ(delay_limits_in(demands_with("Delay;Delay unit", "20;ms", "2500;us")), "AB:20 AC:2.5 ");
  for (const char* cell : {"", "none", "low", "-1", "5 km"})
    EXPECT_EQ(delay_limits_in(demands_with("Max delay", "20", cell)), "AB:20 ") << cell;
  EXPECT_THAT(remarks_on(demands_with("Max delay", "20", "low")), HasSubstr("left out: 1"));
  for (const char* header : {"Delay variation", "Round-trip latency", "Max hops"})
    EXPECT_EQ(delay_limits_in(demands_with(header, "20", "5")), "") << header;
}

TEST(DelayColumn, LimitsFollowTheirDemands) {
  const std::string text = demands_with("Max delay", "20", "5");
  EXPECT_EQ(delay_limits_in(text, {.destinations = "C"}), "AC:5 ");
  EXPECT_EQ(delay_limits_in(text, {.bidirectional = true, .destinations = "A"}), "BA:20 CA:5 ");
  EXPECT_EQ(delay_limits_in(text, {.gravity = 50}), "");
  EXPECT_EQ(delay_limits_in(text + "A;B;1;9\n"), "AB:9 AC:5 ");
  EXPECT_THAT(with_demands(parse_network(text), {.gravity = 50}).delay_limits, testing::IsEmpty());
}

TEST(ReleasedFiles, FieldsOfTheSameNameAndAnotherTypeAreLeftOut) {
  const Network plain = parse_network(own_with("", ""));
  for (const char* value : {R"("10G")", "[1]", R"({"a": 1})", "true", "null", "-1"}) {
    const std::string text = own_with(fmt::format(R"(, "capacity": {0}, "price": {0})", value),
                                      fmt::format(R"(, "max_delay_ms": {})", value));
    EXPECT_TRUE(parse_network(text) == plain) << value;
  }
}

}  // namespace
}  // namespace hitless::io
