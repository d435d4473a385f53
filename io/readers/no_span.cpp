#include "io/readers/no_span.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless::io {
namespace {

// The largest length may be a stand-in for "no span" if it is this many times the next largest.
constexpr double kFillingJump = 1.5;     // If it fills a quarter of a matrix that has no empty cell.
constexpr double kNinesJump = 3;         // If it is all nines.
constexpr double kRoundNumberJump = 50;  // If it is only round, as a true length may be.

std::optional<double> length_in_file(const Draft& draft, const DraftLink& link) {
  const auto found = link.attributes.find(draft.length_attribute.value_or("length"));
  return found == link.attributes.end() ? std::nullopt : found->second.number;
}

bool is_power(double value, double base) {
  return value == std::pow(base, std::round(std::log(value) / std::log(base)));
}

bool is_all_nines(double value) { return value >= 99 && is_power(std::floor(value) + 1, 10); }

}  // namespace

bool is_stand_in_for_infinity(double value) {
  constexpr double kImpossibleLength = 1e8;  // Even in metres.
  return value >= kImpossibleLength || is_all_nines(value) || (value >= 100 && is_power(value, 10)) ||
         (value >= 255 && is_power(value + 1, 2));
}

void drop_no_span(Draft& draft, double value) {
  std::erase_if(draft.links, [&](const DraftLink& link) { return length_in_file(draft, link) == value; });
}

void refuse_an_unnamed_no_span(const Draft& draft, bool is_matrix) {
  const DraftLink* first = nullptr;
  double largest = 0;
  double next = 0;
  std::size_t uses = 0;
  std::size_t cells = 0;
  for (const DraftLink& link : draft.links) {
    if (link.from == link.to) continue;
    const double length = length_in_file(draft, link).value_or(0);
    ++cells;
    if (length > largest) {
      next = std::exchange(largest, length);
      first = &link;
      uses = 0;
    }
    if (length == largest) ++uses;
    if (length < largest) next = std::max(next, length);
  }
  if (next == 0) return;
  const std::size_t pairs = draft.nodes.size() * (draft.nodes.size() - 1) / 2;
  // With no empty cell, in the whole matrix or its triangle, the file has no other way to say it.
  const bool is_full = cells == 2 * pairs || cells == pairs;
  const bool repeats = uses * pairs >= 2 * cells && draft.nodes.size() > 3;
  const bool is_round = is_stand_in_for_infinity(largest);
  const double jump = largest / next;
  bool suspect = is_full && is_round && repeats && jump >= kNinesJump;
  if (is_matrix) {
    const bool fills_it = repeats && 4 * uses >= cells;
    suspect = suspect || (is_round && jump >= (is_all_nines(largest) ? kNinesJump : kRoundNumberJump)) ||
              (is_full && is_round && (repeats || jump >= kNinesJump)) ||
              (is_full && fills_it && jump >= kFillingJump);
  }
  if (!suspect) return;
  throw InputError(
      fmt::format("{0}: the largest value, {1}, is in {2} cells and may mean that there is no span; if so, "
                  "say `LoadOptions::no_span = {1}`, "
                  "and if it is a length, say `LoadOptions::no_span = 0`",
                  first->location, largest, uses));
}

}  // namespace hitless::io
