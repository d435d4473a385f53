"""Plans a network, admits one more unit, and releases it again: provision.py NETWORK FROM TO"""
import ctypes
import json
import os
import sys
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_size_t, c_void_p

library = ctypes.CDLL("libhitless.so.0")
library.hitless_error_message.restype = c_char_p


def call(name: str, *arguments: object) -> None:
    function = getattr(library, "hitless_" + name)
    function.restype = c_void_p
    error = c_void_p(function(*arguments))
    if error:
        message = library.hitless_error_message(error).decode(errors="replace")
        library.hitless_error_free(error)
        sys.exit(message)


def show_cost(when: str, planner: c_void_p) -> None:
    cost = c_double()
    call("planner_cost", planner, byref(cost))
    print(f"{when}: cost {cost.value:g}")


def main(path: str, source_name: str, destination_name: str) -> None:
    network, planner, change, text = c_void_p(), c_void_p(), c_void_p(), c_char_p()
    source, destination = c_int32(), c_int32()
    call("network_load", os.fsencode(path), byref(network))
    call("planner_new", network, None, byref(planner))
    library.hitless_network_free(network)
    call("planner_node", planner, source_name.encode(), byref(source))
    call("planner_node", planner, destination_name.encode(), byref(destination))
    show_cost("planned", planner)

    call("planner_admit", planner, source, destination, c_int64(1), byref(change))
    call("change_json", change, planner, byref(text))
    for step in json.loads(text.value or b"")["steps"]:
        for link in step["added"]:
            print("one more unit on span", link["span"], "from", link["from"])
    library.hitless_text_free(text)
    library.hitless_change_free(change)
    show_cost("admitted", planner)

    call("planner_release", planner, source, destination, c_int64(1), None, c_size_t(0), None)
    show_cost("released", planner)
    library.hitless_planner_free(planner)


if __name__ == "__main__":
    main(*sys.argv[1:])
