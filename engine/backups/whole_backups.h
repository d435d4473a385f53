// Makes a pool's units whole. It rounds each demand's units, and then moves one unit at a time while that
// gains. A link's spare capacity is a maximum, which one move seldom lowers, so the moves are judged by the
// smooth maximum log(sum_f b^M_fa) / log(b), with a base b that rises until it is nearly the true one.
#pragma once

#include "engine/backups/backup_pool.h"

namespace hitless::engine {

// The units are whole however little budget there is.
void make_whole(BackupPool& pool, Budget& budget);

}  // namespace hitless::engine
