// Excel workbooks, and tables of sites.
#include "io/workbook/workbook.h"

#include <bit>

#include <gmock/gmock.h>

#include "io/files.h"
#include "io/workbook/xlsx_writer.h"
#include "io/workbook/zip.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using testing::HasSubstr;

// Each is a title and its rows, with "/" between rows and "," between cells.
using TypedSheets = std::vector<std::pair<std::string, std::string>>;

// A cell that starts with "@" is the rest of its element, with "~" for "/".
std::string typed_cell(std::string_view cell, CellPlace place) {
  std::string rest = fmt::format(" t='inlineStr'><is><t>{}</t></is>", cell);
  if (parse_number(cell)) rest = fmt::format("><v>{}</v>", cell);
  if (cell.starts_with('@')) rest = cell.substr(1);
  std::ranges::replace(rest, '~', '/');
  return fmt::format("<c r='{}' {}</c>", place.name(), rest);
}

// A title that starts with "." is hidden. `more` goes after each sheet's cells.
std::string xlsx_of(const TypedSheets& sheets, const std::string& more = "") {
  std::string listed;
  std::string relations =
      "<Relationship Type='/sharedStrings' Target='/xl/s.xml'/><Relationship Type='/styles' Target='f.xml'/>";
  ZipEntries parts{{"xl/s.xml",
                    "<x:sst><x:si><x:t>A</x:t></x:si><x:si><x:r><x:t>New</x:t></x:r><x:r><x:t> </x:t></x:r>"
                    "<x:r><x:t>Yor_x006B_</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh></x:si></x:sst>"},
                   {"xl/f.xml",
                    "<s><numFmts><numFmt numFmtId='164' formatCode='[Red]0 \"yd\"'/></numFmts>"
                    "<cellXfs><xf/><xf numFmtId='16'/><xf numFmtId='164'/></cellXfs></s>"}};
  for (const auto& [title, text] : sheets) {
    std::string rows;
    int number = 0;
    for (const std::string_view row : split(text, '/')) {
      rows += "<row>";
      CellPlace place{++number, 0};
      for (const std::string_view cell : split(row, ',')) {
        rows += typed_cell(cell, place);
        ++place.column;
      }
      rows += "</row>";
    }
    listed += fmt::format("<sheet name='{}' r:id='{}' state='{}'/>", title, parts.size(),
                          title[0] == '.' ? "hidden" : "visible");
    relations += fmt::format("<Relationship Id='{0}' Type='/worksheet' Target='{0}.xml'/>", parts.size());
    parts.emplace_back(fmt::format("xl/{}.xml", parts.size()),
                       fmt::format("<worksheet><sheetData>{}</sheetData>{}</worksheet>", rows, more));
  }
  parts.emplace_back("xl/workbook.xml", "<workbook><sheets>" + listed + "</sheets></workbook>");
  parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
  return write_zip(parts);
}

std::string packed_number(std::uint64_t value, int size) {
  std::string bytes;
  for (int i = 0; i < size; ++i, value >>= 8U) bytes += static_cast<char>(value & 0xFFU);
  return bytes;
}

std::string packed_words(std::initializer_list<std::uint64_t> values, int size = 2) {
  std::string bytes;
  for (const std::uint64_t value : values) bytes += packed_number(value, size);
  return bytes;
}

std::string biff(std::uint64_t type, const std::string& data) {
  return packed_words({type, data.size()}) + data;
}
std::string biff_text(const std::string& text) { return packed_number(text.size(), 3) + text; }
std::string biff_formula(std::uint64_t column, std::uint64_t value) {
  return biff(0x06, packed_words({1, column, 0}) + packed_number(value, 8) + std::string(8, '\0'));
}

std::string directory_entry(std::string_view name, std::uint64_t type, std::uint64_t first,
                            std::uint64_t size) {
  std::string entry;
  for (const char c : name) entry += packed_number(byte(c), 2);
  entry.resize(64);
  entry += packed_words({2 * name.size() + 2, type}) + std::string(12, '\xFF') + std::string(36, '\0');
  return entry + packed_words({first, size, 0}, 4);
}

// The sheet "Links", with "From,To,km" and then "A" and these records.
std::string xls_of(const std::string& cells) {
  constexpr std::uint64_t kEnd = 0xFFFFFFFE;
  const auto begin = [](std::uint64_t kind) {
    return biff(0x809, packed_words({0x600, kind, 0, 0, 0, 0, 0, 0}));
  };
  const auto label = [](std::uint64_t row, std::uint64_t column, const std::string& text) {
    return biff(0x204, packed_words({row, column, 0}) + biff_text(text));
  };
  const auto globals = [&](std::uint64_t size) {
    return begin(5) + biff(0x42, packed_words({1200})) + biff(0x85, packed_words({size, 0, 0, 5}) + "Links") +
           biff(0x0A, "");
  };
  std::string stream = globals(globals(0).size()) + begin(16) +
                       biff(0x200, packed_words({0, 0, 2, 0, 0, 3, 0})) + label(0, 0, "From") +
                       label(0, 1, "To") + label(0, 2, "km") + label(1, 0, "A") + cells + biff(0x0A, "");
  stream.resize(4096);
  std::string file = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + std::string(16, '\0') +
                     packed_words({0x3E, 3, 0xFFFE, 9, 6, 0}) +
                     packed_words({0, 0, 1, 1, 0, 4096, kEnd, 0, kEnd, 0, 0}, 4);
  file.resize(512, '\xFF');
  file += packed_words({kEnd - 1, kEnd, 3, 4, 5, 6, 7, 8, 9, kEnd}, 4);
  file.resize(1024, '\xFF');
  file += directory_entry("Root Entry", 5, kEnd, 0) + directory_entry("Workbook", 2, 2, stream.size());
  file.resize(1536);
  return file + stream;
}

// The spans, demands and risks, and then the warnings. Or else the error.
std::string book_summary(const std::string& bytes, const LoadOptions& options = {}) {
  try {
    std::vector<Note> notes;
    const Network network = parse_network(bytes, options, &notes);
    std::string text = test::spans_of(network);
    for (const Demand& demand : network.demands)
      text += fmt::format("{}>{}:{} ", network.name_of(demand.source), network.name_of(demand.destination),
                          demand.units);
    for (const Risk& risk : network.risks) text += fmt::format("{}*{} ", risk.name, risk.spans.size());
    for (const Note& note : notes) text += note.level == Note::Level::kWarning ? "! " + note.text : "";
    return text;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string saved_beside(const std::string& name, const std::string& bytes) {
  std::string path = testing::TempDir() + "hitless-workbook-" + name;
  write_file(path, bytes);
  return path;
}

constexpr const char* kSiteRows = "Our sites//Site,Latitude,Longitude/A,50,1/B,51,2/C,52,1";
constexpr const char* kLinkRows =
    "/,Link,From,To,km/,L1,A,B,1.234/,L2,B,C,20/,L3,C,A,30/,Total,,,@><f>SUM()<~f>";
constexpr const char* kDemandRows = "From,To,Gb~s/A,B,3.0000000000000004/B,A,3";
constexpr const char* kRiskRows = "Risk,Link/river,L1/river,L2";
constexpr const char* kWholeBook = "A-B:1.234 B-C:20 C-A:30 A>B:3 B>A:3 river*2 ";

TEST(Workbook, SheetsMayHaveAnyOrderAndTitle) {
  std::vector<std::string> tables{kSiteRows, kLinkRows, kDemandRows, kRiskRows};
  std::ranges::sort(tables);
  do {
    TypedSheets sheets{{"Traffic notes", "Drawn up in May/Ask the planners"}};
    for (const std::string& table : tables) sheets.emplace_back(fmt::format("Tab{}", sheets.size()), table);
    const std::string bytes = xlsx_of(sheets);
    ASSERT_EQ(book_summary(bytes), kWholeBook);
    ASSERT_EQ(parse_network(bytes).nodes[NodeId{1}].degrees.value_or(Point{}).y, 51);
  } while (std::next_permutation(tables.begin(), tables.end()));
}

TEST(Workbook, TitlesSettleWhatHeadersLeaveOpen) {
  EXPECT_EQ(book_summary(xlsx_of({{"Traffic", ",A,B/A,0,4/B,5,0"}, {"Spans", "A,B,7"}})),
            "A-B:7 A>B:4 B>A:5 ");
  EXPECT_THAT(book_summary(xlsx_of({{"X", kLinkRows}, {"Y", kLinkRows}})),
              HasSubstr("sheet \"X\" and sheet \"Y\" could both be the links"));
  EXPECT_THAT(book_summary(xlsx_of({{"Old links", "From,To,km/A,B,1"}, {"Links", "From,To,km/A,B,2"}})),
              HasSubstr("A-B:2 ! sheet \"Old links\" was not read"));
  EXPECT_THAT(book_summary(xlsx_of({{".Links", "From,To,km/A,B,1"}, {"Y", "From,To,km/A,B,2"}})),
              HasSubstr("A-B:2 ! sheet \".Links\" was not read, since it is hidden"));
  EXPECT_THAT(book_summary(xlsx_of({{"Demands", kDemandRows}})),
              HasSubstr("no sheet in view has rows of links"));
}

TEST(Workbook, ReadsEveryKindOfCell) {
  EXPECT_EQ(book_summary(xlsx_of(
                {{"S",
                  "From,To,km/@t='s'><v>0<~v>,@t='s'><v>1<~v>,@s='2'><f>2*3<~f><v>6<~v>/"
                  "@t='str'><f>A2<~f><v>A<~v>,7,@t='inlineStr'><is><r><t>2<~t><~r><r><t>.5<~t><~r><~is>"}})),
            "A-New York:6 A-7:2.5 ");
  EXPECT_EQ(book_summary(xlsx_of({{"S", "From,To,km,Duct/A,B,1.234,d/B,C,2"}},
                                 "<mergeCells><mergeCell ref='D2:D3'/></mergeCells>"),
                         {.decimal = ','}),
            "A-B:1.234 B-C:2 d*2 ");
}

TEST(Workbook, ErrorsNameTheSheetAndTheCell) {
  const TypedSheets cases{{"@><f>1+1<~f>", "the formula has no saved value"},
                          {"@><f>1+1<~f><v><~v>", "the formula has no saved value"},
                          {"@t='e'><f>X<~f><v>#N~A<~v>", "#N/A"},
                          {"@s='1'><v>45424<~v>", "2024-05-12"},
                          {"far", "far"}};
  for (const auto& [cell, cause] : cases) {
    EXPECT_THAT(book_summary(xlsx_of({{"Net", "/,From,To,km/,A,B,5/,B,C," + cell}})),
                testing::AllOf(HasSubstr("sheet \"Net\", cell D4: "), HasSubstr(cause)));
  }
  EXPECT_THAT(book_summary(xlsx_of({{"L", kLinkRows}, {"D", "From,To,Units/A,Q,1"}})),
              HasSubstr("sheet \"D\", cell B2: "));
}

TEST(Workbook, GivesDemandsRisksAndSitesToAnotherFile) {
  const std::string path = saved_beside(
      "all.xlsx", xlsx_of({{"1", kSiteRows}, {"2", kDemandRows}, {"3", kRiskRows}, {"4", kLinkRows}}));
  const std::string links = "Link,From,To,km\nL1,A,B,1.234\nL2,B,C,20\nL3,C,A,30\n";
  const LoadOptions options{.demands = path, .risks = path, .nodes = path};
  EXPECT_EQ(book_summary(links, options), kWholeBook);
  EXPECT_EQ(parse_network(links, options).nodes[NodeId{2}].degrees.value_or(Point{}).y, 52);
  EXPECT_EQ(book_summary(xlsx_of({{"L", kLinkRows}, {"Demands", "From,To,Units/A,B,many"}}), options),
            kWholeBook);
}

TEST(Workbook, GnpysLinesRunFromRoadmToRoadm) {
  const TypedSheets sheets{
      {"Nodes", "Title/City,State,Latitude,Longitude,Type/A,,,,ROADM/x,,,,ILA/y/B,,,,ROADM/C,,,,ROADM"},
      {"Links",
       ",,east/Node A,Node Z,Distance (km),lineic att,Cable id,Distance "
       "(km)/A,x,10,,F1/y,x,20/y,B,30,,F2/B,C,5,,F2/C,A"},
      {"Eqpt", "Node A,Node Z,amp type,amp gain/A,x,low,20"},
      {"Service",
       "route id,Source,Destination,TRX type,System: spacing,path bandwidth/0,A,B,V,50,100/1,B,A,V,50,200"}};
  EXPECT_EQ(
      book_summary(xlsx_of(sheets)),
      "A-B:60 B-C:5 C-A:80 A>B:100 B>A:200 F2*2 ! links with no distance were given GNPy's 80 km: 1, the "
      "first at sheet \"Links\", row 7");
}

TEST(Workbook, XlsGivesTheSavedValuesOfFormulas) {
  constexpr std::uint64_t kNoNumber = std::uint64_t{0xFFFF} << 48U;
  const std::string name = biff_formula(1, kNoNumber) + biff(0x207, biff_text("Z\xFCrich"));
  const std::string length = biff_formula(2, std::bit_cast<std::uint64_t>(12.5));
  EXPECT_EQ(book_summary(xls_of(name + length)), "A-Zürich:12.5 ");
  EXPECT_THAT(book_summary(xls_of(name + biff_formula(2, kNoNumber | 0x070002U))),
              HasSubstr("sheet \"Links\", cell C2: the cell holds the error \"#DIV/0!\""));
  EXPECT_THAT(book_summary(xls_of(biff_formula(1, kNoNumber) + length)),
              HasSubstr("cell B2: the formula has no saved"));
  EXPECT_THAT(book_summary(xls_of(biff(0x200, packed_words({0, 0, 0, 99, 0, 256, 0})))), HasSubstr("limit"));
}

TEST(Workbook, DamageAndBulkAreRefused) {
  const std::string whole = xlsx_of({{"L", kLinkRows}});
  EXPECT_THAT(book_summary(whole.substr(0, whole.size() - 30)), HasSubstr("damaged"));
  EXPECT_THAT(book_summary(xls_of("").substr(0, 1600)), HasSubstr("damaged"));
  const std::string packed = write_zip({{"a", std::string(1 << 20, ' ')}});
  ZipReader archive(packed, 1 << 20);
  EXPECT_EQ(archive.read("a").value_or("").size(), 1U << 20U);
  EXPECT_THAT(test::error_of([&] { (void)archive.read("a"); }), HasSubstr("limit of 1 MiB"));
}

TEST(Workbook, WhatIsWrittenStaysText) {
  const TextList names{"=1+1", "007", "1-2", "a<b>&\"c\"", "_x0041_", "two\nlines\x01.", "Zürich"};
  Table table{{"name", "units", "list"}};
  for (const std::string_view name : names)
    table.rows.push_back({name, std::int64_t{4}, std::vector<int>{1, 2}});
  const std::string bytes = write_xlsx({{"first", table}, {"second", {{"empty"}}}});
  const Workbook book = read_workbook(bytes, {});
  ASSERT_EQ(book.sheets().size(), 2U);
  int row = 1;
  for (const std::string_view name : names)
    EXPECT_THAT(book.sheets()[0].rows.at(++row), testing::ElementsAre(name, "4", "1; 2"));
}

TEST(SiteFile, PlacesAndWeighsTheNodes) {
  const std::string links = "from,to\n1,2\n2,3\n";
  const auto sites = [](const std::string& text) {
    return LoadOptions{.nodes = saved_beside("sites.csv", text)};
  };
  const Network network = parse_network(
      links, sites("Survey\nid;name;lat;lon;population\n3;C;2,5;0;30\n1;A;0,5;0;10\n2;B;1,5;0;20\n"));
  EXPECT_EQ(network.nodes[NodeId{2}].name, "C");
  EXPECT_EQ(network.nodes[NodeId{2}].population, 30);
  EXPECT_NEAR(network.spans[SpanId{0}].length, 111.2, 0.1);
  const TypedSheets cases{{"site,population\n1,5\n9,5\n", "were skipped: 1, the first at line 3 (\"9\")"},
                          {"site,population\n1,5\n", "not in the table: 2"},
                          {"site,lat,lon\nX,5,5\n", "\"X\" is no node"},
                          {"site,lat,lon\n1,5,5\n1,6,6\n", "already listed at line 2"},
                          {"site,lat,lon\n1,95,5\n", "not on the globe"},
                          {"site,owner\n1,us\n", "no site has"},
                          {"site,lat,lon\n", "no rows"},
                          {"", "empty"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(book_summary(links, sites(text)), HasSubstr(message));
}

}  // namespace
}  // namespace hitless::io
