#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using test::read_network;
using test::replaced;
using test::source_text;
using test::spans_of;
using testing::HasSubstr;

std::string sample(const std::string& name) { return source_text("tests/data/formats/" + name); }
std::string error_in(const std::string& text) {
  return test::error_of([&] { read_network(text); });
}

TEST(GraphFormats, AllThreeKeepEveryNodeAndParallelSpanAndDropLoops) {
  for (const char* name : {"quirks.gml", "quirks.graphml", "quirks.json"}) {
    SCOPED_TRACE(name);
    const test::Reading reading = read_network(sample(name));
    EXPECT_EQ(spans_of(reading.network),
              "Köln [#1] & \"co\"-Bonn:25 Bonn-Köln [#1] & \"co\":30 Bonn-Bonn #2:0 Bonn #2-9:4.5 ");
    ASSERT_EQ(reading.network.nodes.size(), 5);
    EXPECT_EQ(reading.network.name, "quirks");
    EXPECT_EQ(reading.network.nodes[NodeId{2}].original_name, "Bonn");
    EXPECT_EQ(reading.network.nodes[NodeId{0}].degrees, (Point{6.96, 50.94}));
    EXPECT_THAT(reading.notes, HasSubstr("itself were dropped: 1"));
  }
}

TEST(GraphFormats, WhenDirectedALinkAndItsReverseAreOneSpanOfTheLongerLength) {
  for (const std::string& text : {replaced(sample("quirks.gml"), "directed 0", "directed 1"),
                                  replaced(sample("quirks.graphml"), "\"undirected\"", "\"directed\""),
                                  replaced(sample("quirks.json"), "false", "true")}) {
    const test::Reading reading = read_network(text);
    EXPECT_EQ(spans_of(reading.network), "Köln [#1] & \"co\"-Bonn:30 Bonn-Bonn #2:0 Bonn #2-9:4.5 ");
    EXPECT_THAT(reading.notes, HasSubstr("no reverse were taken as whole spans: 2"));
    EXPECT_THAT(reading.notes, HasSubstr("given the longer: 1"));
  }
}

TEST(Directions, ParallelLinksPairByLength) {
  EXPECT_EQ(spans_of("A B 5\nA B 9\nB A 9\nB A 5\nA B 7\n"), "A-B:5 A-B:9 A-B:7 ");
}

TEST(GraphFormats, AFaultIsNamedWithItsPlace) {
  EXPECT_THAT(error_in(replaced(sample("quirks.gml"), "target 9", "target 8")),
              HasSubstr("line 15: no node is named \"8\""));
  EXPECT_THAT(error_in(replaced(sample("quirks.gml"), "id 9", "id 1")),
              HasSubstr("the id \"1\" is already taken at line 7"));
  EXPECT_THAT(error_in(replaced(sample("quirks.gml"), "50.94", "north")), HasSubstr("Latitude is \"north\""));
  EXPECT_THAT(error_in("graph [ node [ id 0 label \"open ] ]"), HasSubstr("no closing quote"));
  EXPECT_THAT(error_in("graph [ node [ id 0 ]"), HasSubstr("ends inside a list"));
  EXPECT_THAT(error_in(replaced(sample("quirks.graphml"), " target=\"9\"", "")),
              HasSubstr("<edge> has no target"));
  EXPECT_THAT(error_in(replaced(sample("quirks.json"), "4.5", "\"far\"")),
              HasSubstr("edges[4]: the length \"far\""));
}

TEST(Limits, NestingAndEntitiesAreRefused) {
  std::string gml = "graph [";
  std::string xml = "<graphml>";
  for (int i = 0; i < 1000; ++i) gml += " a [";
  for (int i = 0; i < 2000; ++i) xml += i < 1000 ? "<a>" : "</a>";
  EXPECT_THAT(error_in(gml), HasSubstr("nested deeper"));
  EXPECT_THAT(error_in(xml + "</graphml>"), HasSubstr("nested deeper"));
  EXPECT_THAT(error_in(R"(<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>)"),
              HasSubstr("declares entities"));
  EXPECT_THAT(error_in(R"(<graphml><graph><node id="&#xD800;"/></graph></graphml>)"),
              HasSubstr("no character"));
}

TEST(Xml, ADeclaredEncodingIsHonoured) {
  const std::string text =
      "<?xml version=\"1.0\" encoding=\"ISO-8859-2\"?><graphml><graph><node id=\"\xA3\xF3"
      "d\xBC\"/></graph></graphml>";
  EXPECT_EQ(read_network(text).network.name_of(NodeId{0}), "Łódź");
}

TEST(NodeLink, EndsMayBePositionsOrNames) {
  EXPECT_EQ(
      spans_of(
          R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0, "weight": 3}]})"),
      "b-a:3 ");
  EXPECT_EQ(
      spans_of(R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]})"),
      "b-a:1 ");
  EXPECT_EQ(
      spans_of(
          R"({"nodes": [{"id": [0, 1], "pos": [0, 0]}, {"id": 2, "pos": [3, 4]}], "links": [{"source": [0, 1], "target": 2.0}]})"),
      "[0,1]-2:5 ");
}

TEST(Gnpy, FibresAddUpAlongALineBetweenRoadms) {
  const std::string text = sample("line.gnpy.json");
  EXPECT_EQ(spans_of(text), "roadm A-roadm B:80.5 ");
  EXPECT_THAT(read_network(text).notes, HasSubstr("do not join two nodes were dropped: 1"));
  EXPECT_THAT(error_in(replaced(text, R"("to_node": "amp")", R"("to_node": "amps")")),
              HasSubstr("the nearest is \"amp\""));
  EXPECT_THAT(error_in(replaced(text, R"("from_node": "spare")", R"("from_node": "amp")")),
              HasSubstr("branches at \"amp\""));

  Notes notes;
  const Draft services =
      read_draft(R"({"path-request": [{"source": "trx A", "destination": "roadm B", "bidirectional": true,
                                        "path-constraints": {"te-bandwidth": {"path_bandwidth": 250e9}}}]})");
  Topology topology = assemble_topology(read_draft(text), {}, notes);
  import_demands(services, topology, 100, notes);
  EXPECT_THAT(topology.network.demands,
              testing::ElementsAre(Demand{NodeId{0}, NodeId{1}, 3}, Demand{NodeId{1}, NodeId{0}, 3}));
}

TEST(Net2Plan, OldFilesAndTheLowestLayerOfNewOnesGiveOneNetwork) {
  const test::Reading layered = read_network(sample("layers.n2p"));
  EXPECT_EQ(spans_of(layered.network), "A-B:70 ");
  EXPECT_THAT(layered.network.demands, testing::ElementsAre(Demand{NodeId{1}, NodeId{0}, 3}));
  EXPECT_THAT(layered.notes, HasSubstr("the lowest, \"WDM\""));
  EXPECT_THAT(layered.notes, HasSubstr("capacities"));
  Network unnamed = layered.network;
  unnamed.set_details(SpanId{0}, {.capacity = 40});  // Old files give their links no ids.
  EXPECT_TRUE(read_network(sample("old.n2p")).network == unnamed);
}

TEST(GraphFormats, RandomNetworksReadBackAsWritten) {
  for (int seed = 0; seed < 100; ++seed) {
    test::Random random(seed);
    const Network network = test::random_multigraph(random, 7, 12, 1);
    std::string gml = "graph [\n";
    std::string graphml = R"(<graphml><key id="k" attr.name="length"/><graph>)";
    for (const NodeId id : network.nodes.ids()) {
      gml += fmt::format("node [ id {} label \"{}\" ]\n", 3 * index(id), network.name_of(id));
      graphml += fmt::format(R"(<node id="{}"/>)", network.name_of(id));
    }
    for (const auto& [a, b, length] : network.spans) {
      gml += fmt::format("edge [ source {} target {} length {} ]\n", 3 * index(a), 3 * index(b), length);
      graphml += fmt::format(R"(<edge source="{}" target="{}"><data key="k">{}</data></edge>)",
                             network.name_of(a), network.name_of(b), length);
    }
    EXPECT_EQ(spans_of(gml + "]"), spans_of(network));
    EXPECT_EQ(spans_of(graphml + "</graph></graphml>"), spans_of(network));
  }
}

TEST(Readers, DamagedSamplesAreReadOrRefusedButNeverCrash) {
  int refused = 0;
  for (const char* name : {"quirks.gml", "quirks.graphml", "quirks.json", "line.gnpy.json", "layers.n2p",
                           "list.csv", "matrix.tsv", "virtual.n2p", "yang.gnpy.json", "yed.graphml",
                           "multigraph.json", "sndlib.txt", "sndlib.xml"}) {
    const std::string text = sample(name);
    ASSERT_EQ(error_in(text), "no error");
    for (int seed = 0; seed < 300; ++seed) {
      test::Random random(seed);
      refused += error_in(test::damaged(text, random)) != "no error" ? 1 : 0;
    }
  }
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace hitless::io
