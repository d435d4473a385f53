#include "io/json_writer.h"

#include <algorithm>
#include <cmath>

#include "io/json_field.h"
#include "model/parallel.h"

namespace hitless::io {

JsonWriter& JsonWriter::begin(char opener, char closer, Style style) {
  separate();
  text_ += opener;
  open_.push_back({closer, style});
  if (style == Style::kLines) ++indent_;
  return *this;
}

JsonWriter& JsonWriter::end() {
  if (open_.back().style == Style::kLines) {
    --indent_;
    if (!open_.back().empty) new_line();
  }
  text_ += open_.back().closer;
  open_.pop_back();
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  separate();
  text_.append("\"").append(name).append("\": ");
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
  separate();
  if (std::all_of(text.begin(), text.end(),
                  [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
    text_.append("\"").append(text).append("\"");
  } else {
    text_ += json_string(text);
  }
  return *this;
}

JsonWriter& JsonWriter::value(double number) {
  separate();
  text_ += std::isfinite(number) ? fmt::format("{}", number == 0 ? 0 : number) : "null";  // Never "-0".
  return *this;
}

JsonWriter& JsonWriter::items(std::size_t count, std::size_t chunk,
                              const std::function<void(JsonWriter&, std::size_t)>& write) {
  constexpr std::size_t kRoomToClose = 1 << 12;  // So that the last few bytes do not move the whole.
  std::vector<std::string> texts(count);
  for_each_index(count, chunk, [&](std::size_t i) {
    JsonWriter item;
    item.indent_ = indent_;
    write(item, i);
    texts[i] = std::move(item.text_);
  });
  std::size_t size = text_.size() + kRoomToClose;
  for (const std::string& text : texts) size += text.size() + indent_ + 2;
  text_.reserve(size);
  for (std::string& text : texts) {
    separate();
    text_ += std::exchange(text, {});
  }
  return *this;
}

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || open_.empty()) return;
  const bool first = std::exchange(open_.back().empty, false);
  if (!first) text_ += ',';
  if (open_.back().style == Style::kLines) {
    new_line();
  } else if (!first) {
    text_ += ' ';
  }
}

void JsonWriter::new_line() { text_.append("\n").append(indent_, ' '); }

}  // namespace hitless::io
