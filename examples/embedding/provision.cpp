// Plans a network, admits one more unit, and releases it again: provision NETWORK FROM TO
#include <iostream>

#include <hitless/hitless.h>

int main(int count, char** words) {
  if (count != 4) return 2;
  try {
    const hitless::Network network = hitless::load_network(words[1]);
    const hitless::NodeId from = network.node_named(words[2]);
    const hitless::NodeId to = network.node_named(words[3]);
    hitless::Planner planner(network, {.deadline = hitless::after(10)});
    std::cout << "planned: cost " << planner.cost() << '\n';

    const hitless::Change change = planner.admit(from, to);
    std::vector<hitless::Seat> seats;
    for (const hitless::Step& step : change.steps) {
      seats.push_back({step.after->id, step.signal});
      for (const hitless::Link& link : step.added)
        std::cout << "one more unit on span " << index(link.span) << " from " << network.name_of(link.from)
                  << '\n';
    }
    std::cout << "admitted: cost " << planner.cost() << '\n';

    planner.release(from, to, 1, seats);
    std::cout << "released: cost " << planner.cost() << '\n';
  } catch (const hitless::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
