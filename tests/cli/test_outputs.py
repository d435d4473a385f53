"""Writing files, and what the process does when the system is against it."""
import csv
import json
import os
import resource
import signal
import subprocess
import unittest

from support import EXAMPLES, HITLESS, NSFNET, Case, torus

SMALL = EXAMPLES / "two-sources.json"


class Writes(Case):
    def test_standard_output_by_name_is_appended_to(self):
        log = self.folder / "log"
        log.write_text("earlier\n")
        with log.open("a") as stream:
            subprocess.run([HITLESS, "plan", SMALL, "-o", "/dev/stdout"], stdout=stream, check=True)
        self.assertRegex(log.read_text(), r'(?s)^earlier\n\{.*"hitless-plan".*Total')

    def test_links_are_followed_even_to_a_new_file(self):
        self.out.symlink_to("real.json")
        self.hitless("plan", SMALL, "-o", self.out)
        os.link(self.folder / "real.json", self.folder / "twin.json")
        self.hitless("plan", SMALL, "--scheme", "aps", "-o", self.out)
        self.assertTrue(self.out.is_symlink())
        self.assertEqual(json.loads((self.folder / "twin.json").read_text())["scheme"], "aps")
        self.assertEqual(sorted(os.listdir(self.folder)), ["out.json", "real.json", "twin.json"])

    def test_the_owner_and_the_mode_are_kept(self):
        self.out.write_text("old")
        self.out.chmod(0o640)
        owner = (1234, 4321) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(self.out, *owner)
        self.hitless("plan", SMALL, "-o", self.out)
        status = self.out.stat()
        self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777), (*owner, 0o640))

    def test_a_write_that_does_not_fit_is_exit_2_and_changes_nothing(self):
        self.out.write_text("old")
        self.hitless("plan", NSFNET, "-o", self.out, code=2,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
        self.assertEqual((os.listdir(self.folder), self.out.read_text()), (["out.json"], "old"))
        self.hitless("plan", SMALL, "-o", "/dev/full", code=2)
        for network in (SMALL, NSFNET):
            with open("/dev/full", "w") as full:
                done = subprocess.run([HITLESS, "convert", network], stdout=full, stderr=subprocess.PIPE)
            self.assertEqual(done.returncode, 2)


class Process(Case):
    @unittest.skipIf("sanitize" in os.environ["BUILD"], "the sanitizer reserves more address space than any limit")
    def test_running_out_of_memory_is_exit_70(self):
        self.hitless("plan", self.save("torus.json", torus(14)), "--gravity", "1e7", "--scheme", "aps", "-o", self.out)
        for command in (["verify"], ["export", "links"], ["simulate"], ["convert"]):
            for megabytes in (40, 60, 80):
                size = megabytes << 20
                done = self.hitless(command[0], self.out, *command[1:], code=70,
                                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (size, size)))
                self.assertIn("out of memory", done.stderr)

    def test_an_ignored_interrupt_stays_ignored(self):
        command = [HITLESS, "plan", self.save("torus.json", torus(7)), "--gravity", "9e4", "--time-limit", "1", "--json"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)) as process:
            while True:
                process.send_signal(signal.SIGINT)
                try:
                    output, _ = process.communicate(timeout=0.1)
                    break
                except subprocess.TimeoutExpired:
                    pass
        self.assertEqual(json.loads(output)["ending"], "time_limit")


class JoiningBack(Case):
    def test_span_names_and_the_unit_reach_the_plan_and_its_exports(self):
        network = json.loads(SMALL.read_text())
        for number, span in enumerate(network["spans"]):
            span["name"] = f"F-{number}"
        source = self.save("named.json", network)
        self.hitless("plan", source, "--gravity", 900, "--unit", 100, "-o", self.out)
        rows = csv.DictReader(self.hitless("export", self.out, "links").stdout.splitlines())
        self.assertEqual({(row["span"], row["name"]) for row in rows},
                         {(str(i), f"F-{i}") for i in range(len(network["spans"]))})
        self.assertRegex(self.hitless("verify", self.out).stdout, "assuming 1 Gb/s.*--unit 100")
        self.assertIn("--unit 100", self.hitless("replan", self.out, "--gravity", 900).stderr)
        self.assertNotIn("--unit", self.hitless("replan", self.out, "--gravity", 900, "--unit", 100).stderr)
