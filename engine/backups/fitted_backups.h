// Fits a pool's whole units to capacities, and to what is paid for. While a failure overfills a link, a unit
// there moves to the route and backup that overfill least, and that link and failure weigh more from then on
// (Morris's breakout method, 1993). Then each span in turn is held to one module less, which stands if the
// units can be fitted to it.
#pragma once

#include "engine/backups/backup_pool.h"

namespace hitless::engine {

// The result overflows no more than the start, and if as much, costs no more. It stops once it fits and
// costs at most `enough`.
void fit_backups(BackupPool& pool, double enough, Budget& budget);

}  // namespace hitless::engine
