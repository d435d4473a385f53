// The C interface, over planner.h, files.h and planning.h, which say what each call does.
//
// A call that can fail returns NULL, or else an error, which the caller frees. It has then changed nothing,
// and written no result. What a call makes, the caller frees with the function for its type, which also takes
// NULL. Nodes and spans are numbered from 0. Text is UTF-8. Options may be NULL, for the defaults.
#ifndef HITLESS_HITLESS_C_H
#define HITLESS_HITLESS_C_H

// NOLINTBEGIN(modernize-use-using, readability-identifier-naming): it is C.
#include <stddef.h>
#include <stdint.h>

#include "hitless/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hitless_error hitless_error;
typedef struct hitless_stop hitless_stop;
typedef struct hitless_options hitless_options;
typedef struct hitless_network hitless_network;
typedef struct hitless_planner hitless_planner;
typedef struct hitless_change hitless_change;
typedef struct hitless_design hitless_design;
typedef struct hitless_texts hitless_texts;
typedef struct hitless_load_options hitless_load_options;
typedef struct hitless_placement hitless_placement;
typedef struct hitless_comparison hitless_comparison;

enum { HITLESS_BAD_INPUT = 2, HITLESS_UNPROTECTABLE = 3, HITLESS_INTERNAL = 70, HITLESS_NO_MEMORY = 71 };
// Refusals: the traffic does not fit the capacities, or cannot meet a delay limit.
enum { HITLESS_NO_ROOM = 4, HITLESS_TOO_LATE = 5 };
enum { HITLESS_SOLVED, HITLESS_BUDGET_SPENT, HITLESS_TIME_LIMIT, HITLESS_STOPPED };
enum { HITLESS_OPEN, HITLESS_FILL, HITLESS_GRAFT, HITLESS_VACATE, HITLESS_PRUNE, HITLESS_CLOSE };
enum { HITLESS_TOTALS, HITLESS_BY_DESTINATION, HITLESS_BY_DEGREE };

typedef struct hitless_demand {
  int32_t source, destination;
  int64_t units;
} hitless_demand;

typedef struct hitless_seat {
  int64_t design;
  int32_t signal;
} hitless_seat;

typedef struct hitless_link {
  int32_t span, from;
} hitless_link;

typedef struct hitless_bridge_load {
  int32_t span, from;
  int64_t units;
} hitless_bridge_load;

typedef struct hitless_progress {
  double seconds, cost, lower_bound;
  int32_t destinations, finished, proved;
} hitless_progress;

// These three point into the change that they came from.
typedef struct hitless_step {
  int32_t kind, signal;
  int64_t copies;
  const hitless_design *before, *after;  // Either may be NULL.
  const int32_t* origins;                // One for each signal of `after`.
  const hitless_link *added, *freed;
  size_t added_count, freed_count;
} hitless_step;

typedef struct hitless_group {
  int64_t design;
  double cost;
  int32_t destination;
  const int32_t *sources, *idle;
  size_t signal_count, idle_count, stream_count;
} hitless_group;

typedef struct hitless_stream {
  int32_t from;
  const int32_t *signals, *merges, *spans;
  size_t signal_count, merge_count, span_count;
} hitless_stream;

// Under cpp. Connection i carries signal 2i from `from` to `to`, and signal 2i + 1 back.
typedef struct hitless_connection {
  int32_t from, to;
  const int32_t* spans;
  size_t span_count;
} hitless_connection;

typedef struct hitless_tree {
  const int32_t* spans;
  size_t span_count, connection_count;
} hitless_tree;

// These two point into the placement that they came from.
typedef struct hitless_ride {
  hitless_demand leg;
  hitless_seat seat;
  const hitless_design* design;
  size_t route_count;
} hitless_ride;

typedef struct hitless_route {
  const int32_t* spans;
  size_t span_count;
} hitless_route;

// It points into its comparison. A figure that the row does not have is NaN.
typedef struct hitless_row {
  const char* part;     // A destination's name or a degree; "" for the whole network.
  const char* scheme;   // NULL for the cut bound.
  const char* refusal;  // Why the scheme has no plan within the limits, or NULL.
  double cost, working_cost, pair_cost, lower_bound, duplex_cost;
  double outage_ms, mean_delay_ms, max_delay_ms, mean_signal_delay_ms, max_signal_delay_ms, seconds;
  int64_t groups;
  int32_t destinations, lp_proven, ending;
} hitless_row;

HITLESS_API const char* hitless_version(void);
HITLESS_API void hitless_text_free(char* text);

// A list of texts, which point into it. It is not NULL, and `i` must be below the count.
HITLESS_API size_t hitless_texts_count(const hitless_texts* texts);
HITLESS_API const char* hitless_texts_at(const hitless_texts* texts, size_t i);
HITLESS_API void hitless_texts_free(hitless_texts* texts);

HITLESS_API int hitless_error_code(const hitless_error* error);
HITLESS_API const char* hitless_error_message(const hitless_error* error);
// The full spans of HITLESS_NO_ROOM, which point into the error. Any other has none. `count` is not NULL.
HITLESS_API const int32_t* hitless_error_spans(const hitless_error* error, size_t* count);
HITLESS_API void hitless_error_free(hitless_error* error);

// Any thread may request the stop. It then ends every search whose options have it.
HITLESS_API hitless_error* hitless_stop_new(hitless_stop** stop);
HITLESS_API void hitless_stop_request(hitless_stop* stop);
HITLESS_API void hitless_stop_free(hitless_stop* stop);

// A new planner reads "scheme", "protect", "max_group", "gap", "strict", "exact", "time_limit",
// "memory_limit", "threads", the flags "prices", "capacity", "duplex" and "demand_delays", and "module",
// "max_delay_ms" and "us_per_km". A re-plan reads "keep". Both read "deadline", in seconds from the start of
// the call, the stop and the callback. Numbers are decimal, and a flag is "0" or "1". "protect" is some of
// "risks", "nodes" and "pairs", with commas between, or "spans" for none of them.
HITLESS_API hitless_error* hitless_options_new(hitless_options** options);
HITLESS_API hitless_error* hitless_options_set(hitless_options* options, const char* name, const char* value);
HITLESS_API hitless_error* hitless_options_set_stop(hitless_options* options, const hitless_stop* stop);
HITLESS_API hitless_error* hitless_options_set_progress(hitless_options* options,
                                                        void (*callback)(const hitless_progress*, void* user),
                                                        void* user);
HITLESS_API void hitless_options_free(hitless_options* options);

// The names are those of the fields of LoadOptions. Numbers are decimal, and a flag is "0" or "1".
HITLESS_API hitless_error* hitless_load_options_new(hitless_load_options** options);
HITLESS_API hitless_error* hitless_load_options_set(hitless_load_options* options, const char* name,
                                                    const char* value);
HITLESS_API void hitless_load_options_free(hitless_load_options* options);
// `notes` may be NULL. They say how the file was understood, and a warning starts with "warning: ".
HITLESS_API hitless_error* hitless_network_load_with(const char* path, const hitless_load_options* options,
                                                     hitless_network** network, hitless_texts** notes);
HITLESS_API hitless_error* hitless_network_parse_with(const char* bytes, size_t size,
                                                      const hitless_load_options* options,
                                                      hitless_network** network, hitless_texts** notes);

// What is added is checked when a planner is made.
HITLESS_API hitless_error* hitless_network_new(hitless_network** network);
HITLESS_API hitless_error* hitless_network_load(const char* path, hitless_network** network);
HITLESS_API hitless_error* hitless_network_parse(const char* bytes, size_t size, hitless_network** network);
HITLESS_API hitless_error* hitless_network_add_node(hitless_network* network, const char* name);
HITLESS_API hitless_error* hitless_network_add_span(hitless_network* network, int32_t a, int32_t b,
                                                    double length);
HITLESS_API hitless_error* hitless_network_add_demand(hitless_network* network, int32_t source,
                                                      int32_t destination, int64_t units);
// These three apply only under the options "capacity", "prices" and "demand_delays". The span must exist.
HITLESS_API hitless_error* hitless_network_set_capacity(hitless_network* network, int32_t span, double units);
HITLESS_API hitless_error* hitless_network_set_price(hitless_network* network, int32_t span, double price);
HITLESS_API hitless_error* hitless_network_add_delay_limit(hitless_network* network, int32_t source,
                                                           int32_t destination, double max_delay_ms);
// Spans and nodes that fail together; and a table of risks and their links. A planner protects against them
// only if "protect" has "risks".
HITLESS_API hitless_error* hitless_network_add_risk(hitless_network* network, const char* name,
                                                    const int32_t* spans, size_t span_count,
                                                    const int32_t* nodes, size_t node_count);
HITLESS_API hitless_error* hitless_network_load_risks(hitless_network* network, const char* path);
HITLESS_API void hitless_network_free(hitless_network* network);

// From a network, which it copies and plans; from a plan file; or from a plan's text.
HITLESS_API hitless_error* hitless_planner_new(const hitless_network* network, const hitless_options* options,
                                               hitless_planner** planner);
HITLESS_API hitless_error* hitless_planner_load(const char* path, const hitless_options* options,
                                                hitless_planner** planner);
HITLESS_API hitless_error* hitless_planner_parse(const char* bytes, size_t size,
                                                 const hitless_options* options, hitless_planner** planner);
HITLESS_API void hitless_planner_free(hitless_planner* planner);

// `change` may be NULL, if it is not wanted.
HITLESS_API hitless_error* hitless_planner_admit(hitless_planner* planner, int32_t source,
                                                 int32_t destination, int64_t units, hitless_change** change);
HITLESS_API hitless_error* hitless_planner_release(hitless_planner* planner, int32_t source,
                                                   int32_t destination, int64_t units,
                                                   const hitless_seat* seats, size_t seat_count,
                                                   hitless_change** change);
HITLESS_API hitless_error* hitless_planner_replan(hitless_planner* planner, const hitless_demand* demands,
                                                  size_t count, const hitless_options* options,
                                                  hitless_change** change);
HITLESS_API hitless_error* hitless_planner_replan_some(hitless_planner* planner,
                                                       const hitless_demand* demands, size_t count,
                                                       const hitless_options* options,
                                                       hitless_change** change);
HITLESS_API hitless_error* hitless_planner_expect(hitless_planner* planner, const hitless_demand* demands,
                                                  size_t count, const hitless_options* options);

// Circuits. If `id` is NULL or "", the planner makes one up, which hitless_change_circuit() gives, so
// `change` must not then be NULL.
HITLESS_API hitless_error* hitless_planner_admit_circuit(hitless_planner* planner, const char* id,
                                                         int32_t source, int32_t destination, int64_t units,
                                                         hitless_change** change);
HITLESS_API hitless_error* hitless_planner_release_circuit(hitless_planner* planner, const char* id,
                                                           hitless_change** change);
HITLESS_API hitless_error* hitless_planner_circuits(const hitless_planner* planner, hitless_texts** ids);
HITLESS_API hitless_error* hitless_planner_circuit(const hitless_planner* planner, const char* id,
                                                   hitless_placement** placement);

HITLESS_API hitless_error* hitless_planner_node(const hitless_planner* planner, const char* name,
                                                int32_t* node);
HITLESS_API hitless_error* hitless_planner_units(const hitless_planner* planner, int32_t source,
                                                 int32_t destination, int64_t* units);
HITLESS_API hitless_error* hitless_planner_cost(const hitless_planner* planner, double* cost);
// Of the last search, as for hitless_change_ending().
HITLESS_API hitless_error* hitless_planner_ending(const hitless_planner* planner, int* ending);
// The change that would open all the groups that run.
HITLESS_API hitless_error* hitless_planner_running(const hitless_planner* planner, hitless_change** change);
HITLESS_API hitless_error* hitless_planner_json(const hitless_planner* planner, char** text);
HITLESS_API hitless_error* hitless_planner_save(const hitless_planner* planner, const char* path);

// These take no NULL, and `i` must be below the count.
HITLESS_API double hitless_change_cost(const hitless_change* change);
HITLESS_API int hitless_change_ending(const hitless_change* change);
HITLESS_API size_t hitless_change_step_count(const hitless_change* change);
HITLESS_API hitless_step hitless_change_step(const hitless_change* change, size_t i);
HITLESS_API size_t hitless_change_bridge_count(const hitless_change* change);
HITLESS_API hitless_bridge_load hitless_change_bridge(const hitless_change* change, size_t i);
// The id that was admitted or released, or ""; the circuits that a re-plan moved; and those in the copies
// that step i alters. They point into the change.
HITLESS_API const char* hitless_change_circuit(const hitless_change* change);
HITLESS_API const hitless_texts* hitless_change_moved(const hitless_change* change);
HITLESS_API const hitless_texts* hitless_change_step_circuits(const hitless_change* change, size_t i);
HITLESS_API hitless_demand hitless_placement_demand(const hitless_placement* placement);
HITLESS_API size_t hitless_placement_ride_count(const hitless_placement* placement);
HITLESS_API hitless_ride hitless_placement_ride(const hitless_placement* placement, size_t i);
HITLESS_API hitless_route hitless_placement_route(const hitless_placement* placement, size_t ride, size_t i);
HITLESS_API size_t hitless_placement_bridge_count(const hitless_placement* placement);
HITLESS_API hitless_bridge_load hitless_placement_bridge(const hitless_placement* placement, size_t i);
HITLESS_API hitless_group hitless_design_group(const hitless_design* design);
HITLESS_API hitless_stream hitless_design_stream(const hitless_design* design, size_t i);
// Stream i's weights in GF(256), modulo 0x11D: one for each of its signals, and then each of its merges. They
// point into the change. NULL if the design is not linear, and its streams join their inputs by XOR.
HITLESS_API const uint8_t* hitless_design_weights(const hitless_design* design, size_t i);
// A design with a tree has connections in place of streams. For any other, both counts are 0.
HITLESS_API hitless_tree hitless_design_tree(const hitless_design* design);
HITLESS_API hitless_connection hitless_design_connection(const hitless_design* design, size_t i);

// With the names of the planner that made it.
HITLESS_API hitless_error* hitless_change_json(const hitless_change* change, const hitless_planner* planner,
                                               char** text);
HITLESS_API void hitless_change_free(hitless_change* change);
HITLESS_API void hitless_placement_free(hitless_placement* placement);

// From a plan file, or a plan's text: one sentence for each fault, and none if the plan is valid.
HITLESS_API hitless_error* hitless_verify_file(const char* path, hitless_texts** faults);
HITLESS_API hitless_error* hitless_verify(const char* bytes, size_t size, hitless_texts** faults);

// The totals come first, and then any rows of the breakdown. `i` must be below the count.
HITLESS_API hitless_error* hitless_compare(const hitless_network* network, int breakdown,
                                           const hitless_options* options, hitless_comparison** comparison);
HITLESS_API size_t hitless_comparison_row_count(const hitless_comparison* comparison);
HITLESS_API hitless_row hitless_comparison_row(const hitless_comparison* comparison, size_t i);
// The cheapest scheme that recovers with no signalling, or NULL.
HITLESS_API const char* hitless_comparison_cheapest_hitless(const hitless_comparison* comparison);
HITLESS_API void hitless_comparison_free(hitless_comparison* comparison);

#ifdef __cplusplus
}
#endif
// NOLINTEND(modernize-use-using, readability-identifier-naming)
#endif
