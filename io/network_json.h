// The project's own network format.
#pragma once

#include <string>

#include "io/draft.h"
#include "io/json_field.h"
#include "io/json_writer.h"

namespace hitless::io {

[[nodiscard]] Draft read_network_object(const JsonField& object);

void write_network_object(JsonWriter& out, const Network& network);
[[nodiscard]] std::string write_network_json(const Network& network);

}  // namespace hitless::io
