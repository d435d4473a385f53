// Formats that are recognised only so that a refusal can name them. Read as a table, some would give a
// network that the file does not describe. Each function throws InputError if it knows the format.
#pragma once

#include <string_view>

#include "io/json_field.h"

namespace hitless::io {

void refuse_binary_formats(std::string_view bytes);
void refuse_text_formats(std::string_view text);
void refuse_json_formats(const JsonField& root);
void refuse_xml_formats(std::string_view root_name);

}  // namespace hitless::io
