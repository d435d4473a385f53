#include "io/directions.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "io/text.h"

namespace hitless::io {
namespace {

// Relative: a distance measured backwards can differ in its last digits.
constexpr double kSameLength = 1e-9;

using Links = IdVector<SpanId, Span>;
using Reverses = IdVector<SpanId, std::optional<SpanId>>;

// Of parallel links, those of equal length pair first, and then the rest from the shortest up.
void pair_off(std::vector<SpanId> forward, std::vector<SpanId> backward, const Links& links,
              Reverses& reverse) {
  for (const bool only_equal : {true, false}) {
    for (auto a = forward.begin(), b = backward.begin(); a != forward.end() && b != backward.end();) {
      if (only_equal && links[*a].length != links[*b].length) {
        ++(links[*a].length < links[*b].length ? a : b);
      } else {
        reverse[*a] = *b;
        reverse[*b++] = *a++;
      }
    }
    for (auto* side : {&forward, &backward})
      std::erase_if(*side, [&](SpanId id) { return reverse[id].has_value(); });
  }
}

Reverses find_reverses(const Links& links, std::vector<SpanId> candidates) {
  const auto ends = [&](SpanId id) {
    return std::pair<NodeId, NodeId>(std::minmax(links[id].a, links[id].b));
  };
  std::sort(candidates.begin(), candidates.end(), [&](SpanId a, SpanId b) {
    return std::tuple(ends(a), links[a].length, a) < std::tuple(ends(b), links[b].length, b);
  });
  Reverses reverse(links.size());
  for (auto first = candidates.begin(); first != candidates.end();) {
    const auto last =
        std::find_if(first, candidates.end(), [&](SpanId id) { return ends(id) != ends(*first); });
    const auto middle =
        std::stable_partition(first, last, [&](SpanId id) { return links[id].a < links[id].b; });
    pair_off({first, middle}, {middle, last}, links, reverse);
    first = last;
  }
  return reverse;
}

// The pairs that the file declares come first.
Reverses find_declared_reverses(const Draft& draft, const Links& links, std::vector<SpanId> candidates) {
  const auto declared = [&](SpanId id) { return draft.links[index(id)].reverse.has_value(); };
  std::vector<SpanId> paired;
  std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(paired), declared);
  std::erase_if(candidates, declared);
  Reverses reverse = find_reverses(links, std::move(candidates));
  for (const SpanId id : paired)
    reverse[id] = static_cast<SpanId>(draft.links[index(id)].reverse.value_or(0));
  return reverse;
}

// One repeated row can hide a bridge, so parallel spans never pass in silence.
void note_parallel_spans(const Network& network, Notes& notes) {
  std::vector<std::pair<NodeId, NodeId>> ends;
  for (const Span& span : network.spans) ends.emplace_back(std::minmax(span.a, span.b));
  std::sort(ends.begin(), ends.end());
  const auto first = std::adjacent_find(ends.begin(), ends.end());
  if (first == ends.end()) return;
  const auto [a, b] = *first;
  const auto repeats = ends.end() - std::unique(ends.begin(), ends.end());
  notes.inform(
      fmt::format("spans parallel to another are taken to fail apart: {}, the first between {} and {}",
                  repeats, quote(network.name_of(a)), quote(network.name_of(b))));
}

void warn_of_opposed_links(const Draft& draft, const Links& links, Notes& notes) {
  std::vector<SpanId> all;
  for (const SpanId id : links.ids()) all.push_back(id);
  CountedWarning opposed;
  const Reverses found = find_reverses(links, all);
  for (const SpanId id : links.ids()) {
    if (found[id] && *found[id] < id) opposed.add(draft.links[index(id)].location);
  }
  opposed.warn(
      notes,
      "a few links have a reverse, and are parallel spans unless you say `LoadOptions::directed = true`");
}

bool most_have_a_reverse(const Links& links) {
  std::vector<SpanId> proper;
  for (const SpanId id : links.ids()) {
    if (links[id].a != links[id].b) proper.push_back(id);
  }
  const Reverses reverse = find_reverses(links, proper);
  return 2 * std::count_if(reverse.begin(), reverse.end(), [](const auto& r) { return r.has_value(); }) >
         std::ssize(proper);
}

}  // namespace

std::vector<std::optional<SpanId>> pair_directions(const Draft& draft, std::optional<bool> directed,
                                                   Network& network, Notes& notes) {
  const Links links = std::exchange(network.spans, {});
  network.span_details = {};
  const bool mostly_both_ways = most_have_a_reverse(links);
  const bool by_default =
      draft.listing == Listing::kDirected || (draft.listing == Listing::kMaybeDirected && mostly_both_ways);
  const auto is_directed = [&](SpanId id) {
    return directed.value_or(draft.links[index(id)].directed.value_or(by_default));
  };
  std::vector<SpanId> one_way;
  for (const SpanId id : links.ids()) {
    if (is_directed(id)) one_way.push_back(id);
  }
  const Reverses reverse = find_declared_reverses(draft, links, one_way);
  CountedWarning loops;
  CountedWarning single;
  CountedWarning uneven;
  std::vector<std::optional<SpanId>> span_of(links.size());
  for (const SpanId id : links.ids()) {
    Span span = links[id];
    const std::string_view location = draft.links[index(id)].location;
    if (span.a == span.b) {
      loops.add(location);
      continue;
    }
    SpanDetails details{draft.links[index(id)].name};
    if (reverse[id]) {
      if (*reverse[id] < id) continue;
      if (const std::string& name = draft.links[index(*reverse[id])].name; name != details.name)
        details.reverse_name = name;
      const double back = links[*reverse[id]].length;
      if (std::abs(back - span.length) > kSameLength * back) uneven.add(location);
      span.length = std::max(span.length, back);
    } else if (is_directed(id)) {
      single.add(location);
    }
    const SpanId added = network.spans.add(span);
    network.set_details(added, std::move(details));
    span_of[index(id)] = span_of[index(reverse[id].value_or(id))] = added;
  }
  if (!one_way.empty()) notes.inform("links are directed, so a link and its reverse are one span");
  if (one_way.empty() && !directed && mostly_both_ways) {
    notes.warn(
        "most links have a reverse, but the file is undirected, so they are parallel spans; see "
        "`LoadOptions::directed = true`");
  }
  if (one_way.empty() && !directed && draft.listing == Listing::kMaybeDirected)
    warn_of_opposed_links(draft, links, notes);
  note_parallel_spans(network, notes);
  loops.warn(notes, "links from a node to itself were dropped");
  single.warn(notes, "links with no reverse were taken as whole spans");
  uneven.warn(notes, "spans whose directions differ in length were given the longer");
  return span_of;
}

}  // namespace hitless::io
