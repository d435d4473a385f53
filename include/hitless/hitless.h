// The whole C++ interface. The library never prints or exits, and has no global state.
#pragma once

#include "hitless/analysis.h"
#include "hitless/comparison_page.h"
#include "hitless/errors.h"
#include "hitless/failures.h"
#include "hitless/files.h"
#include "hitless/frames.h"
#include "hitless/outputs.h"
#include "hitless/planner.h"
#include "hitless/planning.h"
#include "hitless/tasks.h"
#include "hitless/workbook.h"
