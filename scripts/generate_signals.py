"""Write one batch of an ensemble's signals."""

from alphaloc import store
from alphaloc.study import ensembles
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    ensemble = job.settings["ensemble"]
    store.write_signals(
        job.outputs[0],
        job.provenance,
        ensembles.signals(ensemble, job.realizations),
        ensemble["length"],
        **ensembles.axes(ensemble, job.realizations),
    )


if __name__ == "__main__":
    run(main)
