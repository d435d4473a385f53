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

// Things of one kind, told in one warning that points to the first.
class Tally {
 public:
  void add(std::string_view place) {
    if (count_++ == 0) first_ = place;
  }
  void warn(Notes& notes, const std::string& what) const {
    if (count_ > 0) notes.warn(what + ": " + std::to_string(count_) + ", the first at " + first_);
  }

 private:
  int count_ = 0;
  std::string first_;
};

}  // namespace hitless::io
