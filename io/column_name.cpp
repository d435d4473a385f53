#include "io/column_name.h"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::size_t kMaxColumnNameLength = 120;

// English, and the commonest words of German, French, Spanish, Portuguese, Italian and Dutch.
constexpr std::array<std::pair<WordKind, std::string_view>, 15> kVocabulary{{
    {WordKind::kSource,
     "source src from origin orig originating ingress sender headend von quelle desde origen origem origine "
     "depart partenza"},
    {WordKind::kDestination,
     "destination dest dst to target tgt sink egress receiver terminating tailend nach ziel senke vers hasta "
     "destino destinazione arrivee arrivo naar"},
    {WordKind::kSide,
     "a b z s d t u v i j start begin end ende tail head local remote near far west east left right first "
     "second peer neighbor neighbour de da van para"},
    {WordKind::kNode,
     "node n site city vertex router endpoint device location loc pop station office exchange host hostname "
     "switch ne roadm town point clli side termination terminal knoten standort ort stadt noeud ville nodo "
     "ciudad sitio cidade citta"},
    {WordKind::kId,
     "id name index idx label code no nr num number ref key uid identifier nom nombre nome unnamed"},
    {WordKind::kLink,
     "link edge arc span spans links edges fiber fibre cable route segment section circuit line path trunk "
     "liaison lien troncon enlace tramo tratta kabel faser trasse verbindung"},
    {WordKind::kFiller,
     "in of the la du del en em properties attributes data physical optical geo peak forecast estimated "
     "measured actual"},
    {WordKind::kLength,
     "length len lengths distance dist distances mileage kilometrage lange laenge entfernung distanz strecke "
     "longueur distancia longitud comprimento lunghezza distanza lengte afstand"},
    {WordKind::kWeight,
     "weight cost costs price metric delay latency latenz latence rtt ms kosten preis cout prix coste costo"},
    {WordKind::kTraffic,
     "traffic demand demands unit units volume bandwidth bw rate bitrate datarate throughput load count "
     "quantity qty offered requested required verkehr bedarf bandbreite datenrate menge anzahl trafic debit "
     "demande trafico trafego traffico demanda"},
    {WordKind::kAmount,
     "value amount size flow speed lambdas wavelengths waves channels circuits lightpaths connections slots "
     "erlang erlangs"},
    {WordKind::kCapacity, "capacity cap kapazitat capacite capacidad"},
    {WordKind::kRisk,
     "srlg srlgs srg srgs risk risks duct ducts conduit conduits trench trenches fourreau rohr"},
    {WordKind::kTotal,
     "total totals sum subtotal summe gesamt gesamtsumme somme totale totaal suma average mean"},
    {WordKind::kOther,
     "per percent day pct prob probability failure fail availability unavailability reliability mtbf mttr "
     "fit "
     "port ports interface slot channel wavelength vlan year yr date time month built installed age jahr "
     "baujahr annee ano anno priority prio class qos type kind status state owner vendor zone region area "
     "group ring layer loss attenuation db osnr dispersion pmd utilization utilisation growth fibers fibres "
     "pairs strands cores amplifiers amps ospf hops lat latitude lon lng longitude max min limit reach slack "
     "offset marker note notes comment comments remarks description color colour"},
}};

// Each first end, and the words that can be its second.
constexpr std::array<std::pair<std::string_view, std::string_view>, 17> kPartners{{
    {"a", "b z"},
    {"s", "d t"},
    {"u", "v"},
    {"i", "j"},
    {"1", "2"},
    {"start", "end ende"},
    {"begin", "end"},
    {"tail", "head"},
    {"local", "remote peer neighbor neighbour"},
    {"near", "far"},
    {"west", "east"},
    {"left", "right"},
    {"first", "second"},
    {"de", "a para"},
    {"da", "a"},
    {"van", "naar"},
    {"desde", "a"},
}};

WordKind kind_of(std::string_view word) {
  static const auto kinds = [] {
    std::unordered_map<std::string_view, WordKind> all;
    for (const auto& [kind, list] : kVocabulary) {
      for (const std::string_view known : words(list)) all.emplace(known, kind);
    }
    return all;
  }();
  if (const auto found = kinds.find(word); found != kinds.end()) return found->second;
  if (is_digits(word)) return WordKind::kNumber;
  if (length_unit(word)) return WordKind::kLengthUnit;
  return rate_unit(word) ? WordKind::kRateUnit : WordKind::kUnknown;
}

// Latin letters lose their accents, and signs that stand for words are spelt out.
std::string plain_letters(std::string_view name) {
  constexpr std::string_view kFromC0 = "AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty";
  std::string plain;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const std::string_view rest = name.substr(i);
    if (rest.size() > 1 && byte(rest[0]) == 0xC3) {
      plain += kFromC0[byte(name[++i]) & 0x3FU];
    } else if (rest.starts_with("（") || rest.starts_with("）")) {
      plain += ' ';
      i += 2;
    } else if (rest.starts_with("µs") || rest.starts_with("μs")) {
      plain += " u";
      ++i;
    } else if (rest.starts_with("œ")) {
      plain += "oe";
      ++i;
    } else if (rest.size() > 1 && (byte(rest[0]) == 0xC2 || byte(rest[0]) == 0xCC)) {
      plain += byte(rest[0]) == 0xC2 ? " " : "";  // A sign, or a combining accent.
      ++i;
    } else if (rest[0] == '/' && length_unit(rest.substr(1, rest.find_first_of(" )]") - 1))) {
      // "Length/km" is a length in km, but "cost/km" is not.
      const std::string_view before = trim(plain).substr(trim(plain).find_last_of(" _") + 1);
      plain += kind_of(lowercase(before)) == WordKind::kLength ? " " : " per ";
    } else if (lowercase(rest.substr(0, 2)) == "/s" &&
               (simplified(rest.substr(2, 1)).empty() || rest.substr(2).starts_with("）"))) {
      plain += 's';
      ++i;
    } else if (rest[0] == '%' || rest[0] == '#') {
      plain += rest[0] == '%' ? " percent " : " no ";
    } else {
      plain += rest[0];
    }
  }
  return plain;
}

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_letter(char c) { return is_upper(c) || is_lower(c) || byte(c) >= 0x80; }

}  // namespace

bool EndName::is_second() const {
  return kind == WordKind::kDestination || is_one_of(side, "end remote peer neighbor neighbour");
}

bool EndName::goes_before(const EndName& other) const {
  if (kind == WordKind::kDestination) return false;
  if (kind == WordKind::kSource && other.is_second()) return true;
  if (other.kind == WordKind::kDestination && is_one_of(side, "start begin de")) return true;
  return std::any_of(kPartners.begin(), kPartners.end(), [&](const auto& partners) {
    return side == partners.first && is_one_of(other.side, partners.second);
  });
}

ColumnName::ColumnName(std::string_view name) {
  if (name.size() > kMaxColumnNameLength) {
    words_.push_back({"", kUnknown});
    return;
  }
  const std::string plain = plain_letters(name);
  for (auto at = plain.begin(); at != plain.end();) {
    const auto stop = std::find_if_not(at, plain.end(), is_digit(*at) ? is_digit : is_letter);
    if (stop != at) add_run({at, stop});
    at = stop == at ? at + 1 : stop;
  }
  // In MPLS the head end is the source, though in a graph the tail is.
  for (std::size_t i = 0; i + 1 < words_.size(); ++i) {
    if (words_[i + 1].text != "end" || !is_one_of(words_[i].text, "head tail")) continue;
    words_[i].kind = words_[i].text == "head" ? kSource : kDestination;
  }
}

// A run of letters is a known word, several run together, or several in camel case.
void ColumnName::add_run(std::string_view run) {
  constexpr int kMaxPieces = 4;
  const std::string word = lowercase(run);
  if (add_compound(word, word.size() > 3 ? kMaxPieces : 1)) return;
  const auto* const case_change =
      std::adjacent_find(run.begin(), run.end(), [](char a, char b) { return is_lower(a) && is_upper(b); });
  if (case_change == run.end()) {
    words_.push_back({word, kUnknown});
  } else {
    add_run({run.begin(), case_change + 1});
    add_run({case_change + 1, run.end()});
  }
}

bool ColumnName::add_compound(std::string_view text, int max_pieces) {
  if (const WordKind kind = kind_of(text); kind != kUnknown) {
    words_.push_back({std::string(text), kind});
    return true;
  }
  // Most letters would turn plurals and other words into compounds.
  const auto may_stand = [](std::string_view piece) {
    return piece.size() > 1 || is_one_of(piece, "a b z m");
  };
  for (std::size_t size = text.size() - 1; size > 0 && max_pieces > 1; --size) {
    const std::string_view first = text.substr(0, size);
    const WordKind kind = kind_of(first);
    if (kind == kUnknown || !may_stand(first) || !may_stand(text.substr(size))) continue;
    words_.push_back({std::string(first), kind});
    if (add_compound(text.substr(size), max_pieces - 1)) return true;
    words_.pop_back();
  }
  return false;
}

bool ColumnName::has(std::initializer_list<WordKind> kinds) const {
  return std::any_of(words_.begin(), words_.end(), [&](const Word& word) {
    return std::find(kinds.begin(), kinds.end(), word.kind) != kinds.end();
  });
}

bool ColumnName::has_only(std::initializer_list<WordKind> kinds) const {
  return std::all_of(words_.begin(), words_.end(), [&](const Word& word) {
    return word.kind == kFiller || word.kind == kNumber || word.text == "de" ||
           std::find(kinds.begin(), kinds.end(), word.kind) != kinds.end();
  });
}

bool ColumnName::has_only(std::initializer_list<WordKind> kinds, std::string_view list) const {
  return std::all_of(words_.begin(), words_.end(), [&](const Word& word) {
    return word.kind == kFiller || is_one_of(word.text, list) ||
           std::find(kinds.begin(), kinds.end(), word.kind) != kinds.end();
  });
}

bool ColumnName::has_word(std::string_view list) const {
  return std::any_of(words_.begin(), words_.end(),
                     [&](const Word& word) { return is_one_of(word.text, list); });
}

std::optional<EndName> ColumnName::end() const {
  if (!has_only({kSource, kDestination, kSide, kNode, kId, kLink})) return std::nullopt;
  const bool has_noun = has({kNode}) || (words_.size() > 1 && has_word("end"));
  // "End" and "de" give way to another word for a side, as in "A end" and "nodo de origen".
  const auto claim = [&](const Word& word) {
    if (word.kind == kSource || word.kind == kDestination) return 4;
    if (word.kind == kSide) return is_one_of(word.text, "end de") ? 1 : 3;
    return has_noun && is_one_of(word.text, "1 2") ? 2 : 0;
  };
  const auto side = std::max_element(words_.begin(), words_.end(),
                                     [&](const Word& a, const Word& b) { return claim(a) < claim(b); });
  if (side == words_.end() || claim(*side) == 0) return std::nullopt;
  EndName end{side->text, "", side->kind, claim(*side) == 4 ? Match::kPlain : Match::kLikely};
  for (auto word = words_.begin(); word != words_.end(); ++word) {
    if (word == side) continue;
    if (claim(*word) >= 3) return std::nullopt;
    if ((word->kind == kNode && word->text != "side") || word->text == "end") end.match = Match::kPlain;
    end.rest += word->text;
  }
  return end;
}

Match ColumnName::length() const {
  const auto is_scaled = [](const Word& a, const Word& b) {  // "1000 km".
    return a.kind == kNumber && a.text.ends_with("00") && b.kind == kLengthUnit;
  };
  if (!has({kLength, kLengthUnit}) ||
      std::adjacent_find(words_.begin(), words_.end(), is_scaled) != words_.end())
    return Match::kNo;
  const bool has_clear_unit = std::any_of(words_.begin(), words_.end(), [](const Word& word) {
    return word.kind == kLengthUnit && (word.text.size() > 2 || word.text == "km");
  });
  if (has_only({kLength, kLengthUnit, kLink, kTotal}))
    return has({kLength, kLink}) || has_clear_unit ? Match::kPlain : Match::kNo;
  // With a unit, words that we do not know do no harm: "Délka [km]".
  const bool harmless = has_only({kLength, kLengthUnit, kLink, kTotal, kRisk, kUnknown});
  const bool stated = has_clear_unit || (has({kLength}) && has({kLengthUnit, kRisk}));
  return harmless && stated ? Match::kLikely : Match::kNo;
}

Match ColumnName::traffic() const {
  if (has({kOther, kWeight, kLength, kRisk}) && !(words_.size() == 1 && has_word("weight")))
    return Match::kNo;
  const bool has_rate = stated_rate_unit().has_value();
  if (has({kId})) {
    const bool is_count = has_word("no num number") && has_word("units demands circuits lambdas wavelengths");
    return is_count ? Match::kPlain : Match::kNo;
  }
  if (!has_rate && !has_only({kTraffic, kAmount, kCapacity, kWeight, kTotal, kRateUnit})) return Match::kNo;
  if (has({kTraffic}) || (has_rate && !has({kCapacity}))) return Match::kPlain;
  return has({kAmount, kCapacity, kWeight}) ? Match::kLikely : Match::kNo;
}

// Any other word, as in "used capacity" or "capacity cost", may well make it something else.
Match ColumnName::capacity() const {
  if (!has_only(
          {kCapacity, kLink, kRateUnit, kTotal},
          "max maximum installed pre preinstalled de units bandwidth bw speed rate bitrate slots channels "
          "wavelengths lambdas erlangs"))
    return Match::kNo;
  if (has({kCapacity})) return Match::kPlain;
  return has_word("bandwidth bw") || stated_rate_unit() ? Match::kLikely : Match::kNo;
}

Match ColumnName::price() const {
  if (!has_only(
          {kLink},
          "price preis prix precio cost costs kosten cout coste costo per unit routing eur usd gbp € $"))
    return Match::kNo;
  if (has_word("price preis prix precio")) return Match::kPlain;
  return has_word("cost costs kosten cout coste costo") ? Match::kLikely : Match::kNo;
}

Match ColumnName::delay_limit() const {
  if (!has_word("delay latency latenz latence latencia retardo delai verzogerung") ||
      has_word("min minimum jitter variation differential rtt round roundtrip class sensitive unit units avg "
               "average "
               "mean measured actual"))
    return Match::kNo;
  return has_word("max maximum maximal maximale limit bound budget sla") ? Match::kPlain : Match::kLikely;
}

std::optional<Unit> ColumnName::stated_time_unit() const {
  const auto found = std::find_if(words_.rbegin(), words_.rend(),
                                  [](const Word& word) { return time_unit(word.text).has_value(); });
  return found == words_.rend() ? std::nullopt : time_unit(found->text);
}

std::optional<Unit> ColumnName::stated_length_unit() const {
  if (has_word("per") || words_.empty() || (words_.size() == 1 && words_[0].text == "m")) return std::nullopt;
  const auto found =
      std::find_if(words_.rbegin(), words_.rend(), [](const Word& word) { return word.kind == kLengthUnit; });
  if (found == words_.rend()) return std::nullopt;
  return length_unit(has_word("nautical") ? "nmi" : found->text);
}

std::optional<Unit> ColumnName::stated_rate_unit() const {
  for (std::size_t i = 0; i < words_.size(); ++i) {
    // "100G waves" counts waves.
    const bool is_size = i > 0 && words_[i - 1].kind == kNumber && words_[i - 1].text.size() < 4;
    if (words_[i].kind == kRateUnit && words_[i].text.size() > 1 && !is_size)
      return rate_unit(words_[i].text);
  }
  return std::nullopt;
}

bool ColumnName::is_node() const { return has({kNode}) && has_only({kNode, kId}); }

bool ColumnName::is_link_id() const {
  if (has({kId})) return has_only({kId, kLink});
  return has({kLink}) && has_only({kLink}) && !has_word("spans links edges");
}

bool ColumnName::is_unit() const {
  const auto is_part = [](const Word& word) {
    return word.kind == kLength || word.kind == kLink || word.kind == kFiller || word.kind == kTraffic ||
           is_one_of(word.text, "measure uom einheit unite unidad max delay latency time");
  };
  return has_word("unit units uom einheit unite unidad") &&
         std::all_of(words_.begin(), words_.end(), is_part);
}

bool ColumnName::is_total() const {
  if (words_.empty()) return false;
  const bool ends_with_total =
      is_one_of(words_.back().text, "total subtotal");  // "Grand total", "North total".
  return ends_with_total ||
         (has({kTotal}) &&
          (has_word("general") || has_only({kTotal, kLength, kLengthUnit, kLink, kTraffic, kRateUnit})));
}

bool ColumnName::rules_out_length() const {
  return has({kOther, kRisk, kTraffic, kCapacity, kId, kNode})
             ? !has({kLength, kWeight})
             : stated_rate_unit() || has_word("speed slots");
}

// "Year 1" may well be that year's traffic.
bool ColumnName::rules_out_traffic() const {
  if (has_word("id name index ref")) return true;
  return has({kOther, kRisk, kId, kNode, kLength, kLengthUnit, kWeight}) && !has_word("m") &&
         !has({kTraffic, kAmount, kCapacity, kRateUnit, kNumber});
}

}  // namespace hitless::io
