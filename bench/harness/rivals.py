"""GLPK and CLP on an MPS file, from a cold start. Each method's clock starts once the file is read."""
import ctypes
import time
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_void_p
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import glpk

CLP = "libClp.so.1"  # Debian's coinor-libclp1.

# From glpk.h.
FIXED_MPS, FREE_MPS = 1, 2
AUTOMATIC_SCALING = 0x80
PRIMAL, DUAL = 1, 2
PARAMETER_INTS = 128  # More than glp_smcp takes. Its second int is the method.


@dataclass
class Solve:
    seconds: float
    objective: float | None  # If it is optimal.


Method = Callable[[Path], Solve]


def by_glpk(method: int, path: Path) -> Solve:
    """As glpsol does without presolve: scaled, and from a triangular basis."""
    library = glpk.library()
    model = c_void_p(library.glp_create_prob())
    is_read = any(library.glp_read_mps(model, form, None, bytes(path)) == 0 for form in (FIXED_MPS, FREE_MPS))
    parameters = (c_int * PARAMETER_INTS)()
    library.glp_init_smcp(parameters)
    parameters[1] = method
    start = time.perf_counter()
    library.glp_scale_prob(model, AUTOMATIC_SCALING)
    library.glp_adv_basis(model, 0)
    library.glp_simplex(model, parameters)
    seconds = time.perf_counter() - start
    objective = library.glp_get_obj_val(model) if is_read and library.glp_get_status(model) == glpk.OPTIMAL else None
    library.glp_delete_prob(model)
    return Solve(seconds, objective)


@cache
def clp() -> ctypes.CDLL:
    library = ctypes.CDLL(CLP)
    library.Clp_newModel.restype = c_void_p
    library.Clp_objectiveValue.restype = c_double
    return library


def by_clp(method: str, path: Path) -> Solve:
    library = clp()
    model = c_void_p(library.Clp_newModel())
    library.Clp_setLogLevel(model, 0)
    is_read = library.Clp_readMps(model, c_char_p(bytes(path)), 0, 0) == 0
    start = time.perf_counter()
    getattr(library, method)(model)
    seconds = time.perf_counter() - start
    objective = library.Clp_objectiveValue(model) if is_read and library.Clp_status(model) == 0 else None
    library.Clp_deleteModel(model)
    return Solve(seconds, objective)


def installed() -> dict[str, list[Method]]:
    """Each solver's primal and dual simplex. CLP, which may be absent, presolves for both."""
    solvers: dict[str, list[Method]] = {"glpk": [partial(by_glpk, PRIMAL), partial(by_glpk, DUAL)]}
    try:
        clp()
    except OSError:
        return solvers
    return {**solvers, "clp": [partial(by_clp, "Clp_initialPrimalSolve"), partial(by_clp, "Clp_initialDualSolve")]}
