// Units of length and of bit rate, as files write them.
#pragma once

#include <optional>
#include <string_view>

namespace hitless::io {

struct Unit {
  std::string_view symbol;
  // It is `times / over` km or Gbit/s. Dividing keeps 600 m at exactly the double that 0.6 is.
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
