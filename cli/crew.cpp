#include "cli/crew.h"

#include <string>

#include <fmt/format.h>

#include "hitless/files.h"
#include "io/text.h"

namespace hitless::cli {

Crew::~Crew() {
  if (ranks_ && leads() && !enlisted_) (void)ranks_->share("");
}

// The message is the time that is left, a line break, and the network.
void Crew::enlist(const Network& network, Options& options) {
  if (!ranks_) return;
  const std::string limit = options.time_limit ? fmt::to_string(*options.time_limit) : "";
  (void)ranks_->share(limit + "\n" + to_json(network));
  enlisted_ = true;
  options.team = ranks_.get();
}

void Crew::wait(const std::function<void(const Network&, std::optional<double>, Team&)>& help) {
  const std::string message = ranks_->share("").front();
  if (message.empty()) return;
  enlisted_ = true;
  const std::size_t end = message.find('\n');
  help(parse_network(message.substr(end + 1), {.length = "length"}), io::parse_number(message.substr(0, end)),
       *ranks_);
}

void Crew::abort(int code) {
  if (enlisted_) ranks_->abort(code);
}

}  // namespace hitless::cli
