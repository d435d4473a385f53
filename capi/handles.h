// What the C interface's handles hold, and how exceptions become its errors.
#pragma once

#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "hitless/hitless.h"
#include "hitless/hitless_c.h"

struct hitless_error {
  int code = 0;
  std::string message;
  std::vector<hitless::SpanId> spans;
};

struct hitless_stop {
  std::stop_source source;
};

struct hitless_options {
  hitless::Options options;
  std::optional<double> deadline;  // Seconds.
  bool keep = false;
};

struct hitless_network {
  hitless::Network network;
};

struct hitless_planner {
  hitless::Planner planner;
};

struct hitless_change {
  hitless::Change change;
};

struct hitless_placement {
  hitless::Placement placement;
};

struct hitless_load_options {
  hitless::LoadOptions options;
};

struct hitless_comparison {
  hitless::Comparison comparison;
};

namespace hitless::capi {

// A hitless_texts is one of these, so that a change can lend its own.
using Texts = std::vector<std::string>;

// Converts the exception being handled. Call it only inside a catch block.
[[nodiscard]] hitless_error* current_error() noexcept;

template <class Action>
hitless_error* guarded(const Action& action) noexcept {
  try {
    action();
    return nullptr;
  } catch (...) {
    return current_error();
  }
}

template <class T>
T& required(T* pointer) {
  if (pointer == nullptr) throw InputError("an argument is NULL");
  return *pointer;
}

template <class T>
std::span<const T> span_of(const T* items, std::size_t count) {
  return {count > 0 ? &required(items) : items, count};
}

[[nodiscard]] inline hitless_texts* handle_of(Texts texts) {
  return reinterpret_cast<hitless_texts*>(new Texts(std::move(texts)));
}

// An option's value, from 0 to `max_value`. Throws InputError.
[[nodiscard]] double number_in(std::string_view name, std::string_view text, double max_value, bool whole);

// Gives the caller a new handle, which holds what `make` returns.
template <class Handle, class Make>
hitless_error* create(Handle** handle, const Make& make) noexcept {
  return guarded([&] {
    Handle*& result = required(handle);
    result = std::make_unique<Handle>(Handle{make()}).release();
  });
}

// The C++ options for a call, with the deadline counted from now. NULL gives the defaults.
[[nodiscard]] Options options_of(const hitless_options* options);

}  // namespace hitless::capi
