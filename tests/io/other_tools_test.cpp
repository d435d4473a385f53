// Files as other tools write them, and mean them.
#include <cmath>

#include <gmock/gmock.h>

#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using test::read_network;
using test::replaced;
using test::spans_of;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::string tool_file(const std::string& name) { return test::source_text("tests/data/formats/" + name); }
std::string notes_on(const std::string& text) { return read_network(text).notes; }

// Such as "east/west coast ".
std::string span_names_in(const std::string& text) {
  const Network network = read_network(text).network;
  std::string names;
  for (const SpanId id : network.spans.ids()) {
    const SpanDetails& details = network.details_of(id);
    names += details.name + (details.reverse_name.empty() ? "" : "/" + details.reverse_name) + " ";
  }
  return names;
}

TEST(Net2Plan, VirtualNodesBundlesAndUpperLayersAreNoSpans) {
  const std::string text = tool_file("virtual.n2p");
  const test::Reading reading = read_network(text);
  EXPECT_EQ(spans_of(reading.network), "Elm-Fir:30 Fir-Oak:45 ");
  EXPECT_EQ(span_names_in(text), "east/west 22/23 ");
  EXPECT_EQ(reading.network.nodes.size(), 3);
  EXPECT_THAT(reading.network.demands, ElementsAre(Demand{NodeId{0}, NodeId{2}, 7}));
  EXPECT_THAT(reading.notes, HasSubstr("so those of \"IP\" were read"));
  EXPECT_THAT(reading.notes, HasSubstr("anycast demands"));
}

TEST(Net2Plan, CouplingsFindTheLowestLayerWhateverItsName) {
  const std::string unnamed =
      replaced(replaced(tool_file("virtual.n2p"), "\"IP\"", "\"x\""), "\"WDM\"", "\"y\"");
  EXPECT_THAT(notes_on(unnamed), HasSubstr("does not say which of its 2 layers"));
  for (const std::string coupling : {R"(<layerCouplingDemand upperLayerLinkId="12"/>)",
                                     R"(<layerCouplingMulticastDemand upperLayerLinkIds="99 12"/>)",
                                     R"(<layerCoupling upperLayerId="5" upperLayerLinkId="12"/>)"}) {
    EXPECT_EQ(spans_of(replaced(unnamed, "<srg", coupling + "<srg")), "Elm-Fir:30 Fir-Oak:45 ");
  }
  const std::string same_ids = replaced(unnamed, "id=\"22\"", "id=\"12\"");
  EXPECT_EQ(
      spans_of(replaced(same_ids, "<srg", R"(<layerCoupling upperLayerId="5" upperLayerLinkId="12"/><srg)")),
      "Elm-Fir:30 Fir-Oak:45 ");
}

TEST(Net2Plan, WhatIsDownTakesItsWholeSpanOut) {
  const std::string text = tool_file("virtual.n2p");
  const auto with_down = [&](const std::string& id) { return replaced(text, id, id + " isUp=\"false\""); };
  EXPECT_EQ(spans_of(with_down("id=\"21\"")), "Fir-Oak:45 ");
  EXPECT_EQ(spans_of(with_down("id=\"22\"")), "Elm-Fir:30 ");
  EXPECT_EQ(spans_of(with_down("name=\"Oak\"")), "Elm-Fir:30 ");
  EXPECT_THAT(notes_on(with_down("id=\"22\"")), HasSubstr("links that are down"));
}

TEST(Net2Plan, DeclaredPairsComeBeforeEqualLengths) {
  EXPECT_EQ(spans_of(R"(<network><node id="1" name="A"/><node id="2" name="B"/><layer>
    <link id="3" originNodeId="1" destinationNodeId="2" lengthInKm="5" bidirectionalPairId="6"/>
    <link id="4" originNodeId="1" destinationNodeId="2" lengthInKm="8" bidirectionalPairId="-1"/>
    <link id="5" originNodeId="2" destinationNodeId="1" lengthInKm="5"/>
    <link id="6" originNodeId="2" destinationNodeId="1" lengthInKm="8"/></layer></network>)"),
            "A-B:8 A-B:8 ");
}

TEST(Gnpy, TheYangFormIsReadAndATransceiverJoinsNoRoadms) {
  const std::string text = tool_file("yang.gnpy.json");
  const test::Reading reading = read_network(text);
  EXPECT_EQ(spans_of(reading.network), "Elm-Fir:42 ");
  EXPECT_EQ(span_names_in(text), "out/back ");
  EXPECT_THAT(reading.network.demands, ElementsAre(Demand{NodeId{0}, NodeId{1}, 100}));
  EXPECT_THAT(reading.notes, HasSubstr("a transceiver passes no traffic on"));

  const std::string fibre = R"(Fiber", "params": {"length": 3, "length_units": "km"})";
  const std::string remote = replaced(text, "Fused\"", fibre);
  EXPECT_EQ(spans_of(remote), "Elm-Fir:42 ");
  EXPECT_EQ(spans_of(replaced(remote, R"({"from_node": "trx", "to_node": "Fir"},)", "")),
            "Elm-trx:3 Elm-Fir:42 ");
}

TEST(Gnpy, WhatGnpyRefusesIsRefused) {
  const std::string text = tool_file("yang.gnpy.json");
  EXPECT_THAT(spans_of(replaced(text, "\"Fiber\"", "\"Fibre\"")), HasSubstr("\"Fibre\" is not one of"));
  EXPECT_THAT(spans_of(replaced(text, R"(, "length_units": "km")", "")),
              HasSubstr("\"length_units\" is missing"));
}

TEST(NodeLink, RepeatedLinksAreOneUnlessTheirKeysDiffer) {
  const std::string text = replaced(tool_file("multigraph.json"), R"("NaN \" Infinity")", "\"b\"");
  EXPECT_EQ(spans_of(text), "a-b:6 a-b:7 ");
  EXPECT_THAT(notes_on(text), HasSubstr("fail apart: 1"));
  EXPECT_EQ(spans_of(replaced(text, "true", "false")), "a-b:7 ");
  EXPECT_EQ(spans_of(replaced(replaced(text, "true", "false"), "false", "true")), "a-b:7 ");
  EXPECT_EQ(spans_of("graph [ multigraph 0 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 2 ] "
                     "edge [ source 1 target 0 km 3 ] ]"),
            "0-1:3 ");
}

TEST(NodeLink, PythonsConstantsAreReadButAreNoLengths) {
  const std::string text = tool_file("multigraph.json");
  EXPECT_EQ(read_network(text).network.name_of(NodeId{1}), "NaN \" Infinity");
  EXPECT_THAT(spans_of(replaced(text, "7}", "Infinity}")), HasSubstr("\"Infinity\""));
  EXPECT_THAT(spans_of(replaced(text, "7}", "NaN}")), HasSubstr("links[2]"));
  EXPECT_THAT(spans_of(R"({"a": NaN, ?})"), HasSubstr("line 1, column 12"));
}

TEST(NodeLink, OldPositionsAreToldFromIds) {
  const auto with = [](const std::string& graph, const std::string& nodes) {
    return R"({"multigraph": false, "graph": )" + graph + R"(, "nodes": )" + nodes +
           R"(, "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]})";
  };
  EXPECT_EQ(spans_of(with("{}", R"([{"id": "2"}, {"id": "0"}, {"id": "1"}])")), "2-0:1 0-1:1 ");
  EXPECT_EQ(spans_of(with("{}", R"([{"id": 1}, {"id": 2}, {"id": 3}])")), "1-2:1 2-3:1 ");
  EXPECT_EQ(spans_of(with("[]", R"([{"id": 2}, {"id": 0}, {"id": 1}])")), "2-0:1 0-1:1 ");
  const std::string unclear = with("{}", R"([{"id": 1}, {"id": 0}, {"id": 2}])");
  EXPECT_EQ(spans_of(unclear), "0-1:1 1-2:1 ");
  EXPECT_THAT(notes_on(unclear), HasSubstr("put the ids in quotes"));
}

TEST(NodeLink, ASimulatorsLinksMayHaveOtherEndsAndRunBothWays) {
  const std::string text = R"({"nodes": ["p", "q"], "links": [{"id": 7, "src": "p", "dst": "q", "length": 4},
                                                              {"id": 8, "From": "q", "To": "p", "length": 4}]})";
  EXPECT_EQ(spans_of(text), "p-q:4 ");
  EXPECT_EQ(span_names_in(text), "7/8 ");
}

TEST(Graphml, YedsLabelsGroupsAndNestedDirectionsAreRead) {
  const std::string text = tool_file("yed.graphml");
  EXPECT_EQ(spans_of(text), "Fir-Oak:40 Elm-Oak:50 ");
  EXPECT_EQ(span_names_in(text), "e0/e1 coast ");
  EXPECT_EQ(read_network(text).network.nodes.size(), 3);
}

TEST(Graphml, EveryEdgeIsReadOnceOrRefused) {
  const auto with = [](const std::string& edges) {
    return R"(<graphml><graph><node id="a"/><node id="b"/>)" + edges + "</graph></graphml>";
  };
  EXPECT_EQ(
      spans_of(with(
          R"(<edge source="a" target="b"><graph><node id="c"/><edge source="b" target="c"/></graph></edge>)")),
      "a-b:1 b-c:1 ");
  EXPECT_EQ(spans_of(with(R"(<edge id="e" source="a" target="b"/><edge id="e" source="b" target="a"/>)")),
            "a-b:1 ");
  EXPECT_THAT(spans_of(with(R"(<edge source="a" target="a" target="b"/>)")),
              HasSubstr("attribute \"target\" twice"));
}

TEST(Gml, ItMayBeOneLineWithNamedEntities) {
  EXPECT_EQ(
      spans_of(
          R"(Version 1 graph [ node [ id 0 label "&Aring;re&ndash;&yuml;" ] node [ id 1 label "&omega;&apos;&x;" ] )"
          R"(edge [ source 0 target 1 ] ])"),
      "Åre–ÿ-ω'&x;:1 ");
}

TEST(Sndlib, RoutingUnitsScaleDemandsAndStatedDegreesAreBelieved) {
  for (const char* name : {"sndlib.txt", "sndlib.xml"}) {
    const test::Reading reading = read_network(tool_file(name), "routing_cost");
    EXPECT_EQ(spans_of(reading.network), "Elm-Fir:12 ");
    EXPECT_EQ(span_names_in(tool_file(name)), "coast ");
    EXPECT_THAT(reading.network.demands, ElementsAre(Demand{NodeId{0}, NodeId{1}, 10}));
  }
  EXPECT_EQ(std::round(read_network(tool_file("sndlib.xml")).network.spans[SpanId{0}].length), 10008);
  EXPECT_EQ(spans_of(replaced(tool_file("sndlib.xml"), "geographical", "pixel")), "Elm-Fir:90 ");
}

TEST(OtherFormats, ARefusalNamesThem) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"/* a\nb */ strict graph\n{\ngraph [rankdir=LR]\na -- b\n}", "Graphviz"},
      {"digraph \"my net\" { a -> b }", "Graphviz"},
      {"# c\nlinks:\n- [a, b]\n- [b, c]\n", "YAML"},
      {"---\n- from: a\n  to: b\n", "YAML"},
      {"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n", "Matrix Market"},
      {"<gexf/>", "GEXF"},
      {"<?xml version=\"1.0\"?><k:kml/>", "KML"},
      {R"({"type": "FeatureCollection", "features": []})", "GeoJSON"},
      {R"({"elements": {"nodes": []}})", "Cytoscape"},
      {R"({"nodes": [], "adjacency": []})", "adjacency"},
      {"PK\x03\x04 xl/workbook.xml", "Excel"},
      {"PK\x03\x04 net.gml", "zip"},
      {"\x1F\x8B\x08", "gzip"},
      {tool_file("forms.mps"), "hitless lp"}};
  for (const auto& [text, name] : files) EXPECT_THAT(spans_of(text), HasSubstr(name)) << text;
}

TEST(OtherFormats, ATableWithTitlesIsNoneOfThem) {
  for (const char* text :
       {"Nodes: 2\nLinks:\n  A B 5\n", "graph A 5\nA B 2\n", "A: B C\nB: C\n", "graph A {'weight': 3}\n"})
    EXPECT_THAT(spans_of(text), Not(HasSubstr("which is not read"))) << text;
}

}  // namespace
}  // namespace hitless::io
