#include "cli/flags.h"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>

#include "io/option_mentions.h"

namespace hitless::cli {
namespace {

struct FlagSpelling {
  std::string_view field;
  std::string_view value;  // Empty in a row that renames the flag itself.
  std::string_view word;   // What the command line calls that flag, or that value.
};

// Only the exceptions. Any other flag is its field's name with dashes, and any other value stays as it is.
constexpr std::array<FlagSpelling, 17> kFlagSpellings{{
    {"approach", "", "method"},
    {"approach", "Approach::kColumnGeneration", "cg"},
    {"approach", "Approach::kTwoStep", "two-step"},
    {"approach", "Approach::kSingleBlock", "single-block"},
    {"capacity", "true", "file"},
    {"decimal", "'.'", "point"},
    {"decimal", "','", "comma"},
    {"demand_delays", "", "max-delay file"},
    {"directed", "", "links"},
    {"directed", "true", "directed"},
    {"directed", "false", "undirected"},
    {"header", "true", "yes"},
    {"header", "false", "no"},
    {"max_delay_ms", "", "max-delay"},
    {"prices", "", "cost"},
    {"pricing", "PricingMethod::kDiagram", "diagram"},
    {"protect", "{.risks = true}", "risks"},
}};

std::span<char* const> command_line;

// `Options::limits` stands for several flags: those that were given, or else all.
std::string limit_flags() {
  const std::vector<std::string_view> all{"--capacity", "--duplex", "--module", "--max-delay"};
  std::vector<std::string_view> given = all;
  std::erase_if(given, [](std::string_view flag) {
    return std::ranges::none_of(
        command_line, [&](std::string_view word) { return word.substr(0, word.find('=')) == flag; });
  });
  return fmt::to_string(fmt::join(given.empty() ? all : given, " or "));
}

std::string flag_for(const io::OptionMention& mention) {
  const auto holds_mention = [&](std::string_view word) {
    return word.find(mention.text) != std::string_view::npos;
  };
  if (std::ranges::any_of(command_line, holds_mention)) return std::string(mention.text);
  if (mention.field == "limits") return limit_flags();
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
