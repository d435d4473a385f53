// What the user should know about how a file was understood.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hitless/files.h"

namespace hitless::io {

class Notes {
 public:
  void inform(std::string text) { items_.push_back({Note::Level::kInfo, std::move(text)}); }
  void warn(std::string text) { items_.push_back({Note::Level::kWarning, std::move(text)}); }
  void append(const Notes& more, const std::string& prefix = "") {
    for (const Note& note : more.items_) items_.push_back({note.level, prefix + note.text});
  }
  [[nodiscard]] const std::vector<Note>& items() const { return items_; }

 private:
  std::vector<Note> items_;
};

// Counts the occurrences of one problem, for a single warning that gives the count and the first location.
class CountedWarning {
 public:
  void add(std::string_view location) {
    if (count_++ == 0) first_ = location;
  }
  void warn(Notes& notes, const std::string& what) const {
    if (count_ > 0) notes.warn(what + ": " + std::to_string(count_) + ", the first at " + first_);
  }

 private:
  int count_ = 0;
  std::string first_;
};

}  // namespace hitless::io
