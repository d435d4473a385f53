#include "tests/support/tables.h"

#include <algorithm>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/networks.h"

namespace hitless::io {
namespace {

using test::demands_in;
using test::read_network;
using test::spans_of;
using testing::HasSubstr;

std::string table_error(const std::string& text, const ReadOptions& options = {}) {
  return test::error_of([&] { read_network(text, "auto", options); });
}

TEST(Lists, HoweverTheyAreSavedGiveTheSameSpans) {
  for (const char* text : {
           "A,B,1200\nB,C,2.5\nC,A,30\n",
           "A B 1200\nB   C 2.5 # short\nC\tA 30",
           "A\tB\t1200\t\nB\tC\t2.5\n\n\t\t\nC\tA\t30\n",
           "sep=;\nVon;Nach;Strecke\nA;B;1.200\nB;C;2,5\n;;\nC;A;30\n",
           "A B 1200\nB C 2,5\nC A 30\n",
           ("Our network, second draft\n\n\" Source \",TARGET ,Length (km)\n\"A\",\"B\",\"1,200.00\"\nB, C, "
            "2.50\nC,A,30 km\n"),
           "Backbone,,\nid,km,to,from,capacity\nL1,1200,B,A,40\nL2,2.5,C,B,40\nL3,30,A,C,40\n",
           "# three cities\n3\n3\nA B 1200\nB C 2.5\n% more\nC A 30\n",
           "Nodes: 3\tLinks: 3\nA\tB\t1200\nB\tC\t2.5\nC\tA\t30\n",
           "# source,target,capacity,distance\nA,B,9,1200\nB,C,9,2.5\nC,A,9,30\n",
           "s,d,M\nA,B,1200\nB,A,1200\nB,C,2.5\nC,B,2\nC,A,30\n",
           "A B {'weight': 1200, 'kind': 'sea, deep'}\nB C {'weight': 2.5}\nC A {'weight': 30}\n",
           "0|A|B|1 200\n1|B|C|2.5\n2|C|A|30\n",
       }) {
    EXPECT_EQ(spans_of(text), "A-B:1200 B-C:2.5 C-A:30 ") << text;
  }
}

TEST(Lists, NamesKeepTheirSpacesCommasAndScripts) {
  EXPECT_EQ(spans_of("\"Washington, D.C.\",New York,3\n\"a \"\"b\"\"\nc\",東京,4\n"),
            "Washington, D.C.-New York:3 a \"b\"\nc-東京:4 ");
  EXPECT_EQ(spans_of("\"San Jose\" Reno 3\nReno \"Las Vegas\" 4\n"), "San Jose-Reno:3 Reno-Las Vegas:4 ");
  EXPECT_EQ(spans_of("1.0,2.0,52.00\n2,10,7\n"), "1-2:52 2-10:7 ");
}

TEST(Lists, WithNoLengthsCountHops) {
  for (const char* text :
       {"A,B\nB,C\nC,A\n", "From node,To node\nA,B\nB,C\nC,A\n", "u v\nA B\nB C\nC A\n",
        "Link\tSource\tDestination\tOSPF\tCapacity\n0\tA\tB\t7\t9\n1\tB\tC\t8\t9\n2\tC\tA\t9\t9\n"}) {
    EXPECT_EQ(spans_of(text), "A-B:1 B-C:1 C-A:1 ") << text;
  }
  EXPECT_EQ(spans_of("4 4\n1 2\n2 3\n3 4\n4 1\n"), "1-2:1 2-3:1 3-4:1 4-1:1 ");
}

TEST(Lists, ACountKeepsNodesThatNoLinkTouches) {
  const test::Reading reading = read_network("5\n4\n10 2 7\n2 1 7\n1 4 7\n");
  EXPECT_THAT(reading.notes, HasSubstr("counts 4 links, but has 3 rows"));
  EXPECT_EQ(reading.network.name_of(NodeId{3}), "10");
  EXPECT_EQ(read_network("5\n1 2 7\n2 4 7\n4 5 7\n1 5 7\n").network.nodes.size(), 5);
}

TEST(Lists, ARowThatMightBeDataIsNeverPassedOver) {
  EXPECT_THAT(table_error("A,B,1o0\nB,C,5\nC,A,6\n"), HasSubstr("line 1"));
  EXPECT_THAT(table_error("A,B,\nB,C,5\nC,A,6\n"), HasSubstr("line 1"));
  EXPECT_THAT(table_error("A,B,4\nB,C,five\nC,A,6\nC,D,7\n"),
              HasSubstr("line 2: the length \"five\" is not a number"));
  EXPECT_THAT(table_error("A,B,4\nB,C\nC,A,6\nC,D,7\n"), HasSubstr("line 2: the span has no number"));
  EXPECT_THAT(table_error("A B 4\nNew York C 5\nC A 6\nC D 7\n"), HasSubstr("line 2: the row has 4 cells"));
  EXPECT_THAT(table_error("A,B,4\nB,C,5\nC,A,6\nD,,15\n"),
              HasSubstr("line 4: the row does not name two nodes"));
  EXPECT_THAT(table_error("A,B,4\n\"B,C,5\nC,A,6\n"), HasSubstr("line 2: a quote is never closed"));
}

TEST(Tables, DamageIsNeverReadInSilence) {
  EXPECT_THAT(table_error("0,1,5\n#REF!,2,6\n2,0,7\n"),
              HasSubstr("line 2: the first cell is a spreadsheet's error"));
  const std::string matrix = test::source_text("tests/data/formats/matrix.tsv");
  EXPECT_THAT(table_error(matrix + "Molde\t1\t2\t3\t4\n"), HasSubstr("not a square"));
  EXPECT_EQ(spans_of(test::replaced(matrix, "\nOslo", "\n\tkm\tkm\tkm\tkm\nOslo")), spans_of(matrix));
  EXPECT_THAT(table_error("s,d,km\n"), HasSubstr("no rows of data"));
  EXPECT_THAT(table_error("Köln,A,1\nM\xFCnchen,A,2\n"), HasSubstr("line 2: not UTF-8"));
  for (const char* twin : {"KÖLN.", "Ko\xCC\x88ln", "Ｋöｌｎ"}) {
    EXPECT_THAT(read_network(fmt::format("Köln,A,1\nA,{},2\n", twin)).notes,
                HasSubstr("taken for different nodes"));
  }
}

TEST(Tables, AnotherCodePageCanBeNamed) {
  const std::string text = "\xCE\xEC\xF1\xEA,A,1\n";
  EXPECT_THAT(read_network(text).notes, HasSubstr("`LoadOptions::encoding`"));
  EXPECT_EQ(spans_of(text, {.encoding = "CP1251"}), "Омск-A:1 ");
  EXPECT_THAT(table_error(text, {.encoding = "runes"}), HasSubstr("\"runes\""));
}

TEST(Tables, WhatIsAmbiguousNamesTheFlagThatSettlesIt) {
  const std::string thousands = "A;B;1.200\nB;C;750\n";
  EXPECT_THAT(table_error(thousands), HasSubstr("`LoadOptions::decimal = "));
  EXPECT_EQ(spans_of(thousands, {.decimal = ','}), "A-B:1200 B-C:750 ");
  EXPECT_EQ(spans_of(thousands, {.decimal = '.'}), "A-B:1.2 B-C:750 ");
  EXPECT_THAT(table_error("A;B;1.5\nB;C;2,5\n"), HasSubstr("line 2: \"2,5\" has a decimal comma"));

  const std::string words = "Hier,Dort\nA,B\nB,C\n";
  EXPECT_THAT(table_error(words), HasSubstr("`LoadOptions::header = "));
  EXPECT_EQ(spans_of(words, {.header = true}), "A-B:1 B-C:1 ");
  EXPECT_EQ(spans_of(words, {.header = false}), "Hier-Dort:1 A-B:1 B-C:1 ");

  const std::string square = "0 1 5\n2 0 4\n2 1 0\n";
  EXPECT_THAT(table_error(square), HasSubstr("`LoadOptions::format = \"matrix\"`"));
  EXPECT_EQ(spans_of(square, {.format = "list"}), "0-1:5 2-0:4 2-1:0 ");
  EXPECT_EQ(spans_of(square, {.format = "matrix"}), "0-1:2 0-2:5 1-2:4 ");
}

TEST(Matrices, HoweverTheyAreLabelledGiveTheSameSpans) {
  for (const char* text : {
           ",A,B,C,D\nA,0,5,0,8\nB,5,0,6,0\nC,0,6,0,7\nD,8,0,7,0\n",
           "Distances in km\nkm;A;B;C;D\nA;;5,0;;8\nB;;;6;\nC;;;;7\nD;;;;\n",
           "A B C D\nA - 5 inf 8\nB 5 - 6 inf\nC inf 6 - 7\nD 8 inf 7 -\n",
           "A\tB\tC\tD\n0\t5\t0\t8\n5\t0\t6\t0\n0\t6\t0\t7\n8\t0\t7\t0\n",
           "4\nA 0 5 -1 8\nB 5 0 6 -1\nC -1 6 0 7\nD 8 -1 7 0\n",
       }) {
    EXPECT_EQ(spans_of(text), "A-B:5 A-D:8 B-C:6 C-D:7 ") << text;
  }
  EXPECT_EQ(spans_of("0,7,9\n7,0,8\n9,8,0\n"), "0-1:7 0-2:9 1-2:8 ");
  EXPECT_THAT(table_error("0,5,0,8\n5,0,6,0\n0,6,0,7\n8,0,y,0\n"), HasSubstr("line 4, column 3"));
}

TEST(Demands, ComeAsAListOrAMatrixOrFromANetworkFile) {
  EXPECT_EQ(demands_in("id,Source,Destination,Priority,Traffic (Gbps)\n1,A,C,9,2.5\n2,D,B,9,4\n"),
            "A>C:3 D>B:4 ");
  EXPECT_EQ(demands_in("A C\nA C\n"), "A>C:1 A>C:1 ");
  EXPECT_EQ(demands_in(",D,A\nA,3,0\nD,0,4\n"), "A>D:3 D>A:4 ");
  EXPECT_EQ(demands_in("0,0,2,0\n0,0,0,0\n0,0,0,0\n0,4,0,0\n"), "A>C:2 D>B:4 ");
  EXPECT_EQ(demands_in("0,0,2,0\n0,0,0,0\n0,0,0,0\n0,4,0,0\n", {}, "4 3 1\n3 2 1\n2 1 1\n"), "1>3:2 4>2:4 ");
  EXPECT_EQ(
      demands_in(
          R"({"nodes": [{"id": 0, "name": "C"}, {"id": 1, "name": "A"}], "edges": [], "graph": {"demands": {"0": {"1": 6}}}})"),
      "C>A:6 ");
  EXPECT_EQ(demands_in("7 9 5\n", {}, R"(graph [ node [ id 7 label "X" ] node [ id 9 label "Y" ] ])"),
            "X>Y:5 ");
  EXPECT_THAT(demands_in("A,Bb,1\n"), HasSubstr("line 1: no node is named \"Bb\"; the nearest is \"B\""));
  EXPECT_THAT(demands_in("0,1,2\n1,0,2\n2,2,0\n"), HasSubstr("3 unnamed nodes, but the network has 4"));
}

std::string random_list(const Network& network, test::Random& random) {
  const std::string gap(1, std::string(",;\t |")[random.between(0, 4)]);
  const bool comma = gap == ";" && random.one_in(2);
  const bool both_ways = random.one_in(2);
  const std::string quote = random.one_in(3) ? "\"" : "";
  std::string text = random.one_in(3) ? "# made at random\n" : "";
  if (random.one_in(3)) text += fmt::format("{}\n", network.nodes.size());
  if (random.one_in(2)) text += fmt::format("from{0}to{0}km\n", gap);
  for (const Span& span : network.spans) {
    std::string length = fmt::format("{:.2f}", span.length);
    if (comma) std::replace(length.begin(), length.end(), '.', ',');
    for (const NodeId from : {span.a, span.b}) {
      if (from != span.a && !both_ways) break;
      text += fmt::format("{1}{2}{1}{0}{3}{0}{4}\n", gap, quote, network.name_of(from),
                          network.name_of(span.far_end(from)), length);
    }
    if (random.one_in(9)) text += "\n";
  }
  return text;
}

TEST(Lists, RandomOnesReadBackAsWritten) {
  for (int seed = 0; seed < 500; ++seed) {
    test::Random random(seed);
    Network network = test::random_multigraph(random, random.between(3, 9), 12, 1);
    for (Span& span : network.spans) {
      span = {std::min(span.a, span.b), std::max(span.a, span.b), random.between(0, 800'000) / 4.0};
      if (seed % 2 == 0) network.nodes[span.b].name = std::to_string(index(span.b));
    }
    if (seed % 2 == 0) network.nodes[NodeId{0}].name = "0";
    const std::string text = random_list(network, random);
    EXPECT_EQ(spans_of(text), spans_of(network)) << text;
  }
}

}  // namespace
}  // namespace hitless::io
