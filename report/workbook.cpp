#include "hitless/workbook.h"

#include "io/workbook/xlsx_writer.h"
#include "model/schemes.h"
#include "report/tables.h"

namespace hitless {

std::string to_xlsx(const Plan& plan, const Assumptions& assumptions) {
  const Analysis analysis = analyse(plan, assumptions);
  std::vector<io::TitledTable> sheets;
  sheets.push_back({"links", report::link_table(plan)});
  sheets.push_back({"routes", report::route_table(plan)});
  if (info_of(plan.scheme).layout != Layout::kCycles)
    sheets.push_back({"nodes", report::duty_table(plan, assumptions)});
  sheets.push_back({"demands", report::demand_table(plan, analysis, assumptions)});
  sheets.push_back({"risks", report::failure_table(plan, analysis)});
  return io::write_xlsx(sheets);
}

}  // namespace hitless
