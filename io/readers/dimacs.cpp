// DIMACS graphs: a problem line "p KIND NODES LINKS", and then lines that each start with a letter.
#include <algorithm>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/tables.h"
#include "io/text.h"

namespace hitless::io {
namespace {

bool starts_as_dimacs(std::string_view text) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.size(), text.find('\n'));
    const std::vector<std::string_view> line = words(text.substr(0, end));
    if (!line.empty() && line[0] != "c")
      return line.size() >= 4 && line[0] == "p" && !is_digits(line[1]) && is_digits(line[2]) &&
             is_digits(line[3]);
    text.remove_prefix(std::min(text.size(), end + 1));
  }
  return false;
}

// What follows the two ends depends on the problem.
std::vector<std::string_view> dimacs_fields(std::string_view problem) {
  if (problem == "max") return {"capacity"};
  if (problem == "min") return {"low", "capacity", "cost"};
  return {"weight"};
}

DraftLink dimacs_link(const std::vector<std::string_view>& line, const std::vector<std::string_view>& fields,
                      const std::string& location) {
  if (line.size() < 3) throw InputError(location + ": a DIMACS link needs two nodes");
  DraftLink link{location, std::string(line[1]), std::string(line[2])};
  for (std::size_t i = 0; i < fields.size() && i + 3 < line.size(); ++i)
    link.attributes.emplace(fields[i], Attribute{parse_number(line[i + 3]), std::string(line[i + 3])});
  return link;
}

}  // namespace

std::optional<Draft> read_dimacs(std::string_view text) {
  if (!starts_as_dimacs(text)) return std::nullopt;
  Draft draft{.listing = Listing::kMaybeDirected};
  draft.notes.inform("read as a DIMACS graph");
  std::vector<std::string_view> fields;
  double counted = 0;
  int number = 0;
  for (const std::string_view whole : split(text, '\n')) {
    const std::string location = fmt::format("line {}", ++number);
    const std::vector<std::string_view> line = words(whole);
    if (line.empty() || is_one_of(line[0], "c n")) continue;
    if (fields.empty()) {
      fields = dimacs_fields(line[1]);
      counted = parse_number(line[3]).value_or(0);
      const double nodes = parse_number(line[2]).value_or(kMaxNodes + 1);
      if (nodes > kMaxNodes)
        throw InputError(fmt::format("{}: more nodes than the limit of {}", location, kMaxNodes));
      for (int id = 1; id <= nodes; ++id)
        draft.nodes.push_back({location, std::to_string(id), {.name = std::to_string(id)}});
    } else if (is_one_of(line[0], "a e")) {
      draft.links.push_back(dimacs_link(line, fields, location));
    } else {
      throw InputError(
          fmt::format("{}: a DIMACS line that starts with {} is not read", location, quote(line[0])));
    }
  }
  const auto links = static_cast<double>(draft.links.size());
  if (counted != links && 2 * counted != links)
    draft.notes.warn(fmt::format("the file counts {} links, but has {}", counted, links));
  return draft;
}

}  // namespace hitless::io
