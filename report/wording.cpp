#include "report/wording.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace hitless::report {

std::string amount(double value) {
  if (value != 0 && std::abs(value) < 1) return fmt::format("{:.3g}", value);
  std::string text = fmt::format("{:.{}f}", value, value == std::floor(value) ? 0 : 2);
  for (std::size_t end = std::min(text.find('.'), text.size()); end > (value < 0 ? 4 : 3);)
    text.insert(end -= 3, ",");
  return text;
}

std::string rounded(double value) {
  constexpr double kWholeFrom = 1e4;  // Decimals say nothing from here up.
  return amount(value >= kWholeFrom ? std::round(value) : value);
}

std::string counted(long long count, std::string_view noun) {
  return fmt::format("{} {}{}", amount(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

}  // namespace hitless::report
