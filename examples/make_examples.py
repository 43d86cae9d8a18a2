"""Write the tutorial's two synthetic recordings into the current folder."""

from pathlib import Path

import numpy as np

from alphaloc import generate

noise = generate(alpha=0.3, length=500, seed=1, periodic=False)
lines = ["# Synthetic: power-law noise with alpha = 0.3.", "value", *(f"{x:.4f}" for x in noise)]
Path("synthetic-noise.csv").write_text("\n".join(lines) + "\n")

beats = np.arange(1, 2001)
rr = 850 + 40 * generate(alpha=1.0, length=len(beats), seed=1, periodic=False)
rr += 25 * np.sin(2 * np.pi * beats / 5.3)
lines = [
    "# Synthetic, from no person: noise with alpha = 1 and a breathing cycle of 5.3 beats.",
    "beat,rr_ms",
    *(
        f"{beat},{'NA' if 700 <= beat < 703 else round(x)}"
        for beat, x in zip(beats, rr, strict=True)
    ),
]
Path("synthetic-heartbeats.csv").write_text("\n".join(lines) + "\n")
