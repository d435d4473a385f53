#include "io/mps.h"

#include <gmock/gmock.h>

#include "lp/branch_and_bound.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::io {
namespace {

using lp::kInfinity;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

const std::string kModel = R"(NAME kinds and more words
OBJSENSE
 MAX
ROWS
 N gain
 L less
 G more
 E up
 E down
 N ignored
COLUMNS
 a gain 2 less 1
	a	ignored	5
 b more 1.5D0 up 1
 c down 1
 d less 1
 e less 1
 f less 1
RHS
 gain -10 less 8
 more 1 up 2
 down 3
 other less 99
RANGES
 r less 2 more -4
 r up 1 down -1
BOUNDS
 UP set a -1
 MI set b
 BV set c
 FX set d 2.5
 LI set e -3
 UP set e 1e30
 FR set f
ENDATA
anything at all
)";

TEST(Mps, ReadsEveryKindOfRowAndBound) {
  const MpsModel model = read_mps(kModel);
  EXPECT_THAT(model.problem.rows,
              ElementsAre(FieldsAre(6, 8), FieldsAre(1, 5), FieldsAre(2, 3), FieldsAre(2, 3)));
  std::vector<std::tuple<double, double, bool>> columns;
  for (const lp::Column& column : model.problem.columns)
    columns.emplace_back(column.bounds.lower, column.bounds.upper, column.integer);
  EXPECT_THAT(columns, ElementsAre(FieldsAre(-kInfinity, -1, false), FieldsAre(-kInfinity, kInfinity, false),
                                   FieldsAre(0, 1, true), FieldsAre(2.5, 2.5, false),
                                   FieldsAre(-3, kInfinity, true), FieldsAre(-kInfinity, kInfinity, false)));
  EXPECT_TRUE(model.maximise);
  EXPECT_EQ(model.problem.columns[0].cost, -2);
  EXPECT_EQ(model.problem.offset, -10);
  EXPECT_THAT(model.problem.columns[1].entries,
              ElementsAre(FieldsAre(lp::RowId{1}, 1.5), FieldsAre(lp::RowId{2}, 1)));
}

TEST(Mps, FixedColumnsAllowSpacesInNames) {
  const std::string text = test::source_text("examples/cover.mps");
  const MpsModel model =
      read_mps(test::replaced(test::replaced(text, "    AB ", "    A B"), "    AB ", "    A B"));
  EXPECT_THAT(model.column_names, ElementsAre("A B", "BC", "CA", "A"));
  EXPECT_EQ(lp::branch_and_bound(model.problem).objective, 5);
}

TEST(Mps, BlankNamesContinueAndDollarsStartComments) {
  const std::string text = test::source_text("tests/data/formats/forms.mps");
  for (const std::string& form :
       {text, test::replaced(test::replaced(text, "    X  ", "    X 1"), "X    ", "X 1  ")}) {
    const MpsModel model = read_mps(form);
    EXPECT_TRUE(model.maximise);
    EXPECT_EQ(lp::branch_and_bound(model.problem).objective, -10);
    EXPECT_EQ(model.problem.columns[1].bounds.upper, 9);
    EXPECT_THAT(model.warnings, testing::IsEmpty());
  }
}

TEST(Mps, FreeRecordsMayStartInTheFirstColumn) {
  const MpsModel model = read_mps("NAME\nROWS\nN c\nG $r\nCOLUMNS\nx c 2 $r 1\n RHS\nRHS $r 3\nENDATA\n");
  EXPECT_EQ(lp::branch_and_bound(model.problem).objective, 6);
}

TEST(Mps, WhatAnotherSolverMightReadOtherwiseGetsAWarning) {
  EXPECT_THAT(read_mps(kModel).warnings, ElementsAre(HasSubstr("\"other\" is a second set")));
  EXPECT_THAT(read_mps("*SENSE:Maximize\nROWS\n N c\nENDATA\n").warnings, ElementsAre(HasSubstr("OBJSENSE")));
  EXPECT_THAT(test::error_of([] { (void)read_mps("Minimize\n obj: x\nEnd\n"); }), HasSubstr("LP format"));
}

TEST(Mps, AWrittenFileKeepsToTheFixedColumnsOrSaysThatItIsFree) {
  lp::Problem problem = read_mps(kModel).problem;
  problem.columns[1].bounds = {0, -2};
  const std::string fixed = write_mps(problem);
  EXPECT_THAT(fixed, testing::StartsWith("NAME          HITLESS\n"));
  EXPECT_THAT(fixed, HasSubstr("\n    X1        R1        1.5\n"));
  EXPECT_THAT(fixed, HasSubstr("\n MI BOUND     X5\n"));
  EXPECT_EQ(write_mps(read_mps(fixed).problem), fixed);

  problem.columns[0].cost = 1.0 / 3;
  const std::string free = write_mps(problem);
  EXPECT_THAT(free, testing::StartsWith("* Free MPS"));
  EXPECT_EQ(read_mps(free).problem.columns[0].cost, 1.0 / 3);
}

TEST(Mps, AFaultIsNamedWithItsLine) {
  const auto error_with = [](const std::string& old, const std::string& with) {
    return test::error_of([&] { (void)read_mps(test::replaced(kModel, old, with)); });
  };
  EXPECT_THAT(error_with("c down 1", "c dawn 1"), HasSubstr("line 15: no row is named \"dawn\""));
  EXPECT_THAT(error_with("c down 1", "c down one"), HasSubstr("line 15: \"one\" is not a number"));
  EXPECT_THAT(error_with("c down 1", "c down 1 down 2"), HasSubstr("second entry"));
  EXPECT_THAT(error_with("d less", "a less"), HasSubstr("not together"));
  EXPECT_THAT(error_with("RANGES", "QUADOBJ"), HasSubstr("not a section"));
  EXPECT_THAT(error_with(" MI ", " SC "), HasSubstr("not supported"));
  EXPECT_THAT(error_with("ENDATA\nanything at all\n", ""), HasSubstr("ends before ENDATA"));
}

TEST(Mps, DamagedFilesAreRefusedOrSolvedButNeverCrash) {
  int solved = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    test::Random random(seed);
    test::error_of([&] {
      const lp::Problem problem = read_mps(test::damaged(kModel, random)).problem;
      solved +=
          lp::branch_and_bound(problem, {.limits = {.work = 1'000'000}}).status != lp::Status::kLimit ? 1 : 0;
    });
  }
  EXPECT_GT(solved, 20);
}

}  // namespace
}  // namespace hitless::io
