// The C interface's errors, stop requests and options.
#include <algorithm>
#include <cmath>
#include <string_view>

#include <fmt/core.h>

#include "capi/handles.h"
#include "io/option_mentions.h"
#include "io/text.h"
#include "model/failures.h"

namespace hitless::capi {
namespace {

// Making an error takes memory, so this one is made beforehand. It is never written or freed.
const hitless_error kNoMemory{HITLESS_NO_MEMORY, "out of memory"};

// The name that hitless_options_set() takes. Any other option keeps its name from C++.
std::string c_name_for(const io::OptionMention& mention) {
  if (!io::is_one_of(mention.owner, "Options ReplanOptions Limits")) return std::string(mention.text);
  if (mention.value.empty()) return std::string(mention.field);
  return fmt::format("{} = {}", mention.field, mention.bare_value());
}

Protection protection_in(std::string_view text) {
  Protection all;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::optional<Protection> kind = protection_named(io::trim(text.substr(start, end - start)));
    if (!kind)
      throw InputError(
          "protect: expected some of spans, risks, nodes and pairs, with commas between, but found " +
          io::quote(text));
    all = all | *kind;
    start = end + 1;
  }
  return all;
}

bool* flag_named(hitless_options& all, std::string_view name) {
  Options& options = all.options;
  for (const auto& [known, flag] : {std::pair("keep", &all.keep),
                                    {"exact", &options.exact},
                                    {"strict", &options.strict},
                                    {"prices", &options.prices},
                                    {"capacity", &options.limits.capacity},
                                    {"duplex", &options.limits.duplex},
                                    {"demand_delays", &options.limits.demand_delays}}) {
    if (name == known) return flag;
  }
  return nullptr;
}

void set(hitless_options& all, std::string_view name, std::string_view text) {
  const auto number = [&](double max_value, bool whole) { return number_in(name, text, max_value, whole); };
  // So that neither a cast nor the clock can overflow.
  constexpr double kMaxCount = 1e9;
  constexpr double kMaxBytes = 1e18;
  Options& options = all.options;
  if (name == "scheme") {
    const std::optional<Scheme> scheme = scheme_named(text);
    if (!scheme) throw InputError("there is no scheme " + io::quote(text));
    options.scheme = *scheme;
  } else if (name == "protect") {
    options.protect = protection_in(text);
  } else if (name == "max_group") {
    options.max_group = static_cast<int>(number(kMaxCount, true));
  } else if (name == "gap") {
    options.gap = number(1, false);
  } else if (bool* flag = flag_named(all, name)) {
    *flag = number(1, true) == 1;
  } else if (name == "module") {
    options.limits.module = static_cast<Units>(number(kMaxUnits, true));
  } else if (name == "max_delay_ms") {
    options.limits.max_delay_ms = number(kMaxCount, false);
  } else if (name == "us_per_km") {
    options.limits.us_per_km = number(kMaxCount, false);
  } else if (name == "time_limit" || name == "deadline") {
    (name == "deadline" ? all.deadline : options.time_limit) = number(kMaxCount, false);
  } else if (name == "memory_limit") {
    options.memory_limit = static_cast<std::size_t>(number(kMaxBytes, true));
  } else if (name == "threads") {
    options.threads = static_cast<int>(number(kMaxCount, true));
  } else {
    throw InputError("there is no option " + io::quote(name));
  }
  options.validate();
}

}  // namespace

double number_in(std::string_view name, std::string_view text, double max_value, bool whole) {
  const std::optional<double> value = io::parse_number(text);
  if (value && *value >= 0 && *value <= max_value && (!whole || *value == std::floor(*value))) return *value;
  throw InputError(fmt::format("{}: expected a {}number from 0 to {:g}, but found {}", name,
                               whole ? "whole " : "", max_value, io::quote(text)));
}

hitless_error* current_error() noexcept {
  try {
    try {
      throw;
    } catch (const InputError& error) {
      return new hitless_error{HITLESS_BAD_INPUT, io::respell_options(error.what(), c_name_for)};
    } catch (const CapacityError& error) {
      return new hitless_error{HITLESS_NO_ROOM, io::respell_options(error.what(), c_name_for),
                               error.shortfall.bottlenecks};
    } catch (const DelayError& error) {
      return new hitless_error{HITLESS_TOO_LATE, io::respell_options(error.what(), c_name_for)};
    } catch (const UnprotectableError& error) {
      return new hitless_error{HITLESS_UNPROTECTABLE, io::respell_options(error.what(), c_name_for)};
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      return new hitless_error{HITLESS_INTERNAL, error.what()};
    } catch (...) {
      return new hitless_error{HITLESS_INTERNAL, "a callback threw"};
    }
  } catch (const std::bad_alloc&) {
    return const_cast<hitless_error*>(&kNoMemory);
  }
}

Options options_of(const hitless_options* options) {
  if (options == nullptr) return {};
  Options result = options->options;
  if (options->deadline) result.deadline = after(*options->deadline);
  return result;
}

}  // namespace hitless::capi

using hitless::capi::create;
using hitless::capi::guarded;
using hitless::capi::required;

const char* hitless_version() { return hitless::version().data(); }

int hitless_error_code(const hitless_error* error) { return error != nullptr ? error->code : 0; }
const char* hitless_error_message(const hitless_error* error) {
  return error != nullptr ? error->message.c_str() : "";
}
void hitless_error_free(hitless_error* error) {
  if (error != &hitless::capi::kNoMemory) delete error;
}

hitless_error* hitless_stop_new(hitless_stop** stop) {
  return create(stop, [] { return std::stop_source(); });
}
void hitless_stop_request(hitless_stop* stop) {
  if (stop != nullptr) stop->source.request_stop();
}
void hitless_stop_free(hitless_stop* stop) { delete stop; }

hitless_error* hitless_options_new(hitless_options** options) {
  return create(options, [] { return hitless::Options(); });
}

hitless_error* hitless_options_set(hitless_options* options, const char* name, const char* value) {
  return guarded([&] {
    hitless_options changed = required(options);
    hitless::capi::set(changed, &required(name), &required(value));
    *options = std::move(changed);
  });
}

hitless_error* hitless_options_set_stop(hitless_options* options, const hitless_stop* stop) {
  return guarded([&] {
    required(options).options.stop = stop != nullptr ? stop->source.get_token() : std::stop_token();
  });
}

hitless_error* hitless_options_set_progress(hitless_options* options,
                                            void (*callback)(const hitless_progress*, void*), void* user) {
  const auto relay = [=](const hitless::Progress& now) {
    const hitless_progress progress{now.seconds,      now.cost,     now.lower_bound,
                                    now.destinations, now.finished, now.proved};
    callback(&progress, user);
  };
  return guarded([&] {
    required(options).options.progress = callback != nullptr ? relay : hitless::ProgressCallback();
  });
}

void hitless_options_free(hitless_options* options) { delete options; }
