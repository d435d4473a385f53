// Net2Plan's shared risk groups.
#pragma once

#include <vector>

#include "io/draft.h"
#include "io/xml.h"

namespace hitless::io {

// `nodes` and `links` are the elements that the draft's nodes and links came from, in the same order.
void read_net2plan_risks(const XmlDocument& xml, const std::vector<pugi::xml_node>& nodes,
                         const std::vector<pugi::xml_node>& links, Draft& draft);

}  // namespace hitless::io
