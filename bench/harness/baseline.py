"""The ratio to column generation that prices with a generic MIP solver."""
import json
import subprocess
import sys
from pathlib import Path

from runner import Row, Runner

TEXTBOOK = Path(__file__).with_name("textbook.py")
MISMATCH = "DIFFERENT LP values"


def finished_destinations(script: Path, network: Path, limit: float) -> list[Row]:
    try:
        output = subprocess.run([sys.executable, "-B", str(script), str(network), "sdc"], capture_output=True,
                                check=True, timeout=limit).stdout
    except subprocess.TimeoutExpired as late:
        output = late.stdout or b""
    return [json.loads(line) for line in output.split(b"\n")[:-1]]


def race(runner: Runner, script: Path, plan: Row, limit: float) -> Row:
    """Both on one thread, over the destinations that the baseline finishes. Only its time in the solver counts."""
    if plan["bridges"]:
        return {"baseline": "skipped: traffic crosses a bridge"}
    network, path = plan["network"], runner.scratch / "race.json"
    path.write_text(json.dumps(network))
    try:
        theirs = {line["destination"]: line for line in finished_destinations(script, path, limit)}
    except subprocess.CalledProcessError as failure:
        return {"baseline": "failed: " + failure.stderr.decode(errors="replace").strip().rpartition("\n")[2]}
    if not theirs:
        return {"baseline": f"finished no destination in {limit:g} s"}
    path.write_text(json.dumps({**network, "demands": [d for d in network["demands"] if d["destination"] in theirs]}))
    ours = runner.plan(path, "--threads", 1)
    if not ours["lp_proven"]:
        return {"baseline": "skipped: our LP is not proved"}
    seconds = sum(line["solver_seconds"] for line in theirs.values())
    agree = all(abs(part["lp_value"] - theirs[part["node"]]["lp"]) <= 1e-3 + 1e-6 * part["lp_value"]
                for part in ours["destinations"])
    if not agree:
        return {"baseline": MISMATCH}
    return {"baseline": "same LP values", "baseline_destinations": len(theirs), "baseline_seconds": seconds,
            "one_thread_seconds": ours["seconds"], "ratio": seconds / ours["seconds"]}
