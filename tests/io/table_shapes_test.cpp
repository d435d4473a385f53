// Tables that are more, or less, than a tidy list or matrix.
#include <gmock/gmock.h>

#include "tests/support/tables.h"

namespace hitless::io {
namespace {

using test::demands_in;
using test::read_network;
using test::spans_of;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(UntidyLists, GiveTheSameSpans) {
  for (const char* text : {
           "A B 5\nB C 6 1\nC D 7 2\nD A 8\n",
           "A B 5 1\nB C 6\nC D 7\nD A 8\n",
           "from,to,km\nA,B,5,leased\nB,C,6\nC,D,7\nD,A,8\n",
           "from,to,km,zone\nA,B,5\nB,C,6,1\nC,D,7,1\nD,A,8,2\n",
           "A B\t5  0\nB C\t6\nC D 7  2\nD A\t8\n",
           "from,to,km\nA,B,5\nB,C,6\nSubtotal,,11\nC,D,7\nD,A,8\n,Grand total,26\n",
           "from,to,km\nA,B,5\nB,C,6\nC,D,7\nD,A,8\n,,26\n",
           "A B 5\nB C 6\nC D 7\nD A 8\nTotal length: 26 km\n",
           "From To km\n---- -- --\nA B 5\nB C 6\nC D 7\nD A 8\n",
           "A,B,5\nB,C,6\nC,D,7\nD,A,8\nTOTAL,4 links,26\n",
           "from,to,km,ducts\nA,B,5,1;2;3\nB,C,6,2;3\nC,D,7,3;4\nD,A,8,4;1\n",
           "A,B,5,x|y\nB,C,6,y|z\nC,D,7,z|w\nD,A,8,w|x\n",
           ("A B {'weight': np.float64(5.0)}\nB C {'weight': np.int64(6)}\nC D {'weight': 7}\n"
            "D A {'weight': numpy.float32(8.0)}\n"),
           "from,to,km,note\nA,B,5,\"wet,\nvery\"\nB,C,6\nC,D,7\nD,A,8\n",
       }) {
    EXPECT_EQ(spans_of(text), "A-B:5 B-C:6 C-D:7 D-A:8 ") << text;
  }
}

TEST(UntidyLists, KeepTheirNames) {
  EXPECT_EQ(spans_of("A,#4 Mast,5\n#4 Mast,C,6\nC,A,7\n"), "A-#4 Mast:5 #4 Mast-C:6 C-A:7 ");
  EXPECT_THAT(read_network("A,B,5\n#4 Mast,B,6\nB,C,7\n").notes, HasSubstr("rows that start with #"));
  EXPECT_EQ(spans_of("A,B,5\n\"#4 Mast\",B,6\nB,C,7\n"), "A-B:5 #4 Mast-B:6 B-C:7 ");
  EXPECT_EQ(spans_of("Ayr,UK Pau,FR 5\nPau,FR Ulm,DE 6\n"), "Ayr,UK-Pau,FR:5 Pau,FR-Ulm,DE:6 ");
  EXPECT_EQ(spans_of("Site 1,Site 2\nSite 2,Site 3\nSite 3,Site 1\n"),
            "Site 1-Site 2:1 Site 2-Site 3:1 Site 3-Site 1:1 ");
  EXPECT_EQ(spans_of("A,Total,5\nTotal,C,6\n"), "A-Total:5 Total-C:6 ");
  const std::string dotted = "from,to,km\n2,2.0,5\n2.0,2.1,6\n2.1,2.10,7\n";
  EXPECT_EQ(spans_of(dotted), "2-2.0:5 2.0-2.1:6 2.1-2.10:7 ");
  EXPECT_EQ(demands_in("2.0,2,3\n", {}, dotted), "2.0>2:3 ");
  EXPECT_EQ(demands_in("1.0,2.0,3\n", {}, "1 2 5\n"), "1>2:3 ");
}

TEST(UntidyLists, AreRefusedWhereARowCouldBeLostOrMisread) {
  EXPECT_THAT(spans_of("A,B,5\n\"B,C,6\nC,D,7\n\"D\",A,8\nA,C,9\n"), HasSubstr("line 2: a quote opens"));
  EXPECT_THAT(spans_of("A,B,1,200\nB,C,600\nC,D,700\nD,A,800\n"), HasSubstr("line 1: the row has 4 cells"));
  EXPECT_THAT(spans_of("from,to,km\nA,B,2,5\nB,C,6\nC,A,7\n"), HasSubstr("line 2: the row has 4 cells"));
  EXPECT_THAT(spans_of("from,to,km\nA,B,5\nB,C,6\n,,40\n"),
              HasSubstr("line 4: the row does not name two nodes"));
  EXPECT_THAT(spans_of("from,to\nA,B\nB,C\nfrom,to\nC,A\n"), HasSubstr("line 4: the header is repeated"));
}

TEST(NodeTables, ComeBeforeTheLinks) {
  for (const char* text : {
           ("NODES 3\nlabel x y\nA 0.0 0.0\nB 0.0 0.0\nC 0.0 0.0\n\n"
            "EDGES 3\nlabel src dest weight bw delay\ne0 0 1 5 9 1\ne1 1 2 6 9 1\ne2 2 0 7 9 1\n"),
           ("*Network small\n*Vertices 3\n1 \"A\" 0.1 0.2\n2 \"B\"\n3 C\n"
            "*Edges\n1 2 5\n2 3 6 c Red\n*Arcs\n3 1 7\n"),
           "*vertices 3\n1 A\n2 B\n3 C\n*edges\n1 2 1.0 km 5\n2 3 1.0 km 6\n3 1 1.0 km 7\n",
           "id,name,lat,lon\n7,A,50.1,4\n8,B,51,5\n9,C,52,4\nfrom,to,km\n7,8,5\n8,9,6\n9,7,7\n",
           "3\nA 10 20\nB 30 40\nC 50 10\n3\nA B 5\nB C 6\nC A 7\n",
           "# Nodes\n1 A\n2 B\n3 C\n# Links\n# from to km\n1 2 5\n2 3 6\n3 1 7\n",
           "1 A\n2 B\n3 C\n#\n1 2 5\n2 3 6\n3 1 7\n",
           "Links\nA B 5\nB C 6\nC A 7\nNodes\nA\nB\nC\n",
           "A 10.5 20\nB 30 40\nC 50 10\nA B 5\nB C 6\nC A 7\n",
       }) {
    EXPECT_EQ(spans_of(text), "A-B:5 B-C:6 C-A:7 ") << text;
  }
  EXPECT_EQ(spans_of("3 3\n0\t10\t20\n1\t30\t40\n2\t50\t10\n0\t1\t5\n1\t2\t6\n2\t0\t7\n"),
            "0-1:5 1-2:6 2-0:7 ");
  EXPECT_EQ(spans_of("A B 5\nB C 6\nC A 7\n\nA C 8\nA B 9\n"), "A-B:5 B-C:6 C-A:7 A-C:8 A-B:9 ");
  EXPECT_THAT(spans_of("Nodes\nA\nB\nLinks\nA B 5\nB C 6\n"), HasSubstr("line 6: no node is named \"C\""));
}

TEST(NodeTables, ThatLookLikeLinksAreAskedAbout) {
  const std::string nodes = "0 10 20\n1 30 40\n2 50 10\n";
  const std::string links = "0 1 5\n1 2 6\n2 0 7\n";
  EXPECT_THAT(spans_of(nodes + links),
              HasSubstr("line 4: the rows before this one could be a table of nodes"));
  EXPECT_EQ(spans_of("Nodes\n" + nodes + "Links\n" + links), "0-1:5 1-2:6 2-0:7 ");
  EXPECT_THAT(spans_of(nodes + links, {.format = "list"}), HasSubstr("0-10:20"));
}

TEST(NodeTables, GiveCoordinatesAndIds) {
  const std::string text =
      "NODES 3\nlabel x y\nA 1.5 0\nB 0 0\nC 3.5 0\nEDGES 2\nlabel src dest delay\ne0 0 1 4\ne1 1 2 4\n";
  const test::Reading reading = read_network(text);
  EXPECT_NEAR(reading.network.spans[SpanId{0}].length, 111.19, 0.01);
  EXPECT_THAT(reading.notes, HasSubstr("placed among their neighbours: 1"));
  EXPECT_EQ(demands_in("DEMANDS 1\nlabel src dest bw\nd0 2 0 9\n", {}, text), "C>A:9 ");
  EXPECT_EQ(read_network("Links\nA B 5\nB C 6\nDemands\nA C 4\n").network.demands.size(), 1);
}

TEST(Dimacs, IsReadByItsProblem) {
  EXPECT_EQ(spans_of("c two arcs\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 6\na 3 2 6\n"), "1-2:5 2-3:6 ");
  EXPECT_EQ(spans_of("p edge 3 2\ne 1 2\ne 2 3\n"), "1-2:1 2-3:1 ");
  EXPECT_EQ(spans_of("p max 3 2\nn 1 s\nn 3 t\na 1 2 40\na 2 3 40\n"), "1-2:1 2-3:1 ");
  EXPECT_THAT(spans_of("p cnf 3 1\n1 -2 0\n"), HasSubstr("line 2: a DIMACS line"));
}

TEST(AdjacencyLists, AreNotTakenForLinksWithLengths) {
  const std::string spans = "1-2:1 1-3:1 1-4:1 2-3:1 3-4:1 ";
  for (const char* text : {"1 2 3 4\n2 1 3\n3 1 2 4\n4 1 3\n", "# NetworkX\n1 2 3 4\n2 3\n3 4\n4\n",
                           "1: 2, 3, 4\n2: 1, 3\n3: 1, 2, 4\n4: 1, 3\n", "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n"}) {
    EXPECT_EQ(spans_of(text), spans) << text;
  }
  EXPECT_EQ(spans_of("1 2 4\n2 1 3\n3 2 4\n4 1 3\n"), "1-2:1 1-4:1 2-3:1 3-4:1 ");
  EXPECT_EQ(spans_of("1 2 3\n2 3 4\n3 4 1\n4 1 2\n"), "1-2:3 2-3:4 3-4:1 4-1:2 ");
  EXPECT_THAT(spans_of("1 2 3 4\n2 3\n3 4\n"), HasSubstr("adjacency list"));
}

TEST(Matrices, ALargeValueForNoSpanIsAskedAbout) {
  for (const std::string large : {"99", "9999", "1000", "65535", "5000", "1e9"}) {
    const std::string text = fmt::format("0 5 {0} 8\n5 0 6 {0}\n{0} 6 0 7\n8 {0} 7 0\n", large);
    EXPECT_THAT(spans_of(text), AllOf(HasSubstr("line 1, column 3"), HasSubstr("`LoadOptions::no_span = ")))
        << large;
    EXPECT_EQ(spans_of(text, {.no_span = parse_number(large)}), "0-1:5 0-3:8 1-2:6 2-3:7 ");
    EXPECT_THAT(spans_of(text, {.no_span = 0}), HasSubstr("0-2:"));
  }
  EXPECT_EQ(spans_of("999 5 999 8\n5 999 6 999\n999 6 999 7\n8 999 7 999\n", {.no_span = 999}),
            "0-1:5 0-3:8 1-2:6 2-3:7 ");
  EXPECT_EQ(spans_of("0 50 0 1000\n50 0 60 0\n0 60 0 70\n1000 0 70 0\n"), "0-1:50 0-3:1000 1-2:60 2-3:70 ");
}

TEST(Matrices, TotalsAreSkipped) {
  EXPECT_EQ(demands_in(",A,B,C,Total\nA,0,2,1,3\nB,4,0,0,4\nC,0,0,0,0\nTotal,4,2,1,7\n"),
            "A>B:2 A>C:1 B>A:4 ");
}

TEST(Matrices, OfTrafficMayEachBeOnOneRow) {
  const std::string network = "A B 1\nB C 1\n";
  EXPECT_EQ(demands_in("0 1 0 0 0 2 3 0 0\n", {}, network), "A>B:1 B>C:2 C>A:3 ");
  const std::string two = "0 1 0 0 0 2 3 0 0\n0 0 4 0 0 0 0 0 0\n";
  EXPECT_THAT(demands_in(two, {}, network), HasSubstr("`LoadOptions::demands_row = 2`"));
  EXPECT_EQ(demands_in(two, {.demands_row = 2}, network), "A>C:4 ");
  EXPECT_THAT(demands_in(two, {.demands_row = 3}, network), HasSubstr("there are 2"));
}

TEST(Matrices, WithNoNamesWarnOfNodesOutOfOrder) {
  const std::string matrix = "0 0 9 0\n0 0 0 0\n0 0 0 0\n0 0 0 0\n";
  const std::string by_id = R"(graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 3 label "D" ]
                                       node [ id 2 label "C" ] ])";
  EXPECT_THAT(test::read_demands(matrix, {}, by_id).notes,
              HasSubstr("out of order: \"D\" comes before \"C\""));
  EXPECT_EQ(demands_in("0 1 2 3\n" + matrix, {}, by_id), "A>C:9 ");
  EXPECT_THAT(test::read_demands(matrix, {}, "R1 R4 1\nR4 R2 1\nR2 R3 1\n").notes, HasSubstr("out of order"));
  EXPECT_THAT(test::read_demands(matrix).notes, Not(HasSubstr("out of order")));
}

}  // namespace
}  // namespace hitless::io
