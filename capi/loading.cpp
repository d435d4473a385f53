// The C interface's load options.
#include <cstdint>
#include <limits>
#include <string_view>

#include "capi/handles.h"
#include "io/text.h"

namespace hitless::capi {
namespace {

std::string* text_named(LoadOptions& options, std::string_view name) {
  for (const auto& [known, text] : {std::pair("format", &options.format),
                                    {"demands_format", &options.demands_format},
                                    {"encoding", &options.encoding},
                                    {"length", &options.length},
                                    {"ends", &options.ends},
                                    {"demands_ends", &options.demands_ends},
                                    {"traffic", &options.traffic},
                                    {"cost", &options.cost}}) {
    if (name == known) return text;
  }
  return nullptr;
}

void set_load_option(LoadOptions& options, std::string_view name, std::string_view text) {
  constexpr double kMaxExact = 9e15;  // A double holds every whole number up to here.
  const auto number = [&](double max_value, bool whole) { return number_in(name, text, max_value, whole); };
  if (std::string* field = text_named(options, name)) {
    *field = text;
  } else if (name == "demands" || name == "risks") {
    (name == "demands" ? options.demands : options.risks) = text;
  } else if (name == "nodes") {
    options.nodes = text;
  } else if (name == "destinations") {
    options.destinations = text;
  } else if (name == "header" || name == "directed") {
    (name == "header" ? options.header : options.directed) = number(1, true) == 1;
  } else if (name == "bidirectional") {
    options.bidirectional = number(1, true) == 1;
  } else if (name == "decimal") {
    if (text != "." && text != ",")
      throw InputError(R"(decimal: expected "." or ",", but found )" + io::quote(text));
    options.decimal = text.front();
  } else if (name == "gravity") {
    options.gravity = static_cast<Units>(number(kMaxUnits, true));
  } else if (name == "seed") {
    options.seed = static_cast<std::uint64_t>(number(kMaxExact, true));
  } else if (name == "demands_row") {
    options.demands_row = static_cast<int>(number(std::numeric_limits<int>::max(), true));
  } else if (name == "unit" || name == "capacity") {
    (name == "unit" ? options.unit : options.capacity) = number(std::numeric_limits<double>::max(), false);
  } else if (name == "no_span") {
    options.no_span = number(std::numeric_limits<double>::max(), false);
  } else {
    throw InputError("there is no load option " + io::quote(name));
  }
}

template <class Load>
hitless_error* load_by(const hitless_load_options* options, hitless_network** network, hitless_texts** notes,
                       const Load& load) {
  return guarded([&] {
    hitless_network*& result = required(network);
    std::vector<Note> told;
    auto made = std::make_unique<hitless_network>();
    made->network = load(options != nullptr ? options->options : LoadOptions(), &told);
    Texts texts;
    texts.reserve(told.size());
    for (const Note& note : told)
      texts.push_back((note.level == Note::Level::kWarning ? "warning: " : "") + note.text);
    if (notes != nullptr) *notes = handle_of(std::move(texts));
    result = made.release();
  });
}

}  // namespace
}  // namespace hitless::capi

using namespace hitless;
using namespace hitless::capi;

hitless_error* hitless_load_options_new(hitless_load_options** options) {
  return create(options, [] { return LoadOptions(); });
}

hitless_error* hitless_load_options_set(hitless_load_options* options, const char* name, const char* value) {
  return guarded([&] { set_load_option(required(options).options, &required(name), &required(value)); });
}

void hitless_load_options_free(hitless_load_options* options) { delete options; }

hitless_error* hitless_network_load_with(const char* path, const hitless_load_options* options,
                                         hitless_network** network, hitless_texts** notes) {
  return load_by(options, network, notes, [&](const LoadOptions& own, std::vector<Note>* told) {
    return load_network(&required(path), own, told);
  });
}

hitless_error* hitless_network_parse_with(const char* bytes, size_t size, const hitless_load_options* options,
                                          hitless_network** network, hitless_texts** notes) {
  return load_by(options, network, notes, [&](const LoadOptions& own, std::vector<Note>* told) {
    return parse_network({span_of(bytes, size).data(), size}, own, told);
  });
}
