"""A build with MPI, as several ranks on this host. MPIEXEC names the launcher."""
import json
import os
import subprocess

from support import EXAMPLES, HITLESS, NSFNET, Case, torus

# Open MPI keeps memory to the end, and asks before it runs as root. Only shared memory and loopback are used.
ENVIRONMENT = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0", "OMPI_ALLOW_RUN_AS_ROOT": "1",
               "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1",
               "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_plm": "isolated"}


class Ranks(Case):
    def ranks(self, count, *words, code=0):
        command = [os.environ["MPIEXEC"], "--oversubscribe", "-n", count, HITLESS, *words]
        done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=200, env=ENVIRONMENT)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def test_any_number_of_ranks_writes_the_bytes_of_one_process(self):
        for count, network, scheme in ((4, NSFNET, "sdc"), (3, NSFNET, "nsdc"), (1, EXAMPLES / "wheel.txt", "sdc"),
                                       (4, EXAMPLES / "island.json", "cdc"), (2, NSFNET, "pcycle")):
            alone = self.folder / "alone.json"
            self.hitless("plan", network, "--scheme", scheme, "-o", alone)
            summary = self.ranks(count, "plan", network, "--scheme", scheme, "-o", self.out, "--json").stdout
            self.assertEqual(self.out.read_bytes(), alone.read_bytes())
            self.assertEqual(json.loads(summary)["scheme"], scheme)

    def test_bound_and_compare_agree_with_one_process(self):
        self.assertEqual(self.ranks(3, "bound", NSFNET).stdout, self.hitless("bound", NSFNET).stdout)
        island = EXAMPLES / "island.json"
        together = json.loads(self.ranks(3, "compare", island, "--json").stdout)
        self.assertEqual(*([row["cost"] for row in one["schemes"]] for one in (together, self.answer("compare", island))))

    def test_a_time_limit_ends_every_rank(self):
        network = self.save("torus.json", torus(6))
        self.ranks(3, "plan", network, "--gravity", 9000, "--exact", "--time-limit", 1, "-o", self.out)
        self.hitless("verify", self.out)

    def test_an_error_is_told_once(self):
        self.assertEqual(self.ranks(3, "plan", "missing.json", code=2).stderr.count("cannot read"), 1)
        self.assertEqual(self.ranks(3, "plan", EXAMPLES / "island.json", "--strict", code=3).stderr.count("a bridge"), 1)
