"""As much of GLPK as the textbook baseline needs, through ctypes. Only benchmarks load it, and never the product."""
import ctypes
import time
from ctypes import POINTER, c_double, c_int, c_void_p
from functools import cache
from math import inf
from typing import Any

LIBRARY = "libglpk.so.40"  # Debian's libglpk40.

# From glpk.h.
FREE, LOWER, UPPER, BOTH, FIXED = range(1, 6)
INTEGER = 2
OPTIMAL = 5

Terms = dict[int, float]  # Coefficients, by row or by column. GLPK numbers both from 1.

VECTOR = [c_int, c_int, POINTER(c_int), POINTER(c_double)]
RANGE = [c_int, c_int, c_double, c_double]
FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {  # The result, and the arguments that follow the problem.
    "delete_prob": (None, []),
    "add_rows": (c_int, [c_int]),
    "add_cols": (c_int, [c_int]),
    "set_row_bnds": (None, RANGE),
    "set_col_bnds": (None, RANGE),
    "set_mat_row": (None, VECTOR),
    "set_mat_col": (None, VECTOR),
    "set_col_kind": (None, [c_int, c_int]),
    "set_obj_coef": (None, [c_int, c_double]),
    "simplex": (c_int, [c_void_p]),
    "intopt": (c_int, [c_void_p]),
    "get_status": (c_int, []),
    "mip_status": (c_int, []),
    "get_obj_val": (c_double, []),
    "get_row_dual": (c_double, [c_int]),
    "mip_col_val": (c_double, [c_int]),
}


@cache
def library() -> ctypes.CDLL:
    glpk = ctypes.CDLL(LIBRARY)
    glpk.glp_create_prob.restype = c_void_p
    for name, (result, arguments) in FUNCTIONS.items():
        function = getattr(glpk, "glp_" + name)
        function.restype, function.argtypes = result, [c_void_p, *arguments]
    glpk.glp_term_out(0)
    return glpk


def bounds(lower: float, upper: float) -> tuple[int, float, float]:
    if lower == -inf:
        return FREE if upper == inf else UPPER, lower, upper
    return LOWER if upper == inf else FIXED if lower == upper else BOTH, lower, upper


def vector(terms: Terms) -> tuple[object, ...]:
    size = len(terms) + 1  # GLPK ignores element 0.
    return len(terms), (c_int * size)(0, *terms), (c_double * size)(0, *terms.values())


class Problem:
    """A minimisation, solved with GLPK's default settings. Each solve starts from the last basis."""

    def __init__(self) -> None:
        self.glpk = library()
        self.handle = self.glpk.glp_create_prob()
        self.seconds = 0.0  # Spent inside the solver.

    def close(self) -> None:
        self.glpk.glp_delete_prob(self.handle)

    def add_row(self, terms: Terms, lower: float = -inf, upper: float = inf) -> int:
        row = int(self.glpk.glp_add_rows(self.handle, 1))
        self.glpk.glp_set_row_bnds(self.handle, row, *bounds(lower, upper))
        self.glpk.glp_set_mat_row(self.handle, row, *vector(terms))
        return row

    def add_column(self, cost: float = 0, upper: float = inf, integer: bool = False, terms: Terms | None = None) -> int:
        column = int(self.glpk.glp_add_cols(self.handle, 1))
        self.glpk.glp_set_col_bnds(self.handle, column, *bounds(0, upper))
        self.glpk.glp_set_mat_col(self.handle, column, *vector(terms or {}))
        self.set_cost(column, cost)
        if integer:
            self.glpk.glp_set_col_kind(self.handle, column, INTEGER)
        return column

    def set_cost(self, column: int, cost: float) -> None:
        self.glpk.glp_set_obj_coef(self.handle, column, cost)

    def solve_lp(self) -> float:
        self.solve(self.glpk.glp_simplex, self.glpk.glp_get_status)
        return float(self.glpk.glp_get_obj_val(self.handle))

    def solve_mip(self) -> None:
        self.solve_lp()  # Branch-and-bound starts from the optimal relaxation.
        self.solve(self.glpk.glp_intopt, self.glpk.glp_mip_status)

    def solve(self, solver: Any, status: Any) -> None:
        start = time.perf_counter()
        error = solver(self.handle, None)
        self.seconds += time.perf_counter() - start
        if error or status(self.handle) != OPTIMAL:
            raise RuntimeError(f"{solver.__name__} ended with code {error} and status {status(self.handle)}")

    def dual(self, row: int) -> float:
        return float(self.glpk.glp_get_row_dual(self.handle, row))

    def integer_value(self, column: int) -> int:
        return round(float(self.glpk.glp_mip_col_val(self.handle, column)))
