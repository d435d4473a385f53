// Admits and releases circuits by their ids: controller PLAN, with lines of "add ID FROM TO" or "drop ID".
#include <iostream>

#include <hitless/hitless.h>

int main(int count, char** words) {
  if (count != 2) return 2;
  try {
    hitless::Planner planner(hitless::load_plan(words[1]));
    const auto node = [&](const std::string& name) { return planner.network().node_named(name); };
    for (std::string verb, id, from, to; std::cin >> verb >> id;) {
      if (verb == "add") std::cin >> from >> to;
      if (verb != "add" && verb != "drop") throw hitless::InputError("expected add or drop");
      const auto change = verb == "add" ? planner.admit(id, node(from), node(to)) : planner.release(id);
      std::cout << hitless::to_json(change, planner.network());
      hitless::save_plan(planner.plan(), words[1]);
    }
  } catch (const hitless::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
