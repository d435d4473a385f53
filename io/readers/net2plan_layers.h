// Which of a Net2Plan design's nodes, links and demands are the physical network and its traffic.
// A link that is virtual, bundled or carried by a lower layer would be a span that no cable backs.
#pragma once

#include <vector>

#include "io/notes.h"
#include "io/xml.h"

namespace hitless::io {

struct PhysicalLayer {
  std::vector<pugi::xml_node> nodes, links, demands;
};

// Links that are down are included, since only their reverses show which spans they take out.
[[nodiscard]] PhysicalLayer find_physical_layer(const XmlDocument& xml, Notes& notes);

// Of a node or a link.
[[nodiscard]] bool is_marked_down(pugi::xml_node element);

}  // namespace hitless::io
