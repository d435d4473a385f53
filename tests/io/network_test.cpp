#include <gmock/gmock.h>

#include "io/encoding.h"
#include "io/lengths.h"
#include "io/network_json.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using test::read_network;
using test::replaced;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string kJson = R"({"name": "n", "nodes": [{"name": "Zürich"}, {"name": "B"}],
 "spans": [{"a": "Zürich", "b": "B", "length": 7, "price": 2}, {"a": "B", "b": "Zürich", "length": 8, "price": 3}],
 "demands": [{"source": "B", "destination": "Zürich", "units": 12}]})";

const std::string kNative = R"(?SNDlib native format; type: network; version: 1.0
META ( origin = somewhere (nested) )
NODES (
  A ( 0 0 )  # a comment
  B ( 300 400 )
  C ( 300 0 )
)
LINKS (
  L1 ( A B ) 0 0 1.5 0 ( 40 9 160 20 )
  L2 ( B C ) 0 0 2.5 0 ( 40 8 )
  L3 ( C A ) 0 0 3.5 0 ( 40 7 )
)
DEMANDS (
  D1 ( A B ) 1 2.25 UNLIMITED
  D2 ( A B ) 1 4.00 3
)
ADMISSIBLE_PATHS ( D1 ( P1 ( L1 ) ) )
)";

const std::string kXml = R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes coordinatesType="pixel">
 <node id="A"><coordinates><x>0</x><y>0</y></coordinates></node>
 <node id="B"><coordinates><x>300</x><y>400</y></coordinates></node>
 <node id="C"><coordinates><x> 300 </x><y>0</y></coordinates></node></nodes>
<links><link id="L1"><source>A</source><target>B</target><routingCost>1.5</routingCost></link>
 <link id="L2"><source>B</source><target>C</target><routingCost>2.5</routingCost></link>
 <link id="L3"><source>C</source><target>A</target><routingCost>3.5</routingCost></link></links></networkStructure>
<demands><demand><source>A</source><target>B</target><demandValue>2.25</demandValue></demand>
 <demand><source>A</source><target>B</target><demandValue>4</demandValue></demand></demands></network>)";

std::vector<double> lengths(const std::string& text, const std::string& choice = "auto") {
  std::vector<double> found;
  const Network network = read_network(text, choice).network;
  for (const Span& span : network.spans) found.push_back(span.length);
  return found;
}

std::string network_error(const std::string& text, const std::string& length = "auto") {
  return test::error_of([&] { read_network(text, length); });
}

TEST(NetworkJson, WhatIsWrittenReadsBackTheSame) {
  for (int seed = 0; seed < 100; ++seed) {
    test::Random random(seed);
    Network network = test::random_multigraph(random, 6, 10, 1'000'000'000);
    network.nodes[NodeId{0}] = {
        "\"東京\\\n</a>, =1", Point{random.real(-180, 180), random.real(-90, 90)}, {}, 3e7, "old"};
    network.nodes[NodeId{1}].plane = Point{random.real(-1e9, 1e9), 1e-7};
    EXPECT_TRUE(read_network(write_network_json(network)).network == network) << seed;
  }
}

TEST(NetworkJson, AFaultIsNamedWithItsPlace) {
  EXPECT_THAT(network_error(replaced(kJson, R"("b": "B")", R"("b": "b")")),
              HasSubstr(R"(spans[0]: no node is named "b"; the nearest is "B")"));
  EXPECT_THAT(network_error(replaced(kJson, "8,", "-8,")), HasSubstr("spans[1]: the length -8"));
  EXPECT_THAT(network_error(replaced(kJson, "8,", "\"far\",")),
              HasSubstr("spans[1].length: expected a number"));
  EXPECT_THAT(network_error(replaced(kJson, "\"length\": 8,", "")),
              HasSubstr("spans[1]: the span has no number \"length\""));
  EXPECT_THAT(network_error(replaced(kJson, "8,", "1e999,")), HasSubstr("line 2"));
  EXPECT_THAT(network_error(replaced(kJson, "8,", "8, \"length\": 9,")), HasSubstr("\"length\" twice"));
  EXPECT_THAT(network_error(replaced(kJson, "12", "1.5")),
              HasSubstr("demands[0]: 1.5 is not a whole number"));
  EXPECT_THAT(network_error(replaced(kJson, "12", "-1")),
              HasSubstr("demands[0]: the traffic -1 is negative"));
  EXPECT_THAT(network_error(replaced(kJson, "12", "1e19")), HasSubstr("passes the limit"));
  EXPECT_THAT(network_error(replaced(kJson, "12", "12,")), HasSubstr("line 3, column"));
  EXPECT_THAT(network_error(replaced(kJson, "\"B\"}", "\"Zürich\"}")),
              HasSubstr("nodes[1]: the name \"Zürich\" is already taken"));
  EXPECT_THAT(network_error(replaced(kJson, "\"B\"}", R"("B", "lon": 5, "lat": 95})")),
              HasSubstr("not on the globe"));
  EXPECT_THAT(network_error(std::string(100'000, '[')), HasSubstr("nested deeper"));
  EXPECT_THAT(network_error(" \n"), HasSubstr("empty"));
  EXPECT_THAT(network_error("hello"), HasSubstr("`LoadOptions::format`"));
}

TEST(Text, EveryEncodingGivesTheSameNetwork) {
  std::string latin = kJson;
  while (latin.find("ü") != std::string::npos) latin = replaced(latin, "ü", "\xFC");
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : replaced(latin, "\n", "\r\n")) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes : {"\xEF\xBB\xBF" + kJson, latin, little, big,
                                   replaced(kJson, "12", "\" 12.00\""), "// a comment\n" + kJson}) {
    EXPECT_TRUE(read_network(bytes).network == read_network(kJson).network);
  }
  EXPECT_THAT(network_error(std::string("\x1F\x8B\x08\0\0", 5)), HasSubstr("gzip"));
}

TEST(Text, ControlCharactersAreSpeltOut) {
  EXPECT_EQ(printable("é\x1B[2J\n\xC2\x9B"), "é\\x1b[2J\\x0a\\x9b");
}

TEST(Units, RoundUpButNotForBinaryFractions) {
  EXPECT_EQ(whole_units(2.1, 0.3, ""), 7);
  EXPECT_EQ(whole_units(2.2, 0.3, ""), 8);
  EXPECT_EQ(whole_units(1e-300, 1e300, ""), 1);
  EXPECT_EQ(whole_units(0, 5, ""), 0);
}

TEST(Lengths, FollowTheChoice) {
  EXPECT_THAT(lengths(kJson), ElementsAre(7, 8));
  EXPECT_THAT(lengths(kJson, "price"), ElementsAre(2, 3));
  EXPECT_THAT(lengths(kJson, "hops"), ElementsAre(1, 1));
  EXPECT_THAT(network_error(kJson, "km"), HasSubstr("`LoadOptions::length` can be hops, length, price"));
  EXPECT_THAT(lengths(kNative), ElementsAre(500, 400, 300));
  EXPECT_THAT(lengths(kNative, "routing_cost"), ElementsAre(1.5, 2.5, 3.5));
  EXPECT_THAT(lengths(kNative, "module_cost"), ElementsAre(9, 8, 7));
  EXPECT_THAT(lengths(replaced(kNative, "C ( 300 0 )", "C")), ElementsAre(500, 250, 250));
}

TEST(Lengths, OnTheGlobeAreGreatCirclesEvenAcrossTheDateLine) {
  EXPECT_NEAR(great_circle_distance({0, 0}, {0, 90}), 10007.54, 0.01);
  const std::string text =
      R"({"nodes": [{"name": "W", "lon": 179, "lat": 0}, {"name": "M"}, {"name": "E", "lon": -179, "lat": 0}],
                               "spans": [{"a": "W", "b": "M"}, {"a": "M", "b": "E"}]})";
  EXPECT_THAT(lengths(text), testing::Each(testing::DoubleNear(111.19, 0.01)));
  EXPECT_THAT(read_network(text).notes, HasSubstr("placed among their neighbours: 1"));
}

TEST(Sndlib, BothFormatsGiveOneNetwork) {
  const test::Reading native = read_network(kNative);
  EXPECT_TRUE(native.network == read_network(kXml).network);
  EXPECT_THAT(native.network.demands,
              ElementsAre(Demand{NodeId{0}, NodeId{1}, 3}, Demand{NodeId{0}, NodeId{1}, 4}));
  for (const char* words : {"plane", "hop limits", "admissible paths", "rounded up"}) {
    EXPECT_THAT(native.notes, HasSubstr(words));
  }
  EXPECT_THAT(read_network(test::source_text("examples/wheel.txt")).notes, HasSubstr("great-circle"));
}

TEST(Sndlib, ReversedLinksAreOneSpanOnlyWhenMostHaveAReverse) {
  const auto with_links = [](const std::string& links) {
    return replaced(kNative, "LINKS (\n", "LINKS (\n" + links);
  };
  const std::string back = "R1 ( B A ) 0 0 9 0 ( )\n";
  EXPECT_THAT(lengths(with_links(back + "R2 ( C B ) 0 0 1 0 ( )\n"), "routing_cost"),
              ElementsAre(9, 2.5, 3.5));
  EXPECT_THAT(read_network(with_links(back + "R2 ( C B ) 0 0 1 0 ( )\n")).notes, HasSubstr("no reverse"));
  EXPECT_THAT(lengths(with_links(back + "Loop ( C C ) 0 0 1 0 ( )\n"), "routing_cost"),
              ElementsAre(9, 1.5, 2.5, 3.5));
}

TEST(Sndlib, AFaultIsNamedWithItsLine) {
  EXPECT_THAT(network_error(replaced(kNative, "( B C )", "( B D )")),
              HasSubstr("line 10: no node is named \"D\""));
  EXPECT_THAT(network_error(replaced(kNative, "2.25", "2,25")), HasSubstr("line 14: expected a number"));
  EXPECT_THAT(network_error(kNative.substr(0, kNative.find("  D2"))), HasSubstr("the end of the file"));
  EXPECT_THAT(network_error(replaced(kXml, "<y>400", "<y>north")), HasSubstr("line 4: <y> holds \"north\""));
  EXPECT_THAT(network_error(replaced(kXml, "<target>A</target>", "")),
              HasSubstr("line 8: <link> has no <target>"));
  EXPECT_THAT(network_error(kXml.substr(0, 200)), HasSubstr("not valid XML"));
}

TEST(Readers, DamagedFilesAreReadOrRefusedButNeverCrash) {
  int refused = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    test::Random random(seed);
    for (const std::string& text : {kJson, kNative, kXml})
      refused += network_error(test::damaged(text, random)) != "no error" ? 1 : 0;
  }
  EXPECT_GT(refused, 2000);
}

TEST(Encoding, BytesPastTheEndOfUnicodeAreNotUtf8) {
  EXPECT_EQ(decode_text("\xF7\xB0\x8C\x93"), "÷°Œ“");
  EXPECT_EQ(decode_text("\xF4\xA9\xA9\xA9"), "ô©©©");
  EXPECT_EQ(decode_text("\xF4\x8F\xBF\xBD"), "\xF4\x8F\xBF\xBD");
}

}  // namespace
}  // namespace hitless::io
