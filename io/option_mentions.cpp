#include "io/option_mentions.h"

#include <algorithm>
#include <optional>

#include "io/text.h"

namespace hitless::io {
namespace {

// Removes the identifier at the start of the text, and returns it.
std::string_view take_identifier(std::string_view& text) {
  constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  const std::string_view identifier = text.substr(0, text.find_first_not_of(kLetters));
  text.remove_prefix(identifier.size());
  return identifier;
}

// The mention at the start of the text, if there is one.
std::optional<OptionMention> parse_mention(std::string_view text) {
  std::string_view rest = text;
  const auto skip = [&](std::string_view prefix) {
    const bool found = rest.starts_with(prefix);
    if (found) rest.remove_prefix(prefix.size());
    return found;
  };
  if (!skip("`")) return std::nullopt;
  OptionMention mention;
  mention.owner = take_identifier(rest);
  const bool holds_options =
      mention.owner.ends_with("Options") || is_one_of(mention.owner, "Assumptions Limits bound_network");
  if (!holds_options || !skip("::")) return std::nullopt;
  mention.field = take_identifier(rest);
  if (skip(" = ")) {
    const bool is_string = rest.starts_with('"');
    const std::size_t end = rest.find(is_string ? "\"`" : "`", 1);
    if (end == std::string_view::npos) return std::nullopt;
    mention.value = rest.substr(0, is_string ? end + 1 : end);
    rest.remove_prefix(mention.value.size());
  }
  if (mention.field.empty() || !skip("`")) return std::nullopt;
  mention.text = text.substr(0, text.size() - rest.size());
  return mention;
}

// The length of the quotation at the start of the text, or 0. Messages do not escape a quote inside a name,
// so a quotation ends only at a quote that also ends a word.
std::size_t quotation_length(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  for (std::size_t end = 2; end <= text.size(); ++end) {
    const bool ends_word = end == text.size() || text.substr(end, 1).find_first_of(" ,;:)") == 0;
    if (text[end - 1] == '"' && ends_word) return end;
  }
  return 0;
}

}  // namespace

std::string respell_options(std::string_view message,
                            const std::function<std::string(const OptionMention&)>& spell) {
  std::string result;
  for (std::size_t at = 0; at < message.size();) {
    const std::string_view rest = message.substr(at);
    const bool starts_word = at == 0 || message[at - 1] == ' ' || message[at - 1] == '(';
    if (const std::optional<OptionMention> mention = starts_word ? parse_mention(rest) : std::nullopt) {
      result += spell(*mention);
      at += mention->text.size();
    } else {
      const std::size_t length = std::max<std::size_t>(1, starts_word ? quotation_length(rest) : 0);
      result += rest.substr(0, length);
      at += length;
    }
  }
  return result;
}

}  // namespace hitless::io
