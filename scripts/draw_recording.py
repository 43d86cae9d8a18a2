"""The plot of one of the user's files, and a picture of each of its series for the page."""

import base64
import json

from alphaloc.plots.recording import pictures, save_message, save_plot
from alphaloc.study.job import Job, run
from alphaloc.tables import write_text
from alphaloc.writing import replacing


def main(job: Job) -> None:
    outcome, (plot, for_page) = json.loads(job.inputs[0].read_bytes()), job.outputs
    (drawn,) = pictures([(outcome["records"], outcome["sketches"])], processes=1)
    write_text(for_page, json.dumps(drawn))
    if len(drawn) == 1:  # it is the plot, and drawing takes most of a short file's time
        with replacing(plot) as partial:
            partial.write_bytes(base64.b64decode(next(iter(drawn.values()))))
    elif drawn:
        save_plot(outcome["records"], plot, {outcome["source"]: outcome["sketches"]})
    else:
        save_message(" ".join(outcome["errors"]), plot)


if __name__ == "__main__":
    run(main)
