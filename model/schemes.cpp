#include "model/schemes.h"

#include <array>

#include "hitless/errors.h"

namespace hitless {
namespace {

constexpr std::array kSchemes{
    SchemeInfo{.scheme = Scheme::kAps, .name = "aps", .title = "1+1"},
    SchemeInfo{.scheme = Scheme::kPcycle,
               .name = "pcycle",
               .title = "p-cycles",
               .layout = Layout::kCycles,
               .solver = SolverKind::kCycles,
               .needs_signalling = true,
               .spans_only = true,
               .why_no_limits = "its working routes are fixed before its cycles are chosen",
               .proof_scope = "Under pcycle, bounds and proofs are for the plan's own working routes.",
               .turn = {20, 0.25}},
    SchemeInfo{.scheme = Scheme::kSdc,
               .name = "sdc",
               .title = "systematic code",
               .rules = {.codes = true},
               .includes = Scheme::kAps,
               .has_two_step = true,
               .has_single_block = true,
               .turn = {10, 0.7}},
    SchemeInfo{.scheme = Scheme::kNsdc,
               .name = "nsdc",
               .title = "nonsystematic code",
               .rules = {.codes = true, .nonsystematic = true},
               .includes = Scheme::kSdc,
               .why_no_limits = "its pricing takes both directions of a span alike; use sdc or ldc",
               .has_two_step = true,
               .turn = {40, 0.5}},
    SchemeInfo{
        .scheme = Scheme::kCdc,
        .name = "cdc",
        .title = "coherent code",
        .rules = {.codes = true, .nonsystematic = true, .shares_spans = true},
        .includes = Scheme::kNsdc,
        .why_no_limits = "its pricing takes both directions of a span alike; use ldc, which includes it",
        .has_capped_proofs = true,
        .proof_scope = "Under cdc, bounds and proofs are for groups of at most a destination's degree "
                       "less one signals.",
        .turn = {50, 1}},
    SchemeInfo{.scheme = Scheme::kLdc,
               .name = "ldc",
               .title = "linear code",
               .solver = SolverKind::kLinear,
               .rules = {.codes = true, .nonsystematic = true, .shares_spans = true, .linear = true},
               .includes = Scheme::kCdc,
               .turn = {15, 0.6},
               .plan_version = 2},
    SchemeInfo{.scheme = Scheme::kCpp,
               .name = "cpp",
               .title = "coded path protection",
               .layout = Layout::kTrees,
               .solver = SolverKind::kTrees,
               .why_no_pairs = "two cuts can take a route and its tree",
               .proof_scope = "Under cpp, bounds and proofs are for two-way circuits, as many as each pair's "
                              "larger direction needs.",
               .turn = {12, 0.5},
               .plan_version = 2},
    SchemeInfo{.scheme = Scheme::kSbpp,
               .name = "sbpp",
               .title = "shared backup path protection",
               .layout = Layout::kBackups,
               .solver = SolverKind::kBackups,
               .needs_signalling = true,
               .why_no_pairs = "two cuts can take a route and its backup",
               .turn = {18, 0.3},
               .plan_version = 2},
};

}  // namespace

std::span<const SchemeInfo> all_schemes() { return kSchemes; }

const SchemeInfo& info_of(Scheme scheme) {
  for (const SchemeInfo& row : kSchemes) {
    if (row.scheme == scheme) return row;
  }
  throw InputError("there is no such scheme");
}

bool includes(Scheme larger, Scheme smaller) {
  for (std::optional<Scheme> scheme = larger; scheme; scheme = info_of(*scheme).includes) {
    if (*scheme == smaller) return true;
  }
  return false;
}

bool can_protect(const SchemeInfo& info, Protection protect) {
  return !(info.spans_only && protect.beyond_spans()) && !(protect.pairs && !info.why_no_pairs.empty());
}

std::string_view name_of(Scheme scheme) { return info_of(scheme).name; }

std::optional<Scheme> scheme_named(std::string_view name) {
  for (const SchemeInfo& row : kSchemes) {
    if (row.name == name) return row.scheme;
  }
  return std::nullopt;
}

}  // namespace hitless
