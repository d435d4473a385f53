// Shared risks, wherever a file holds them.
#include <gmock/gmock.h>

#include "io/network_json.h"
#include "io/readers/risk_table.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using test::replaced;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// Such as "duct: 0 2 B; ", with the spans and then the nodes.
std::string listed_risks(const Network& network) {
  std::string listed;
  for (const Risk& risk : network.risks) {
    listed += risk.name + ":";
    for (const SpanId span : risk.spans) listed += fmt::format(" {}", index(span));
    for (const NodeId node : risk.nodes) listed += " " + network.name_of(node);
    listed += "; ";
  }
  return listed;
}

// The risks, or else the error.
std::string risks_in_file(const std::string& text) {
  try {
    return listed_risks(test::read_network(text).network);
  } catch (const InputError& error) {
    return error.what();
  }
}

void expect_unread_risks(const std::string& text) {
  EXPECT_EQ(risks_in_file(text), "") << text;
  EXPECT_THAT(test::read_network(text).notes, HasSubstr("may hold shared risks")) << text;
}

std::string json_with_risks(const std::string& risks) {
  return R"({"nodes": [{"name": "A"}, {"name": "B"}], "spans": [{"a": "A", "b": "A", "length": 1},
             {"a": "A", "b": "B", "length": 1}, {"a": "B", "b": "A", "length": 1}], "risks": )" +
         risks + "}";
}

std::string list_with_risks(const std::string& header, const std::string& first, const std::string& second) {
  return fmt::format("from,to,km,{}\nA,B,1,{}\nB,C,2,{}\nC,A,3,\n", header, first, second);
}

std::string gml_with_risks(const std::string& more) {
  return "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 " + more + " ] ]";
}

std::string risk_sample(const std::string& name) { return test::source_text("tests/data/formats/" + name); }

constexpr const char* kNamedLinks = "id,from,to,km\nL1,A,B,1\nL2,B,C,2\nL3,C,A,3\nL4,C,D,4\nL5,C,D,5\n";

// The risks and the notes, or else the error.
std::string with_risk_table(const std::string& table, const std::string& network = kNamedLinks) {
  try {
    Notes unused;
    Notes notes;
    Topology topology = assemble_topology(read_draft(network), {}, unused);
    add_risk_table(table, {}, topology, notes);
    topology.network.validate();
    std::string result = listed_risks(topology.network);
    for (const Note& note : notes.items()) result += note.level == Note::Level::kWarning ? note.text : "";
    return result;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(RiskFiles, OurJsonReadsBackAsWritten) {
  const std::string text =
      json_with_risks(R"([{"name": "d", "spans": [2, 0]}, {"nodes": ["B"]}, {"name": "d"}])");
  const Network network = test::read_network(text).network;
  EXPECT_EQ(listed_risks(network), "d: 2 0; 1: B; d:; ");
  EXPECT_EQ(test::read_network(write_network_json(network)).network, network);
  EXPECT_EQ(listed_risks(parse_network(text, {.directed = true})), "d: 0; 1: B; d:; ");
  EXPECT_THAT(write_network_json(parse_network(kNamedLinks)), Not(HasSubstr("risks")));
}

TEST(RiskFiles, OurJsonRefusesUnknownMembersAndWarnsOfOtherForms) {
  EXPECT_THAT(risks_in_file(json_with_risks(R"([{"spans": [3]}])")),
              HasSubstr("risks[0].spans[0]: there is no span 3"));
  EXPECT_THAT(risks_in_file(json_with_risks(R"([{"nodes": ["Z"]}])")),
              HasSubstr("risks[0]: no node is named"));
  for (const char* other : {"3", R"({"d": [1]})", "[[1, 2]]", R"([{"links": [1]}])"})
    expect_unread_risks(json_with_risks(other));
}

TEST(RiskFiles, ACellMayListSeveral) {
  for (const char* cell : {"7;9", "7|9", "7 9", "\"7, 9\"", "\"[7, 9]\"", "\"('7', '9')\"", "7.0; 9; 7"})
    EXPECT_EQ(risks_in_file(list_with_risks("SRLGs", cell, "9")), "7: 0; 9: 0 1; ") << cell;
  EXPECT_EQ(risks_in_file(list_with_risks("Shared duct", "King's Road; M4 west", "\"Kew, north\"")),
            "King's Road: 0; M4 west: 0; Kew, north: 1; ");
  EXPECT_EQ(risks_in_file(list_with_risks("duct", "x,y", "y")), "x: 0; y: 0 1; ");
  EXPECT_EQ(risks_in_file("A B {'srlg': ['a, b', 'c'], 'km': 2}\nB C {'km': 1, 'srlg': 'c'}\n"),
            "a, b: 0; c: 0 1; ");
  EXPECT_EQ(risks_in_file("*Vertices 3\n*Edges\n1 2 5 srlg 4\n2 3 5 srlg \"4 6\"\n"), "4: 0 1; 6: 1; ");
}

TEST(RiskFiles, ColumnsOfOneKindShareTheirNames) {
  EXPECT_EQ(risks_in_file(list_with_risks("SRLG 1,SRLG 2", "7,9", "9")), "7: 0; 9: 0 1; ");
  EXPECT_EQ(risks_in_file(list_with_risks("srlg,srlg", "7,9", "9")), "7: 0; 9: 0 1; ");
  EXPECT_EQ(risks_in_file(list_with_risks("Duct,Trench", "7,9", "9")), "7: 0; trench 9: 0; duct 9: 1; ");
}

TEST(RiskFiles, RatingsAreNoRisks) {
  expect_unread_risks(list_with_risks("risk", "high", "high"));
  expect_unread_risks(list_with_risks("risk", "0.1", "0.1"));
  expect_unread_risks(list_with_risks("duct", "yes", "no"));
  expect_unread_risks(list_with_risks("Duct owner", "BT", "BT"));
  for (const char* more : {"srlg \"\"", "srlg \"[]\"", "product 3", "duct_length 4"})
    EXPECT_THAT(test::read_network(gml_with_risks(more)).notes, Not(HasSubstr("risk"))) << more;
}

TEST(RiskFiles, PairedAndDroppedLinksKeepTheirRisksInPlace) {
  const std::string text = "from,to,km,srlg\nA,A,1,w\nA,B,1,x\nB,C,9,z\nB,A,1,y\nC,B,9,z\nC,A,2,\nA,C,2,x\n";
  EXPECT_EQ(risks_in_file(text), "x: 0 2; z: 1; y: 0; ");
  EXPECT_EQ(listed_risks(parse_network(text, {.no_span = 9})), "x: 0 1; y: 0; ");
}

TEST(RiskFiles, GraphFormatsHaveThemAsAttributes) {
  EXPECT_EQ(risks_in_file(gml_with_risks("srlg \"_networkx_list_start\" srlg 3 srlg 4")), "3: 0; 4: 0; ");
  expect_unread_risks(gml_with_risks("shared_risks [ id 1 ]"));
  EXPECT_THAT(risks_in_file(risk_sample("yed.graphml")), HasSubstr("7: "));
  const std::string graph = risk_sample("multigraph.json");
  EXPECT_EQ(risks_in_file(graph), "");
  EXPECT_EQ(risks_in_file(replaced(replaced(graph, "[]", R"([4, "a;b"])"), R"("name": NaN)", R"("srg": 4)")),
            "4: 0 a; a;b: 0; ");
  EXPECT_EQ(risks_in_file(replaced(replaced(graph, "[]", "[4]"), R"("km": 6)", R"("km": 6, "srlgs": [5])")),
            "5: 0; ");
  expect_unread_risks(replaced(graph, "[]", R"([{"id": 4}])"));
  expect_unread_risks(replaced(graph, R"("graph": {)", R"("graph": {"srlgs": [[0, 1]], )"));
}

TEST(RiskFiles, Net2PlanHasGroupsInEveryVersion) {
  const std::string design = risk_sample("virtual.n2p");
  const auto with_group = [&](const std::string& group) {
    return replaced(design, R"(<srg id="30" links="20 22"/>)", group);
  };
  EXPECT_EQ(risks_in_file(design), "30: 0 1; ");
  const std::string mixed = with_group(R"(<srg id="30" name="dig" nodes="1 4" links="12 23"/>)");
  EXPECT_EQ(risks_in_file(mixed), "dig: 1 Oak; ");
  EXPECT_THAT(test::read_network(mixed).notes, HasSubstr("left out of risks: 1"));
  EXPECT_EQ(risks_in_file(with_group(R"(<srg id="3"><node id="3"/><link layerId="6" linkId="21"/></srg>)")),
            "3: 0 Fir; ");
  EXPECT_THAT(risks_in_file(with_group(R"(<srg links="99"/>)")),
              HasSubstr("line 22: the risk has an unknown link"));
  expect_unread_risks(with_group(R"(<srg id="3" isDynamic="true"/>)"));
  EXPECT_EQ(risks_in_file(replaced(
                risk_sample("old.n2p"), "<demandSet>",
                R"(<srgInfo><srg><linkEntry id="1"/><nodeEntry id="1"/></srg></srgInfo><demandSet>)")),
            "0: 0 B; ");
}

TEST(RiskFiles, LgfListsEdgeLabels) {
  const std::string text = risk_sample("regions.lgf");
  EXPECT_EQ(test::spans_of(text), "West end-1:3 1-2:4 2-West end:5 ");
  EXPECT_EQ(risks_in_file(text), "0: 0 2; 1: 1; ");
  EXPECT_EQ(with_risk_table("risk,link\nr,20\n", text), "0: 0 2; 1: 1; r: 1; ");
  EXPECT_THAT(risks_in_file(text + "10 99\n"), HasSubstr("line 16: unknown link"));
  EXPECT_THAT(risks_in_file(replaced(text, "2 0 30", "2 0 20")), HasSubstr("already taken"));
  EXPECT_THAT(risks_in_file(replaced(text, "2 0 30", "2 0")), HasSubstr("the row has 2 values"));
  const std::string arcs = "@nodes\nlabel\na\nb\n@arcs\nlabel length\na b 0 7\nb a 1 7\n@srlgs\n1\n";
  EXPECT_EQ(test::spans_of(arcs, {.format = "lgf"}), "a-b:7 ");
  EXPECT_EQ(risks_in_file(arcs), "0: 0; ");
}

TEST(RiskTables, ALinkIsNamedByItsIdOrItsEnds) {
  for (const char* table :
       {"risk,link\nx,L1\ny,L2\nx,L3\n", "Our ducts\n\nSRLG;Node A;Node Z\nx;B;A\ny;B;C\nx;A;C\n",
        "risk,links\nx,L1;L3\ny,L2\n", "risk,links\nx,L1,L3\ny,L2\n", "risk\tlinks\nx\tL1 L3\ny\tB - C\n",
        "x L1 L3\ny L2\n", "x,A,B\ny,C,B\nx,C,A\n", "# duct,span\nx,A-B\ny,L2\nx,L3\n",
        "Link ID,Owner,Ducts\nL1,us,x\nL2,us,y\nL4,them,\nL3,us,x\n",
        "\xEF\xBB\xBFrisk,link 1,link 2\r\nx,L1,L3\r\ny,L2\r\n"})
    EXPECT_EQ(with_risk_table(table), "x: 0 2; y: 1; ") << table;
  EXPECT_EQ(with_risk_table("risk,link,node\nx,L1,\nx,,D\ny,,A;B\n"), "x: 0 D; y: A B; ");
  EXPECT_EQ(with_risk_table("risk,from,to,link\nx,C,D,L5\n"), "x: 4; ");
  EXPECT_EQ(with_risk_table("risk,link\nx,back\n", "name,from,to,km\nout,A,B,1\nback,B,A,1\n"), "x: 0; ");
  EXPECT_EQ(with_risk_table("risk,span\nx,0\nx,2\n", "A B 1\nB C 1\nC A 1\n"), "x: 0 2; ");
}

TEST(RiskTables, AnUnknownOrAmbiguousLinkIsAnError) {
  EXPECT_THAT(with_risk_table("risk,link\nx,L1\nx,L22\n"),
              HasSubstr("line 3: unknown link \"L22\"; the nearest is \"L2\""));
  EXPECT_THAT(with_risk_table("risk,link\nx,1\n"), HasSubstr("line 2: unknown link"));
  EXPECT_THAT(with_risk_table("srlg1,link9\nsrlg2,L1\n"), HasSubstr("line 1: unknown link"));
  EXPECT_THAT(with_risk_table("risk,from,to\nx,A,D\n"), HasSubstr("line 2: unknown link"));
  EXPECT_THAT(with_risk_table("risk,from,to\nx,D,C\n"), AllOf(HasSubstr("line 2"), HasSubstr("ambiguous")));
  EXPECT_THAT(with_risk_table("risk,from,to,link\nx,A,B,L2\n"), HasSubstr("is not between"));
  EXPECT_THAT(with_risk_table("x,0,1\n", "0 1 5\n1 2 5\n2 0 5\n"), HasSubstr("ambiguous"));
  EXPECT_THAT(with_risk_table("risk,link\nx,L1\n,L2\n"), HasSubstr("line 3: the row names no risk"));
  EXPECT_THAT(with_risk_table("risk,link\nx,L1\ny,\n"), HasSubstr("line 3: the row names no link"));
  EXPECT_THAT(with_risk_table("risk,link\n"), HasSubstr("no rows"));
  EXPECT_THAT(with_risk_table("{}"), HasSubstr("must be a table"));
}

TEST(RiskTables, AddToTheNetworksOwn) {
  const std::string network = list_with_risks("duct", "x", "x");
  EXPECT_EQ(with_risk_table("risk,link\nx,1\nx,0\ny,2\n", network), "x: 0 1; y: 2; ");
  EXPECT_THAT(with_risk_table("risk,link\nx,2\n", network),
              HasSubstr("x: 0 1; x: 2; risks have the name of"));
  const LoadOptions options{.risks = HITLESS_SOURCE_DIR "/tests/data/formats/risks.csv"};
  const Network loaded = parse_network(kNamedLinks, options);
  EXPECT_EQ(listed_risks(loaded), "Río bridge: 0 2; North site: 3 B; ");
  EXPECT_EQ(with_risks(parse_network(kNamedLinks), options), loaded);
  EXPECT_THAT(test::error_of([&] { (void)parse_network(network, options); }),
              HasSubstr("risks.csv: line 2: unknown link"));
}

TEST(RiskTables, TooManyAreRefused) {
  std::string cell;
  for (int i = 0; i <= kMaxRisks; ++i) cell += fmt::format("{} ", i);
  EXPECT_THAT(with_risk_table("risk,link\n" + cell + ",L1\n"),
              HasSubstr("line 2: more risks than the limit"));
  EXPECT_THAT(risks_in_file(gml_with_risks("srlg \"" + cell + "\"")), HasSubstr("more risks than the limit"));
}

TEST(RiskTables, DamagedFilesAreReadOrRefused) {
  test::Random random(15);
  int refused = 0;
  for (int i = 0; i < 200; ++i) {
    const std::string table = with_risk_table(test::damaged(risk_sample("risks.csv"), random));
    const std::string graph = risks_in_file(test::damaged(risk_sample("regions.lgf"), random));
    refused += (table.starts_with("line ") ? 1 : 0) + (graph.starts_with("line ") ? 1 : 0);
  }
  EXPECT_GT(refused, 50);
  EXPECT_LT(refused, 400);
}

}  // namespace
}  // namespace hitless::io
