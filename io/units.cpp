#include "io/units.h"

#include <string>

#include "io/text.h"

namespace hitless::io {

std::optional<Unit> length_unit(std::string_view text) {
  constexpr std::size_t kMaxUnitNameLength = 16;
  if (text.empty() || text.size() > kMaxUnitNameLength) return std::nullopt;
  std::string word = lowercase(trim(text));
  if (word.ends_with('.')) word.pop_back();
  if (is_one_of(word, "km kms kilometer kilometers kilometre kilometres kilometros км")) return Unit{"km"};
  if (is_one_of(word, "m meter meters metre metres metros metri mtr mtrs м")) return Unit{"m", 1, 1000};
  if (is_one_of(word, "mi mile miles")) return Unit{"miles", 1609344, 1e6};
  if (is_one_of(word, "ft foot feet")) return Unit{"feet", 3048, 1e7};
  if (is_one_of(word, "kft kilofeet")) return Unit{"kilofeet", 3048, 1e4};
  if (is_one_of(word, "yd yds yards")) return Unit{"yards", 9144, 1e7};
  if (word == "cm") return Unit{"cm", 1, 1e5};
  if (word == "nmi" || word == "nautical miles") return Unit{"nautical miles", 1852, 1000};
  return std::nullopt;
}

std::optional<Unit> rate_unit(std::string_view text) {
  const std::string word = lowercase(trim(text));
  if (is_one_of(word, "bps bit/s bits/s")) return Unit{"bit/s", 1, 1e9};
  if (is_one_of(word, "ge gbe gig gige")) return Unit{"Gbit/s"};
  if (word.empty()) return std::nullopt;
  // A bare "k" is more often a thousand units.
  const bool bare = word.size() == 1 && word != "k";
  if (!bare && !is_one_of(word.substr(1), "b bs bps b/s bit bits bit/s bits/s bitps")) return std::nullopt;
  if (word[0] == 'k') return Unit{"kbit/s", 1, 1e6};
  if (word[0] == 'm') return Unit{"Mbit/s", 1, 1000};
  if (word[0] == 'g') return Unit{"Gbit/s"};
  if (word[0] == 't') return Unit{"Tbit/s", 1000};
  return std::nullopt;
}

std::optional<Unit> time_unit(std::string_view text) {
  const std::string word = lowercase(trim(text));
  if (is_one_of(word, "ms msec msecs millis millisecond milliseconds")) return Unit{"ms"};
  // The micro sign, and the Greek letter.
  if (is_one_of(word, "us usec usecs micros microsecond microseconds µs µsec μs μsec"))
    return Unit{"µs", 1, 1000};
  if (is_one_of(word, "ns nsec nanosecond nanoseconds")) return Unit{"ns", 1, 1e6};
  if (is_one_of(word, "s sec secs second seconds")) return Unit{"seconds", 1000};
  return std::nullopt;
}

Amount split_amount(std::string_view text) {
  const std::size_t last = text.find_last_of("0123456789");
  if (last == std::string_view::npos || last + 1 == text.size()) return {text, ""};
  const std::string_view suffix = trim(text.substr(last + 1));
  if (!length_unit(suffix) && !rate_unit(suffix)) return {text, ""};
  return {text.substr(0, last + 1), suffix};
}

Copies split_copies(std::string_view text) {
  Copies copies{.each = text};
  if (split_amount(text).suffix.empty()) return copies;
  for (const std::string_view sign : {"x", "X", "*", "×"}) {
    if (const std::size_t at = text.find(sign); at != std::string_view::npos)
      copies = {parse_number(text.substr(0, at)), trim(text.substr(at + sign.size()))};
  }
  return copies;
}

bool means_unlimited(std::string_view text) {
  return is_one_of(lowercase(trim(text)), "inf +inf infinity infinite unlimited none any ∞");
}

}  // namespace hitless::io
