#include "report/document.h"

#include <utility>

#include "report/web.h"

namespace hitless::report {
namespace {

// Makes JSON safe inside a <script>: "<" is escaped, so that no name can end the script or open a comment. It
// also drops the spaces outside strings.
std::string for_script(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    in_string = in_string != (c == '"');
    if (c == '<') {
      text += "\\u003c";
    } else if (c != ' ' || in_string) {
      text += c;
    }
    if (c == '\\') text += json[++i];
  }
  return text;
}

}  // namespace

std::string write_document(std::string_view frame, std::string_view json,
                           std::span<const std::string_view> scripts) {
  const std::string data = for_script(json);
  std::string script;
  for (const std::string_view file : scripts) script += file;
  std::string page;
  page.reserve(frame.size() + kStyle.size() + data.size() + script.size());
  for (const auto& [mark, content] : {std::pair<std::string_view, std::string_view>("/* STYLE */", kStyle),
                                      {"/* DATA */", data},
                                      {"/* SCRIPT */", script}}) {
    const std::size_t at = frame.find(mark);
    page.append(frame.substr(0, at)).append(content);
    frame.remove_prefix(at + mark.size());
  }
  return page.append(frame);
}

}  // namespace hitless::report
