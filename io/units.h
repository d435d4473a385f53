// Units of length and of bit rate, as files write them.
#pragma once

#include <optional>
#include <string_view>

namespace hitless::io {

struct Unit {
  std::string_view symbol;
  // One unit is `times / over` km or Gbit/s. Dividing, unlike multiplying by 0.001, turns 600 m into the same
  // double as 0.6.
  double times = 1, over = 1;

  [[nodiscard]] bool is_base() const { return times == over; }
  [[nodiscard]] double convert(double value) const { return value * times / over; }
};

// Such as "km", "Metres" or "mi".
[[nodiscard]] std::optional<Unit> length_unit(std::string_view text);
// Such as "G", "GbE", "Mb/s" or "Tbps".
[[nodiscard]] std::optional<Unit> rate_unit(std::string_view text);

// "600 m" is "600" and "m". The suffix is what follows the last digit, if that is a unit of either kind.
struct Amount {
  std::string_view number;
  std::string_view suffix;
};
[[nodiscard]] Amount split_amount(std::string_view text);

}  // namespace hitless::io
