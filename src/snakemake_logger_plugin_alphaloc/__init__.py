"""`snakemake --logger alphaloc`: a progress bar, warnings, and the causes of failures.

Snakemake finds a logger by this package's name, and writes its full log to a file all the same.
The workflow's hooks mark their own log records with the fields `planned_jobs` and `closing`.
"""

import logging
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_alphaloc import failures
from snakemake_logger_plugin_alphaloc.progress import Progress

# Jobs tend to fail or warn for one and the same reason.
_MOST_SHOWN = {"failures": 2, "warnings": 8}
_OTHER_OUTPUT_WANTED = ("dryrun", "verbose", "quiet", "printshellcmds", "debug_dag")
_WORTH_SHOWING = ("Nothing to be done", "Terminating", "Will exit after")
_CHATTER = ("Assuming unrestricted shared filesystem", "Config file ", "Using workflow specific")


class LogHandler(LogHandlerBase):
    writes_to_file = False
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def __post_init__(self) -> None:
        self._progress = Progress()
        self._running = self._interrupted = False
        self._counts = dict.fromkeys(_MOST_SHOWN, 0)

    @property
    def writes_to_stream(self) -> bool:
        """If not, Snakemake prints its usual output."""
        return not any(getattr(self.common_settings, flag) for flag in _OTHER_OUTPUT_WANTED)

    def emit(self, record: logging.LogRecord) -> None:
        if not self.writes_to_stream:
            return
        fields: dict[str, Any] = vars(record)
        match fields.get("event"):
            case LogEvent.WORKFLOW_STARTED:
                self._running = True
            case LogEvent.JOB_INFO:
                self._progress.start(fields["jobid"])
            case LogEvent.JOB_FINISHED:
                self._progress.finish(fields["job_id"])
            case LogEvent.GROUP_ERROR:
                self._show_a_few("failures", failures.of_bundle(fields))
            case LogEvent.JOB_ERROR:
                if not fields["indent"]:  # or its bundle has been shown
                    self._show_a_few("failures", failures.of_job(fields))
            case _ if "planned_jobs" in fields:
                self._progress.write(record.getMessage())
                self._progress.plan(fields["planned_jobs"])
            case _ if "closing" in fields:
                self._progress.close()
                self._progress.write(record.getMessage())
            case _:
                self._show_if_needed(record.levelno, record.getMessage().strip())

    def close(self) -> None:
        self._progress.close()
        super().close()

    def _show_if_needed(self, level: int, text: str) -> None:
        if not self._running:  # as for --report or --lint, where the messages are the result
            if level > logging.INFO or not text.startswith(_CHATTER):
                self._progress.write(text)
        elif level >= logging.ERROR:
            if not failures.adds_nothing(text):
                self._show_a_few("failures", text)
        elif level >= logging.WARNING or text.startswith("Trying to restart"):
            self._show_a_few("warnings", text)
        elif text.startswith(_WORTH_SHOWING):
            self._interrupted |= text.startswith("Terminating")
            self._progress.write(text)

    def _show_a_few(self, kind: str, text: str) -> None:
        if self._interrupted:  # Ctrl-C also ends the running jobs, through no fault of theirs
            return
        self._counts[kind] += 1
        if self._counts[kind] <= _MOST_SHOWN[kind]:
            self._progress.write(text)
        elif self._counts[kind] == _MOST_SHOWN[kind] + 1:
            self._progress.write(f"Further {kind} are in the full log.")
