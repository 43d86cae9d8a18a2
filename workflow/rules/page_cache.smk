# Which batch of signals can take over the memory of which. alphaloc.study.page_cache says why.
from collections import defaultdict

from alphaloc.study.page_cache import WrittenBatches

WRITTEN_BATCHES = WrittenBatches()


@cache
def readers_of_signals():
    """The jobs of this run that take each file of signals as an input."""
    readers = defaultdict(list)
    for job in list(workflow.dag.needrun_jobs(exclude_finished=False)):
        for file in job.input:
            if file.startswith(f"{RESULTS}/signals/"):
                readers[Path(file)].append(job)
    return readers


def is_still_to_be_read(path):
    return not all(workflow.dag.finished(job) for job in readers_of_signals()[path])


def take_spent_file(wildcards):
    """A file of signals whose memory this batch can take over, or None."""
    return WRITTEN_BATCHES.take_spent(batch_bytes(wildcards), is_needed=is_still_to_be_read)


def note_as_written(file, wildcards):
    # A job in a process of its own, as on a cluster or without force-use-threads, cannot tell later
    # jobs of its file. And a temporary file leaves the page cache when it is deleted.
    if workflow.is_main_process and study.keep_signals:
        WRITTEN_BATCHES.add(Path(file), batch_bytes(wildcards))
