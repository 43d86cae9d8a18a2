"""Write one batch of an ensemble's signals."""

from alphaloc import store
from alphaloc.study import page_cache
from alphaloc.study.ensembles import Ensemble
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    ensemble = Ensemble(**job.settings["ensemble"])
    signals, axes = ensemble.signals(job.realizations), ensemble.axes(job.realizations)
    if job.spent_file:
        print(f"Taking over the memory of {job.spent_file}")
        signals = page_cache.in_place_of(job.spent_file, signals)
    store.write_signals(job.outputs[0], job.provenance, signals, ensemble.length, **axes)


if __name__ == "__main__":
    run(main)
