#include "cli/console.h"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>

#include "cli/flags.h"
#include "io/text.h"

namespace hitless::cli {
namespace {

// In columns of the terminal, as fmt reckons them when it pads.
std::size_t width_of(const std::string& text) {
  const std::size_t wide = 2 * text.size() + 1;
  return wide - (fmt::formatted_size("{:{}}", text, wide) - text.size());
}

}  // namespace

void tell(std::string_view level, std::string_view text) {
  std::fflush(stdout);  // So that the message starts on a line of its own, where both go to one file.
  std::fputs(fmt::format("{}: {}\n", level, io::printable(with_flags(text))).c_str(), stderr);
}

void tell(const std::vector<Note>& notes) {
  for (const Note& note : notes) tell(note.level == Note::Level::kWarning ? "warning" : "note", note.text);
}

std::string describe(const Network& network) {
  return fmt::format("{}: {}, {}, {}{}", io::printable(network.name), counted(network.nodes.size(), "node"),
                     counted(network.spans.size(), "span"), counted(network.total_units(), "unit"),
                     network.unit ? fmt::format(" of {}", *network.unit) : "");
}

std::string table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i + 1 < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += fmt::format("  {}\n", row.back());
  }
  return text;
}

}  // namespace hitless::cli
