"""Runs lifelib's own savings example, unchanged. `peers` starts this in the peers' environment."""

import json
import sys
import time
from pathlib import Path

import lifelib
import modelx
import numpy as np

if __name__ == "__main__":
    paths, tries = json.load(sys.stdin), []
    model = modelx.read_model(Path(lifelib.__file__).parent / "libraries" / "savings" / "CashValue_ME_EX1")
    projection = model.Projection
    projection.model_point_table, projection.scen_size = projection.model_point_moneyness, paths
    for _ in range(3):
        model.clear_all()
        started = time.process_time()
        costs = np.reshape(projection.pv_claims_over_av("MATURITY"), (-1, paths))
        tries.append(time.process_time() - started)
    json.dump([min(tries), costs.mean(axis=1).tolist(), (costs.std(axis=1) / paths**0.5).tolist()], sys.stdout)
