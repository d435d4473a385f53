#include "io/draft.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/risk_names.h"
#include "io/text.h"

namespace hitless::io {

void keep_if_risks(std::string_view attribute, std::string_view value, std::vector<RiskCell>& cells) {
  if (!means_missing(value) && mentions_risks(attribute))
    cells.push_back({std::string(attribute), std::string(trim(value))});
}

void guess_degrees(Draft& draft) {
  bool whole = true;
  double widest = 0;
  for (const DraftNode& item : draft.nodes) {
    if (item.node.degrees) return;
    if (!item.node.plane) continue;
    const auto [x, y] = *item.node.plane;
    if (std::abs(x) > 180 || std::abs(y) > 90) return;
    whole = whole && x == std::floor(x) && y == std::floor(y);
    widest = std::max({widest, std::abs(x), std::abs(y)});
  }
  if (whole || widest <= 1) return;
  for (DraftNode& item : draft.nodes) std::swap(item.node.degrees, item.node.plane);
}

std::string plain_id(std::string_view id) {
  if (id.find("E+") != std::string_view::npos || id.find("e+") != std::string_view::npos) {
    const double number = parse_number(id).value_or(-1);
    if (number >= 0 && number < 1e15 && number == std::floor(number))
      return std::to_string(static_cast<std::int64_t>(number));
  }
  const std::size_t mark = id.find_first_not_of("0123456789");
  const bool padded = mark > 0 && mark + 1 < id.size() && mark != std::string_view::npos &&
                      (id[mark] == '.' || id[mark] == ',') &&
                      id.find_first_not_of('0', mark + 1) == std::string_view::npos;
  return std::string(padded ? id.substr(0, mark) : id);
}

}  // namespace hitless::io
