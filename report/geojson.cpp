// A plan as GeoJSON (RFC 7946). A node or span without coordinates has a null geometry.
#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "hitless/errors.h"
#include "model/graph.h"
#include "model/loads.h"
#include "report/tables.h"

namespace hitless::report {
namespace {

Point wrapped(Point point) { return {std::remainder(point.x, 360), point.y}; }

void write_point(io::JsonWriter& out, Point point) { out.begin_array().value(point.x).value(point.y).end(); }

void write_line(io::JsonWriter& out, Point a, Point b) {
  write_point(out.begin_array(), a);
  write_point(out, b);
  out.end();
}

// A span takes the short way, so one that crosses the 180th meridian is split there.
void write_span_geometry(io::JsonWriter& out, Point a, Point b) {
  const bool crosses = std::abs(a.x - b.x) > 180;
  out.begin_object()
      .field("type", std::string_view(crosses ? "MultiLineString" : "LineString"))
      .key("coordinates");
  if (crosses) {
    const double edge = std::copysign(180, a.x);
    const double width = b.x + 2 * edge - a.x;
    const double latitude = width == 0 ? a.y : a.y + (b.y - a.y) * (edge - a.x) / width;
    write_line(out.begin_array(), a, {edge, latitude});
    write_line(out, {-edge, latitude}, b);
    out.end();
  } else {
    write_line(out, a, b);
  }
  out.end();
}

}  // namespace

std::string write_geojson(const Plan& plan) {
  const Network& network = plan.network;
  if (std::none_of(network.nodes.begin(), network.nodes.end(),
                   [](const Node& node) { return node.degrees.has_value(); }))
    throw InputError("no node has a longitude and a latitude, which GeoJSON needs");
  io::JsonWriter out;
  out.begin_object()
      .field("type", "FeatureCollection")
      .field("name", network.name)
      .key("features")
      .begin_array(io::JsonWriter::Style::kLines);
  const auto begin = [&](std::string_view kind) -> io::JsonWriter& {
    return out.begin_object().field("type", "Feature").key("properties").begin_object().field("kind", kind);
  };
  for (const Node& node : network.nodes) {
    begin("node").field("name", node.name).end().key("geometry");
    if (node.degrees)
      write_point(out.begin_object().field("type", "Point").key("coordinates"), wrapped(*node.degrees));
    (node.degrees ? out.end() : out.null()).end();
  }
  const auto loads = link_loads(plan);
  const std::optional<LinkLoads> spare = shared_spare(plan);
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  const IdVector<SpanId, io::TextList> risks = risks_by_span(network);
  for (const SpanId id : network.spans.ids()) {
    const Node& a = network.nodes[network.spans[id].a];
    const Node& b = network.nodes[network.spans[id].b];
    begin("span")
        .field("span", index(id))
        .field("name", network.details_of(id).name)
        .field("a", a.name)
        .field("b", b.name)
        .field("length", network.spans[id].length);
    out.field("units_from_a", loads[id][0])
        .field("units_from_b", loads[id][1])
        .field("bridge", is_bridge[id])
        .key("risks")
        .begin_array();
    for (const std::string_view risk : risks[id]) out.value(risk);
    out.end();
    if (spare) out.field("spare_from_a", (*spare)[id][0]).field("spare_from_b", (*spare)[id][1]);
    out.end().key("geometry");
    if (a.degrees && b.degrees) {
      write_span_geometry(out, wrapped(*a.degrees), wrapped(*b.degrees));
    } else {
      out.null();
    }
    out.end();
  }
  return out.end().end().finish();
}

}  // namespace hitless::report
