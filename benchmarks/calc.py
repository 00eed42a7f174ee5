"""Worksheet functions in real Calc. It needs what `tests/run` installs."""

import tempfile
from pathlib import Path

from benchmarks.measuring import machine, timed
from tests.hosts.calc.office import Office, private_environment, xlsolv_command

CELLS = 10_000

if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as home:
        environment = private_environment(Path(home))
        xlsolv_command(environment, "addin", "install").check_returncode()
        with Office(environment) as calc:
            calc.open()
            first = timed(lambda: calc.enter("C1", "=SOLV_VAR(100;0.05;0.01;0.1;0.025)") or calc.value("C1"))
            print(f"The first formula answers in {first.seconds:.2f} s")
            for label, guarantee in (("", 0.01), (", each with a zero, which might be a blank,", 0)):
                rows = [
                    [str(1000 + row), f"=SOLV_VAR(A{row};0.05;{guarantee};0.1;0.025;0.1)"]
                    for row in range(1, CELLS + 1)
                ]
                calc.enter_rows(f"A1:B{CELLS}", rows)
                seconds = min(calc.recalculate() for _ in range(3))
                print(f"{CELLS:,} SOLV_VAR cells{label} recalculate in {seconds:.2f} s, with errors in {calc.errors()}")
