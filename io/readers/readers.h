// One reader for each foreign format. docs/formats.md has their rules. All throw InputError with the
// location.
#pragma once

#include <string_view>

#include "io/draft.h"
#include "io/json_field.h"
#include "io/read_options.h"

namespace hitless::io {

class XmlDocument;

[[nodiscard]] Draft read_sndlib_native(std::string_view text);
[[nodiscard]] Draft read_sndlib_xml(const XmlDocument& xml);
[[nodiscard]] Draft read_gml(std::string_view text);
[[nodiscard]] Draft read_graphml(const XmlDocument& xml);
[[nodiscard]] Draft read_node_link(const JsonField& root);
[[nodiscard]] bool is_gnpy(const JsonField& root);
[[nodiscard]] Draft read_gnpy(const JsonField& root);
[[nodiscard]] Draft read_net2plan(const XmlDocument& xml);
// Of text that starts after any comments.
[[nodiscard]] bool is_lgf(std::string_view text);
[[nodiscard]] Draft read_lgf(std::string_view text);
// A list or a matrix.
[[nodiscard]] Draft read_table(std::string_view text, const ReadOptions& options);

}  // namespace hitless::io
