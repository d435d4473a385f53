#include "io/readers/entities.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <unordered_map>
#include <utility>

#include "io/encoding.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// HTML's names for letters and punctuation, in runs of code points. A "-" has none.
constexpr auto kEntityRuns = std::to_array<std::pair<std::uint32_t, std::string_view>>({
    {0x22, "quot"},
    {0x26, "amp apos"},
    {0x3C, "lt - gt"},
    {0xA0,
     "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
     "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
     "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
     "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
     "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute "
     "icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml "
     "yacute thorn yuml"},
    {0x152, "OElig oelig"},
    {0x160, "Scaron scaron"},
    {0x178, "Yuml"},
    {0x391,
     "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho - Sigma "
     "Tau Upsilon Phi Chi Psi Omega"},
    {0x3B1,
     "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf "
     "sigma tau upsilon phi chi psi omega"},
    {0x2013, "ndash mdash"},
    {0x2018, "lsquo rsquo sbquo - ldquo rdquo bdquo"},
    {0x2026, "hellip"},
    {0x20AC, "euro"},
    {0x2122, "trade"},
    {0x2190, "larr uarr rarr darr harr"},
});

std::unordered_map<std::string_view, std::uint32_t> index_entities() {
  std::unordered_map<std::string_view, std::uint32_t> codes;
  for (auto [code, names] : kEntityRuns) {
    for (const std::string_view name : words(names)) codes[name] = code++;
  }
  codes.erase("-");
  return codes;
}

// What stands between "&" and ";". Empty if it is no entity.
std::string entity_named(std::string_view name) {
  static const std::unordered_map<std::string_view, std::uint32_t> codes = index_entities();
  if (const auto known = codes.find(name); known != codes.end()) return to_utf8(known->second);
  if (!name.starts_with('#')) return "";
  const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const auto [end, error] =
      std::from_chars(name.data(), name.data() + name.size(), code, hexadecimal ? 16 : 10);
  return error == std::errc() && end == name.data() + name.size() ? to_utf8(code) : "";
}

}  // namespace

std::string expand_entities(std::string_view text) {
  constexpr std::size_t kMaxEntityLength = 10;
  std::string result;
  while (!text.empty()) {
    const std::size_t end =
        text.front() == '&' ? text.substr(0, kMaxEntityLength).find(';') : std::string_view::npos;
    const std::string entity = end == std::string_view::npos ? "" : entity_named(text.substr(1, end - 1));
    result += entity.empty() ? text.substr(0, 1) : entity;
    text.remove_prefix(entity.empty() ? 1 : end + 1);
  }
  return result;
}

}  // namespace hitless::io
