#include "cli/mpi_session.h"

#include <string>

#include <fmt/format.h>

#include "hitless/files.h"
#include "io/text.h"

namespace hitless::cli {

MpiSession::~MpiSession() {
  if (ranks_ && is_first_rank() && !helpers_started_) (void)ranks_->share("");
}

// The message is the time that is left, a line break, and the network.
void MpiSession::start_helpers(const Network& network, Options& options) {
  if (!ranks_ || options.limits.couples()) return;  // Coupled destinations cannot be shared out.
  const std::string limit = options.time_limit ? fmt::to_string(*options.time_limit) : "";
  (void)ranks_->share(limit + "\n" + to_json(network));
  helpers_started_ = true;
  options.team = ranks_.get();
}

void MpiSession::wait(const std::function<void(const Network&, std::optional<double>, Team&)>& help) {
  const std::string message = ranks_->share("").front();
  if (message.empty()) return;
  helpers_started_ = true;
  const std::size_t end = message.find('\n');
  help(parse_network(message.substr(end + 1), {.length = "length"}), io::parse_number(message.substr(0, end)),
       *ranks_);
}

void MpiSession::abort(int code) {
  if (helpers_started_) ranks_->abort(code);
}

}  // namespace hitless::cli
