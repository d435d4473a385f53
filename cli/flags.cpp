#include "cli/flags.h"

#include <algorithm>
#include <array>

#include "io/option_mentions.h"

namespace hitless::cli {
namespace {

struct FlagSpelling {
  std::string_view field;
  std::string_view value;  // Empty in a row that renames the flag itself.
  std::string_view word;   // What the command line calls that flag, or that value.
};

// Only the exceptions. Any other flag is its field's name with dashes, and any other value stays as it is.
constexpr std::array<FlagSpelling, 12> kFlagSpellings{{
    {"approach", "", "method"},
    {"approach", "Approach::kColumnGeneration", "cg"},
    {"approach", "Approach::kTwoStep", "two-step"},
    {"approach", "Approach::kSingleBlock", "single-block"},
    {"decimal", "'.'", "point"},
    {"decimal", "','", "comma"},
    {"directed", "", "links"},
    {"directed", "true", "directed"},
    {"directed", "false", "undirected"},
    {"header", "true", "yes"},
    {"header", "false", "no"},
    {"pricing", "PricingMethod::kDiagram", "diagram"},
}};

std::span<char* const> command_line;

std::string flag_for(const io::OptionMention& mention) {
  const auto holds_mention = [&](std::string_view word) {
    return word.find(mention.text) != std::string_view::npos;
  };
  if (std::ranges::any_of(command_line, holds_mention)) return std::string(mention.text);
  const auto word_for = [&](std::string_view value, std::string_view fallback) {
    for (const FlagSpelling& row : kFlagSpellings) {
      if (row.field == mention.field && row.value == value) return std::string(row.word);
    }
    return std::string(fallback);
  };
  std::string flag = "--" + word_for("", mention.field);
  std::ranges::replace(flag, '_', '-');
  return mention.value.empty() ? flag : flag + " " + word_for(mention.value, mention.bare_value());
}

}  // namespace

void remember_command_line(std::span<char* const> words) { command_line = words; }

std::string with_flags(std::string_view message) { return io::respell_options(message, flag_for); }

}  // namespace hitless::cli
