"""The cases where coding, or this program, does badly."""
from backbones import named_cases
from experiment import NSFNET, TIME, Bench, case, experiment
from plots import Panel
from runner import Row
from tables import Table

PCYCLE_CASES = [("cost266", "sdc"), ("cost266", "pcycle"), ("coronet75", "pcycle"), ("germany50", "pcycle")]
HARD_MIPS = ["gt2", "stein45"]
MIP_LIMIT = 20  # Seconds.


@experiment("p-cycles on real backbones", [Table("network scheme saving lp_proven gap seconds")],
            [Panel("SCaP, %", ["scap"]), TIME], needs="networks")
def pcycles(bench: Bench) -> list[Row]:
    return named_cases(bench, PCYCLE_CASES)


@experiment("The whole command, on the smallest networks", [Table()],
            [Panel("milliseconds", ["start_to_exit_ms", "plan_and_verify_ms"])])
def startup(bench: Bench) -> list[Row]:
    return [{"network": path.name, "start_to_exit_ms": 1e3 * bench.runner.start_to_exit(path),
             "plan_and_verify_ms": 1e3 * bench.runner.plan(path)["seconds"]}
            for path in (NSFNET.with_name("two-sources.json"), NSFNET)]


@experiment("Our branch-and-bound on general MIPs", [Table("model status objective bound nodes seconds")], [TIME],
            needs="miplib")
def miplib(bench: Bench) -> list[Row]:
    rows: list[Row] = []
    for name in filter(bench.wanted, HARD_MIPS):
        with case(rows, model=name) as row:
            row.update(bench.runner.answer("lp", bench.file("miplib", name), "--time-limit", MIP_LIMIT))
    return rows
