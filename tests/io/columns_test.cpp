// Which columns of a list are used, and in which units.
#include <gmock/gmock.h>

#include "tests/support/tables.h"

namespace hitless::io {
namespace {

using test::demands_in;
using test::read_network;
using test::spans_of;
using testing::AllOf;
using testing::HasSubstr;

constexpr std::string_view kThreeSpans = "A-B:12 B-C:7 C-A:30 ";

std::string under(const std::string& header) { return header + "\nA,B,12\nB,C,7\nC,A,30\n"; }

TEST(Columns, EndsAndLengthsAreKnownByManyNames) {
  for (const char* header :
       {"A-End,Z-End,Distance (km)", "Site A,Site B,Route km", "node1,node2,lengthInKm",
        "src,dst,Span length [km]", "SOURCENODE,TARGETNODE,LEN", "Local device,Remote device,Fibre Length/km",
        "Head end,Tail end,Dist.", "Von,Nach,Länge", "De,À,Longueur de la fibre",
        "Nodo de origen,Nodo de destino,Distancia", "City,City,km", "Node,Neighbour,weight",
        "links/0/start,links/0/end,links/0/fibreLength", "from,to,Délka [km]", "Mistä,Mihin,km", "u,v,w",
        "from,to,距離（km）"}) {
    EXPECT_EQ(spans_of(under(header)), kThreeSpans) << header;
  }
}

TEST(Columns, AreFoundAmongPortsYearsAndCosts) {
  for (const char* text : {
           ("A port,A site,Z port,Z "
            "site,Year,Cost/km,km\n1,A,2,B,2019,5,12\n2,B,1,C,2020,5,7\n1,C,1,A,2021,6,30\n"),
           ("side_a_name,side_a_device,side_b_name,side_b_device,length\ne0,A,e1,B,12\ne0,B,e1,C,7\ne0,C,e1,"
            "A,30\n"),
           "source id,source name,target id,target name,km\n1,A,2,B,12\n2,B,3,C,7\n3,C,1,A,30\n",
           "start,end,from,to,km\n2020,2030,A,B,12\n2021,2031,B,C,7\n2022,2032,C,A,30\n",
           "km,to,from\n12,B,A\n7,C,B\n30,A,C\n",
           "Node A  Node B  Length (km)\nA B 12\nB C 7\nC A 30\n",
           "Source node  Target node  Span length\nA B 12\nB C 7\nC A 30\n",
           "# u v capacity dist\nA B 1 12\nB C 1 7\nC A 1 30\n",
           "\"from\" \"to\" \"km\"\n\"1\" \"A\" \"B\" 12\n\"2\" \"B\" \"C\" 7\n\"3\" \"C\" \"A\" 30\n",
           "from to year km\nA\tB\t1\t12\nB\tC\t1\t7\nC\tA\t1\t30\n",
           "#,From,To,km\n1,A,B,12\n2,B,C,7\n3,C,A,30\n",
           "Links from here to there\nFrom To km\nA B 12\nB C 7\nC A 30\n",
           "Backbone of the north\nA B 12\nB C 7\nC A 30\n",
           "from,to,km,price\nA,B,12,\"1,200\"\nB,C,7,900\nC,A,30,800\n",
       }) {
    EXPECT_EQ(spans_of(text), kThreeSpans) << text;
  }
}

TEST(Columns, EveryRunSaysWhichWereUsed) {
  EXPECT_THAT(
      read_network(under("from,to,km")).notes,
      AllOf(HasSubstr("the ends are columns \"from\" and \"to\""), HasSubstr("lengths are column \"km\"")));
  EXPECT_THAT(read_network(under("")).notes,
              AllOf(HasSubstr("the ends are columns 1 and 2"), HasSubstr("lengths are column 3")));
  EXPECT_THAT(test::read_demands("from,to,Gb/s\nA,B,1\n").notes,
              AllOf(HasSubstr("source and destination are columns \"from\" and \"to\""),
                    HasSubstr("the traffic is column \"Gb/s\"")));
}

TEST(Columns, ALoneNumberIsNoLengthUnlessItIsNamed) {
  for (const std::string name :
       {"p_failure", "Duct", "Port", "Year built", "Loss (dB/km)", "Capacity", "Gb/s", "Fibres"}) {
    const std::string text = under("from,to," + name);
    EXPECT_EQ(spans_of(text), "A-B:1 B-C:1 C-A:1 ") << name;
    EXPECT_THAT(read_network(text).notes, HasSubstr("`LoadOptions::length` can be hops"));
    EXPECT_EQ(spans_of(read_network(text, name).network), kThreeSpans) << name;
  }
  for (const std::string name : {"cost", "Delay (ms)", "Max distance", "Matka", "Cost per km"}) {
    const std::string text = under("from,to," + name);
    EXPECT_THAT(spans_of(text),
                AllOf(HasSubstr("3 \"" + name + '"'), HasSubstr("`LoadOptions::length = \"hops\"`")));
    for (const std::string& choice : {name, std::string("3")})
      EXPECT_EQ(spans_of(read_network(text, choice, {.length = choice}).network), kThreeSpans) << name;
  }
}

TEST(Columns, WhatTheHeaderLeavesOpenIsAsked) {
  const std::string two_lengths = "from,to,length,distance\nA,B,12,1\nB,C,7,1\nC,A,30,1\n";
  EXPECT_THAT(spans_of(two_lengths),
              HasSubstr("`LoadOptions::length = \"length\"` or `LoadOptions::length = \"distance\"`"));
  const std::string unknown = "rack,here,there,km\nr1,A,B,12\nr2,B,C,7\nr3,C,A,30\n";
  EXPECT_THAT(spans_of(unknown),
              AllOf(HasSubstr("1 \"rack\", 2 \"here\""), HasSubstr("`LoadOptions::ends = \"here,there\"`")));
  EXPECT_EQ(spans_of(unknown, {.ends = "here,there"}), kThreeSpans);
  EXPECT_EQ(spans_of(unknown, {.ends = "2,3"}), kThreeSpans);
  EXPECT_THAT(spans_of(unknown, {.ends = "here,9"}), HasSubstr("does not pick two columns"));
  const std::string two_pairs =
      "A site,A device,Z site,Z device,km\nA,a1,B,b1,12\nB,b2,C,c1,7\nC,c2,A,a2,30\n";
  EXPECT_THAT(spans_of(two_pairs),
              HasSubstr("`LoadOptions::ends = \"1,3\"` or `LoadOptions::ends = \"2,4\"`"));
  EXPECT_EQ(spans_of(two_pairs, {.ends = "A site,Z site"}), kThreeSpans);
  EXPECT_THAT(spans_of("port a,port b,km\n1,2,5\n2,3,5\n3,1,5\n"), HasSubstr("`LoadOptions::ends = "));
  EXPECT_THAT(spans_of("A,12,B\nB,7,C\nC,30,A\n"), HasSubstr("`LoadOptions::ends = \"1,3\"`"));
  EXPECT_EQ(spans_of("A,12,B\nB,7,C\nC,30,A\n", {.ends = "1,3"}), kThreeSpans);
}

TEST(Columns, NameTheLinksAndRevealRisks) {
  const std::string text = "id,Span no.,from,to,km,Conduit\nn,7,A,B,12,x\nn,8,B,C,7,x\nn,9,C,A,30,\n";
  EXPECT_EQ(read_draft(text).links[1].name, "8");
  EXPECT_THAT(read_network(text).notes, HasSubstr("shared risks"));
  EXPECT_EQ(read_draft("L1 A B 1\nL2 B C 1\nL3 C A 1\n").links[2].name, "L3");
  EXPECT_EQ(read_draft("A B {'srlg': 4}\nB C {}\n").links[0].risks.size(), 1);
  EXPECT_TRUE(read_draft(under("from,to,Duct length (km)")).links[0].risks.empty());
}

TEST(Units, OfLengthBecomeKilometres) {
  for (const char* text : {
           "from,to,Length (m)\nA,B,600\nB,C,8000\n",
           "from,to,metres\nA,B,600\nB,C,8000\n",
           "from,to,m\nA,B,600\nB,C,8000\n",
           "from,to,length\n,,m\nA,B,600\nB,C,8000\n",
           "Site A,Site B,length\n,,(m)\nA,B,600\nB,C,8000\n",
           "from,to,length,unit\nA,B,600,m\nB,C,8,km\n",
           "from;to;length\nA;B;600 m\nB;C;8,0 km\n",
           "A B 600 m\nB C 8 km\n",
           "# Distances in metres\nA B 600\nB C 8000\n",
           "A B {'length': 600, 'length_units': 'm'}\nB C {'length': 8}\n",
           "m,A,B,C\nA,,600m,\nB,,,8km\nC,,,\n",
           "Distance (m),A,B,C\nA,,600,\nB,,,8000\nC,,,\n",
           R"({"nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "links": [
               {"source": "A", "target": "B", "length_m": 600}, {"source": "B", "target": "C", "length_m": 8000}]})",
       }) {
    EXPECT_EQ(spans_of(text), "A-B:0.6 B-C:8 ") << text;
  }
  EXPECT_EQ(spans_of("from,to,Route miles\nA,B,1000\n"), "A-B:1609.344 ");
  EXPECT_THAT(read_network("from,to,miles\nA,B,1\n").notes, HasSubstr("converted from miles to km"));
  EXPECT_THAT(spans_of("from,to,length,unit\nA,B,6,km\nB,C,8,leagues\n"), HasSubstr("line 3: \"leagues\""));
  EXPECT_THAT(spans_of("from,to,km\nA,B,6\nB,C,8G\n"), HasSubstr("line 3: the length \"8G\""));
  const std::string priced = "from,to,length,length_unit,cost\nA,B,600,m,5\n";
  EXPECT_EQ(spans_of(read_network(priced, "cost", {.length = "cost"}).network), "A-B:5 ");
}

TEST(Traffic, IsTheColumnNamedForIt) {
  for (const char* text : {
           "From,To,Priority,Traffic\nA,C,1,100G\nD,B,2,40 Gb/s\n",
           "A-end,Z-end,Year,Gb/s\nA,C,2027,100\nD,B,2028,40\n",
           "units,source,destination\n100,A,C\n40,D,B\n",
           "Demand,src,dst,Bandwidth (Mbps)\n1,A,C,100000\n2,D,B,40000\n",
           "from,to,rate,unit\nA,C,0.1,Tbps\nD,B,40000,Mb/s\n",
           "from,to,service,volume\nA,C,gold,100GbE\nD,B,iron,4x10GE\n",
           "from,to,capacity,km\nA,C,100,7\nD,B,40,9\n",
           "DEMANDS 2\nlabel src dest bw\nd0 A C 100\nd1 D B 40\n",
           "A C 100G\nD B 40G\nTotal 140G\n",
       }) {
    EXPECT_EQ(demands_in(text), "A>C:100 D>B:40 ") << text;
  }
  EXPECT_EQ(demands_in("A-end,Z-end\nA,C\nD,B\n"), "A>C:1 D>B:1 ");
}

TEST(Traffic, IsNeverAYearOrAPriorityUnlessItIsNamed) {
  const std::string years = "from,to,year\nA,C,2027\n";
  EXPECT_EQ(demands_in(years), "A>C:1 ");
  EXPECT_THAT(test::read_demands(years).notes, HasSubstr("`LoadOptions::traffic = \"year\"`"));
  EXPECT_EQ(demands_in(years, {.traffic = "year"}), "A>C:2027 ");

  const std::string forecast = "from,to,2027,2028\nA,C,5,6\nD,B,7,8\n";
  EXPECT_THAT(demands_in(forecast),
              AllOf(HasSubstr("4 \"2028\""), HasSubstr("`LoadOptions::traffic = \"2027\"`")));
  EXPECT_EQ(demands_in(forecast, {.traffic = "2028"}), "A>C:6 D>B:8 ");
  EXPECT_EQ(demands_in(forecast, {.traffic = "none"}), "A>C:1 D>B:1 ");

  EXPECT_THAT(demands_in("from,to,rate,quantity\nA,C,10G,4\n"),
              HasSubstr("`LoadOptions::traffic = \"rate\"` or `LoadOptions::traffic = \"quantity\"`"));
  EXPECT_THAT(demands_in("from,to,service,qty\nA,C,10G,4\n"),
              HasSubstr("`LoadOptions::traffic = \"qty\"` or `LoadOptions::traffic = \"service\"`"));
  EXPECT_EQ(demands_in("Demand,from,to\n101,A,C\n102,D,B\n"), "A>C:1 D>B:1 ");
  EXPECT_THAT(test::read_demands("from,to,year,units\nA,C,2027,4\nA,C,2028,5\n").notes,
              HasSubstr("line 3: this pair"));
  EXPECT_THAT(demands_in("A C 1 5\nD B 2 6\n"),
              HasSubstr("`LoadOptions::traffic = \"3\"` or `LoadOptions::traffic = \"4\"`"));
  EXPECT_THAT(demands_in("from,to,rate,priority\nA,C,STM-16,4\n"),
              HasSubstr("line 2: the traffic \"STM-16\""));
  EXPECT_THAT(demands_in("x,p,q,units\nk,A,C,4\n"), HasSubstr("`LoadOptions::demands_ends = "));
}

}  // namespace
}  // namespace hitless::io
