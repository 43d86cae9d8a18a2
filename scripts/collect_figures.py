"""The figures with their captions, for the report's first page."""

from base64 import b64encode
from html import escape

from alphaloc import tables
from alphaloc.study.job import Job, run


def main(job: Job) -> None:
    figures = []
    for path, (title, caption) in zip(job.inputs, job.settings["figures"], strict=True):
        image = b64encode(path.read_bytes()).decode()
        figures.append(
            f'<figure><img alt="{escape(title)}" src="data:image/png;base64,{image}">'
            f"<figcaption><b>{escape(title)}.</b> {escape(caption)}</figcaption></figure>"
        )
    tables.write_text(job.outputs[0], f'<div class="gallery">{"".join(figures)}</div>')


if __name__ == "__main__":
    run(main)
