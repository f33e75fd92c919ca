"""Sends tones through the example's GNU Radio block, and saves its gain at each.

usage: drive.py, then for each trial: TAPS RATE TONE_HZ SAMPLES KEEP_ONE_IN RESULT
"""

import sys
from pathlib import Path

import numpy as np
from gnuradio import analog, blocks, gr

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "docs" / "examples"))
from gnuradio_channel import TapChannel, read_taps  # noqa: E402

words = sys.argv[1:]
for taps, rate, tone, samples, one_in, result in zip(*[iter(words)] * 6):
    channel = TapChannel(read_taps(taps, 0), float(rate))
    sink = blocks.vector_sink_c()
    graph = gr.top_block()
    graph.connect(
        analog.sig_source_c(float(rate), analog.GR_COS_WAVE, float(tone), 1),
        blocks.head(gr.sizeof_gr_complex, int(samples)),
        channel,
        blocks.keep_one_in_n(gr.sizeof_gr_complex, int(one_in)),
        sink,
    )
    graph.run()
    kept = np.array(sink.data())
    sent = (np.arange(len(kept)) + 1) * int(one_in) - 1 - channel.latency
    gains = kept * np.exp(-2j * np.pi * float(tone) / float(rate) * sent)
    gains.astype(np.complex64).tofile(result)
