// hitless._core: handles in, and JSON or plain records out. The package around it checks the keywords, and
// gives the results their shape. Every call that can take long lets go of the GIL.
#include <utility>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "hitless/hitless.h"
#include "hitless/workbook.h"

namespace hitless {
namespace {

namespace py = pybind11;
using Keywords = const py::dict&;
using Text = const std::string&;

// An option that is not given keeps its default. `As` is the type that Python has for it.
template <class As, class Field>
void take(Keywords given, const char* name, Field& field) {
  if (!given.contains(name)) return;
  try {
    field = static_cast<Field>(given[name].cast<As>());
  } catch (const py::cast_error&) {
    throw InputError(std::string(name) + " cannot be " + std::string(py::repr(given[name])));
  }
}

LoadOptions load_options(Keywords given) {
  LoadOptions load;
  take<std::string>(given, "format", load.format);
  take<std::string>(given, "demands_format", load.demands_format);
  take<std::string>(given, "encoding", load.encoding);
  take<char>(given, "decimal", load.decimal);
  take<bool>(given, "header", load.header);
  take<std::string>(given, "length", load.length);
  take<bool>(given, "links", load.directed);
  take<std::string>(given, "demands", load.demands);
  take<Units>(given, "gravity", load.gravity);
  take<std::uint64_t>(given, "seed", load.seed);
  take<double>(given, "unit", load.unit);
  take<bool>(given, "bidirectional", load.bidirectional);
  take<std::string>(given, "destinations", load.destinations);
  take<std::string>(given, "ends", load.ends);
  take<std::string>(given, "demands_ends", load.demands_ends);
  take<std::string>(given, "traffic", load.traffic);
  take<double>(given, "no_span", load.no_span);
  take<int>(given, "demands_row", load.demands_row);
  take<std::string>(given, "risks", load.risks);
  take<std::string>(given, "cost", load.cost);
  take<double>(given, "capacity", load.capacity);
  take<std::string>(given, "nodes", load.nodes);
  return load;
}

Scheme scheme_of(Text name) {
  if (const std::optional<Scheme> scheme = scheme_named(name)) return *scheme;
  throw InputError("there is no scheme \"" + name + "\"");
}

std::stop_token stop_of(Keywords given) {
  return given.contains("stop") ? given["stop"].cast<std::stop_source&>().get_token() : std::stop_token();
}

// They must not outlive `given`, which owns the callback.
Options planning_options(Keywords given) {
  Options options;
  if (given.contains("scheme")) options.scheme = scheme_of(py::str(given["scheme"]));
  if (given.contains("schemes")) {
    for (const py::handle name : given["schemes"]) options.schemes.push_back(scheme_of(py::str(name)));
  }
  take<int>(given, "method", options.approach);
  take<int>(given, "max_group", options.max_group);
  take<double>(given, "gap", options.gap);
  take<bool>(given, "strict", options.strict);
  take<bool>(given, "exact", options.exact);
  take<double>(given, "time_limit", options.time_limit);
  take<std::uint64_t>(given, "memory_limit", options.memory_limit);
  take<int>(given, "threads", options.threads);
  take<int>(given, "pricing", options.pricing);
  take<bool>(given, "protect_risks", options.protect.risks);
  take<bool>(given, "protect_nodes", options.protect.nodes);
  take<bool>(given, "protect_pairs", options.protect.pairs);
  take<bool>(given, "prices", options.prices);
  take<bool>(given, "within_capacity", options.limits.capacity);
  take<bool>(given, "duplex", options.limits.duplex);
  take<Units>(given, "module", options.limits.module);
  take<double>(given, "max_delay", options.limits.max_delay_ms);
  take<bool>(given, "demand_delays", options.limits.demand_delays);
  if (options.limits.has_delays()) take<double>(given, "us_per_km", options.limits.us_per_km);
  options.stop = stop_of(given);
  if (given.contains("progress")) {
    options.progress = [callback = given["progress"].ptr()](const Progress& now) {
      const py::gil_scoped_acquire held;
      const py::handle call(callback);
      call(now.seconds, now.destinations, now.finished, now.proved, now.cost, now.lower_bound);
    };
  }
  return options;
}

Assumptions assumptions_of(Keywords given) {
  Assumptions assumed;
  take<double>(given, "us_per_km", assumed.us_per_km);
  take<double>(given, "join_us", assumed.join_us);
  take<double>(given, "detect_ms", assumed.detect_ms);
  take<double>(given, "switch_ms", assumed.switch_ms);
  take<double>(given, "relay_ms", assumed.relay_ms);
  take<double>(given, "cut_rate", assumed.cut_rate);
  take<double>(given, "risk_rate", assumed.risk_rate);
  take<double>(given, "repair_hours", assumed.repair_hours);
  take<double>(given, "unit_gbps", assumed.unit_gbps);
  assumed.validate();
  return assumed;
}

void set_error(const char* kind, const std::exception& error, Text details = "{}") {
  const py::object made =
      py::module_::import("hitless._errors").attr("from_core")(kind, py::bytes(error.what()), details);
  PyErr_SetObject(py::type::handle_of(made).ptr(), made.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    set_error("InputError", error);
  } catch (const UnprotectableError& error) {
    set_error("UnprotectableError", error);
  } catch (const Error& error) {
    set_error("InternalError", error);
  }
}

// Runs the work without the GIL. The network names the spans and nodes of a refusal.
void run(const Network& network, const std::function<void()>& work) {
  try {
    const py::gil_scoped_release released;
    work();
  } catch (const CapacityError& error) {
    set_error("CapacityError", error, to_json(error, network));
    throw py::error_already_set();
  } catch (const DelayError& error) {
    set_error("DelayError", error, to_json(error, network));
    throw py::error_already_set();
  }
}

// What most calls give: some JSON, the notes, and perhaps a handle.
struct Answer {
  std::string json = "{}";
  std::vector<Note> notes;

  void add(const Review& review) { notes.insert(notes.end(), review.notes.begin(), review.notes.end()); }
  [[nodiscard]] py::tuple with(const py::object& handle = py::none()) const {
    py::list told;
    for (const Note& note : notes)
      told.append(py::make_tuple(note.level == Note::Level::kWarning, py::bytes(note.text)));
    return py::make_tuple(json, told, handle);
  }
};

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

template <class Read>
py::tuple read(Keywords given, const Read& reader) {
  const LoadOptions options = load_options(given);
  Answer answer;
  Network network;
  run(network, [&] { network = reader(options, &answer.notes); });
  return answer.with(py::cast(std::move(network)));
}

void add_files(py::module_& core) {
  py::class_<Network>(core, "Network")
      .def("json", [](const Network& network) { return to_json(network); })
      .def("with_capacity", [](Network network, double units) {
        for (const SpanId span : network.spans.ids()) {
          SpanDetails details = network.details_of(span);
          details.capacity = units;
          network.set_details(span, std::move(details));
        }
        return network;
      });
  py::class_<Plan>(core, "Plan")
      .def_readonly("network", &Plan::network)
      .def_readonly("cost", &Plan::cost)
      .def_readonly("working_cost", &Plan::working_cost)
      .def_readonly("lower_bound", &Plan::lower_bound)
      .def("scheme", [](const Plan& plan) { return name_of(plan.scheme); })
      .def("json", [](const Plan& plan) { return to_json(plan); })
      .def("save", [](const Plan& plan, Text path) { run(plan.network, [&] { save_plan(plan, path); }); });
  core.def("load", [](Text path, Keywords given) {
    return read(given, [&](const auto& load, auto* notes) { return load_network(path, load, notes); });
  });
  core.def("parse", [](Text bytes, Keywords given) {
    return read(given, [&](const auto& load, auto* notes) { return parse_network(bytes, load, notes); });
  });
  core.def("with_demands", [](const Network& old, Keywords given) {
    return read(given, [&](const auto& load, auto* notes) { return with_demands(old, load, notes); });
  });
  core.def("with_risks", [](const Network& old, Keywords given) {
    return read(given, [&](const auto& load, auto* notes) { return with_risks(old, load, notes); });
  });
  core.def("read_plan", [](Text text, bool is_path) {
    Plan plan;
    run(plan.network, [&] { plan = is_path ? load_plan(text) : parse_plan(text); });
    return plan;
  });
}

py::tuple plan_call(const Network& network, Keywords given) {
  const Options options = planning_options(given);
  Answer answer;
  Result result;
  run(network, [&] {
    const Clock::time_point start = Clock::now();
    result = plan_network(network, options);
    const double seconds = seconds_since(start);
    const Review review = review_of(result, options, seconds);
    answer = {to_json(result, review, seconds), review.notes};
  });
  return answer.with(py::cast(std::move(result.plan)));
}

py::tuple replan_call(const Plan& old, const Network& network, bool keep, Keywords given) {
  const Options options = planning_options(given);
  Answer answer;
  Revision revision;
  std::string change = "null";
  run(network, [&] {
    const Clock::time_point start = Clock::now();
    revision = revise_plan(old, network, options, {.keep = keep});
    const double seconds = seconds_since(start);
    const Review review = review_of(revision.result, options, seconds);
    answer = {to_json(revision, review, seconds), review.notes};
    if (revision.change) change = to_json(*revision.change, network);
  });
  return answer.with(py::make_tuple(std::move(revision.result.plan), change));
}

py::tuple compare_call(const Network& network, int by, Keywords given) {
  const Options options = planning_options(given);
  const auto breakdown = static_cast<Breakdown>(by);
  Answer answer;
  run(network, [&] {
    const Clock::time_point start = Clock::now();
    const Comparison comparison = compare_schemes(network, breakdown, options);
    const Review review = review_of(comparison, network, options, seconds_since(start));
    answer = {to_json(comparison, network, review, breakdown, options.protect), review.notes};
  });
  return answer.with();
}

py::tuple bound_call(const Network& network, Keywords given) {
  const Options options = planning_options(given);
  std::optional<int> max_cut;
  take<int>(given, "max_cut", max_cut);
  Answer answer;
  run(network, [&] {
    const NetworkBound bound = bound_network(network, max_cut, options);
    answer = {to_json(bound, network, options.protect), review_of(bound, network, options).notes};
  });
  return answer.with();
}

py::tuple summary_call(const Plan& plan) {
  Answer answer;
  run(plan.network, [&] {
    const Result result = with_baselines(plan);
    answer.json = to_json(result, review_of(result));
  });
  return answer.with();
}

py::tuple verify_call(const Plan& plan, Keywords given) {
  const Options options = planning_options(given);
  const VerifyOptions asked{options.protect, options.limits, load_options(given)};
  const Assumptions assumed = assumptions_of(given);
  Answer answer;
  run(plan.network, [&] {
    const Verification verification = verify_plan(plan, asked, &answer.notes);
    const Review review = review_of(verification);
    answer.json = to_json(verification, review, assumed);
    answer.add(review);
  });
  return answer.with();
}

py::tuple simulate_call(const Plan& plan, const std::vector<std::string>& trials, Keywords given) {
  SimulationOptions options{.assumptions = assumptions_of(given)};
  bool explain = false;
  take<bool>(given, "explain", explain);
  take<int>(given, "frames", options.frames);
  take<std::uint64_t>(given, "payload", options.payload);
  take<std::uint64_t>(given, "seed", options.seed);
  take<int>(given, "threads", options.threads);
  for (Text trial : trials) options.outages.push_back(outage_named(plan.network, trial));
  Answer answer;
  run(plan.network, [&] { answer.json = to_json(simulate(plan, options), plan, explain); });
  return answer.with();
}

py::tuple lp_call(Text bytes, Keywords given) {
  MpsOptions options{.stop = stop_of(given)};
  take<double>(given, "time_limit", options.time_limit);
  Answer answer;
  run({}, [&] { answer.json = to_json(solve_mps(bytes, options, &answer.notes)); });
  return answer.with();
}

py::tuple table_call(const Plan& plan, Text kind, Keywords given) {
  const Assumptions assumed = assumptions_of(given);
  PlanTable table;
  run(plan.network, [&] { table = table_of(plan, table_kind_named(kind), assumed); });
  return py::make_tuple(table.columns, table.rows);
}

py::bytes export_call(const Plan& plan, Text what, Keywords given) {
  const Assumptions assumed = assumptions_of(given);
  std::string bytes;
  run(plan.network, [&] {
    bytes = what == "map"        ? to_geojson(plan)
            : what == "workbook" ? to_xlsx(plan, assumed)
                                 : to_csv(table_of(plan, table_kind_named(what), assumed));
  });
  return bytes;
}

std::string report_call(Keywords labelled, Keywords given) {
  const Assumptions assumed = assumptions_of(given);
  std::vector<LabelledPlan> plans;
  plans.reserve(labelled.size());
  for (const auto& [label, plan] : labelled) plans.push_back({py::str(label), plan.cast<const Plan&>()});
  std::string page;
  run({}, [&] { page = to_html(plans, assumed); });
  return page;
}

py::tuple changed(const Planner& planner, const std::function<Change()>& call) {
  Change change;
  run(planner.network(), [&] { change = call(); });
  return py::make_tuple(to_json(change, planner.network()), change.circuit, change.moved,
                        name_of(change.ending));
}

py::tuple planner_replan(Planner& planner, const py::list& traffic, bool keep, bool is_forecast,
                         Keywords given) {
  const Options options = planning_options(given);
  options.validate();
  ReplanOptions replan{.keep = keep, .progress = options.progress};
  if (options.time_limit) replan.deadline = after(*options.time_limit);
  const Network& network = planner.network();
  std::vector<Demand> demands;
  demands.reserve(traffic.size());
  for (const py::handle item : traffic) {
    const auto [source, destination, units] = item.cast<std::tuple<std::string, std::string, Units>>();
    demands.push_back({network.node_named(source), network.node_named(destination), units});
  }
  return changed(planner, [&] {
    return is_forecast ? Change{.ending = planner.expect(demands, replan)} : planner.replan(demands, replan);
  });
}

py::tuple circuit_call(const Planner& planner, Text id) {
  const Network& network = planner.network();
  const auto named = [&](const Demand& demand) {
    return py::make_tuple(network.name_of(demand.source), network.name_of(demand.destination), demand.units);
  };
  const Placement placement = planner.circuit(id);
  py::list rides;
  for (const Ride& ride : placement.rides) {
    py::list routes;
    for (const std::vector<SpanId>& route : ride.routes) {
      py::list spans;
      for (const SpanId span : route) spans.append(index(span));
      routes.append(spans);
    }
    rides.append(
        py::make_tuple(named(ride.leg), static_cast<Units>(ride.seat.design), ride.seat.signal, routes));
  }
  py::list bridges;
  for (const BridgeLoad& load : placement.bridges) bridges.append(index(load.span));
  return py::make_tuple(named(placement.demand), rides, bridges);
}

template <class From>
std::unique_ptr<Planner> new_planner(const From& from, const Network& network, Keywords given) {
  const Options options = planning_options(given);
  std::unique_ptr<Planner> planner;
  run(network, [&] { planner = std::make_unique<Planner>(from, options); });
  return planner;
}

void add_planner(py::module_& core) {
  py::class_<Planner>(core, "Planner")
      .def("admit",
           [](Planner& planner, Text id, Text source, Text destination, Units units) {
             const Network& network = planner.network();
             return changed(planner, [&] {
               return planner.admit(id, network.node_named(source), network.node_named(destination), units);
             });
           })
      .def("release",
           [](Planner& planner, Text id) { return changed(planner, [&] { return planner.release(id); }); })
      .def("release_units",
           [](Planner& planner, Text source, Text destination, Units units) {
             const Network& network = planner.network();
             return changed(planner, [&] {
               return planner.release(network.node_named(source), network.node_named(destination), units);
             });
           })
      .def("replan", &planner_replan)
      .def("circuit", &circuit_call)
      .def("circuits", &Planner::circuits)
      .def("has_circuit", &Planner::has_circuit)
      .def("cost", &Planner::cost)
      .def("plan", &Planner::plan, py::call_guard<py::gil_scoped_release>());
  core.def("planner_of_plan",
           [](const Plan& plan, Keywords given) { return new_planner(plan, plan.network, given); });
  core.def("planner_of_network",
           [](const Network& network, Keywords given) { return new_planner(network, network, given); });
}

void add_all(py::module_& core) {
  py::register_local_exception_translator(&translate);
  py::class_<std::stop_source>(core, "Stop").def(py::init()).def("request", [](std::stop_source& stop) {
    stop.request_stop();
  });
  add_files(core);
  add_planner(core);
  core.attr("version") = version();
  core.def("plan", &plan_call).def("replan", &replan_call).def("compare", &compare_call);
  core.def("bound", &bound_call).def("summary", &summary_call).def("verify", &verify_call);
  core.def("simulate", &simulate_call).def("lp", &lp_call).def("table", &table_call);
  core.def("export", &export_call).def("report", &report_call);
}

}  // namespace
}  // namespace hitless

PYBIND11_MODULE(_core, core) { hitless::add_all(core); }  // NOLINT: the macro's names are Python's.
