#include "io/attributes.h"

#include <fmt/core.h>

#include "io/text.h"

namespace hitless::io {

std::set<std::string> numeric_attributes(const Draft& draft) {
  std::set<std::string> names;
  for (const DraftLink& link : draft.links) {
    for (const auto& [name, attribute] : link.attributes) {
      if (attribute.number) names.insert(name);
    }
  }
  return names;
}

std::string list_choices(const Draft& draft, std::string_view field) {
  constexpr int kMaxListed = 12;
  std::string choices = fmt::format("`LoadOptions::{}` can be hops", field);
  int listed = 0;
  for (const std::string& name : numeric_attributes(draft)) {
    if (++listed <= kMaxListed) choices += ", " + name;
  }
  return choices;
}

std::set<std::string_view> all_attributes(const Draft& draft) {
  std::set<std::string_view> names;
  for (const DraftLink& link : draft.links) {
    for (const auto& [name, attribute] : link.attributes) names.insert(name);
  }
  return names;
}

std::optional<std::string> find_attribute(const Draft& draft, std::string_view wanted) {
  std::optional<std::string> found;
  for (const std::string_view name : all_attributes(draft)) {
    if (name == wanted) return std::string(name);
    if (!found && !simplified(name).empty() && simplified(name) == simplified(wanted)) found = name;
  }
  return found;
}

}  // namespace hitless::io
