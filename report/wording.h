// Numbers in sentences.
#pragma once

#include <string>
#include <string_view>

namespace hitless::report {

// With thousands marked, and two decimals unless it is whole.
[[nodiscard]] std::string amount(double value);
// Like amount(), but rounded to a whole number from 10,000 up.
[[nodiscard]] std::string rounded(double value);
// Such as "1 span" or "21 spans".
[[nodiscard]] std::string counted(long long count, std::string_view noun);

}  // namespace hitless::report
