"""What the tests of threads and of batches share."""

import threading

import smtwt

SETUPS = smtwt.generate(40, setup_severity=0.5, seed=1)
LARGE = smtwt.generate(400, due_date_range=0.8, seed=1)
BATCH = [smtwt.generate(15, families=3 if seed % 2 else None, seed=seed) for seed in range(12)]


def essence(result):
    return result.sequence.tolist(), result.cost, result.lower_bound, result.iterations


def stray_threads():
    return [thread for thread in threading.enumerate() if thread.name == "smtwt"]
