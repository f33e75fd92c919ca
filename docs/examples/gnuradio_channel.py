#!/usr/bin/env python3
"""One epoch of Multipath's taps.csv as a GNU Radio block.

Import TapChannel into a flowgraph, or pass a file of complex float32 samples through it:

    python3 gnuradio_channel.py results/taps.csv clean.cf32 faded.cf32 --rate 2e7 --epoch 0
"""

import argparse
import csv
import math
from collections import defaultdict

import numpy as np
from gnuradio import analog, blocks, channels, gr
from gnuradio.filter import fir_filter_ccf

# A fractional delay reaches this many samples to each side.
HALF_WIDTH = 16

# Parts this far under the channel's whole power are left out: together they move its amplitude by under 1 %.
FLOOR = 1e-6

# GNU Radio's fader keeps its phases in single precision, and stands still if a sample turns them by under 1e-8.
# So each gain is made at a rate of its own, of at least this many steps to a turn, and is held between them.
STEPS_IN_A_TURN = 1024

# A repeat block needs a buffer as long as its hold, so a long hold is made in stages of at most 2**10 samples.
STAGE_BITS = 10

# A gain that does not turn is held for 2**40 samples.
MOST_BITS = 40

# With this many sinusoids a fader's envelope is close to Rayleigh's.
SINUSOIDS = 32


def read_taps(path, epoch):
    """The rows of one epoch. The direct ray stays a row of its own, since tap 0 turns against it."""
    with open(path, newline="", encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if int(row["epoch"]) == epoch]
    if not rows:
        raise ValueError(f"{path} has no taps for epoch {epoch}.")
    return rows


def number(row, column):
    return float(row[column] or 0)


def steady_gain(row):
    return complex(number(row, "coherent_re"), number(row, "coherent_im"))


class TapChannel(gr.hier_block2):
    """The taps at a sample rate in hertz. The direct ray comes out `latency` samples late."""

    def __init__(self, rows, rate, seed=1):
        stream = gr.io_signature(1, 1, gr.sizeof_gr_complex)
        super().__init__("Multipath taps", stream, stream)
        self.rate = rate

        floor = FLOOR * sum(abs(steady_gain(row)) ** 2 + number(row, "noncoherent_power") for row in rows)
        if floor == 0:
            raise ValueError("No power arrives at this epoch.")
        gains = defaultdict(list)
        for index, row in enumerate(rows):
            delay = number(row, "delay_s") * rate
            if abs(steady_gain(row)) ** 2 > floor:
                gains[delay].append(self._tone(steady_gain(row), number(row, "coherent_doppler_hz")))
            if number(row, "noncoherent_power") > floor:
                # A fader uses its seed and the next.
                gains[delay].append(self._scatter(row, 2 * (seed * len(rows) + index)))

        self.latency = HALF_WIDTH + math.ceil(max(0, -min(gains)))
        paths = [
            self._join(blocks.multiply_cc(), [self._delayed(delay + self.latency), self._join(blocks.add_cc(), parts)])
            for delay, parts in gains.items()
        ]
        self.connect(self._join(blocks.add_cc(), paths), self)

    def _join(self, block, sources):
        if len(sources) == 1:
            return sources[0]
        for port, source in enumerate(sources):
            self.connect(source, (block, port))
        return block

    def _delayed(self, samples):
        """The input, through a whole delay and a windowed sinc."""
        whole = math.floor(samples) + 1 - HALF_WIDTH
        offsets = np.arange(2 * HALF_WIDTH) + whole - samples
        window = np.cos(np.pi * offsets / (2 * HALF_WIDTH)) ** 2
        sinc = fir_filter_ccf(1, (np.sinc(offsets) * window).tolist())
        self.connect(self, blocks.delay(gr.sizeof_gr_complex, whole), sinc)
        return sinc

    def _hold_bits(self, hertz):
        """A gain that turns at this rate is held for two to this power samples."""
        if hertz == 0:
            return MOST_BITS
        return min(MOST_BITS, max(0, math.floor(math.log2(self.rate / (STEPS_IN_A_TURN * abs(hertz))))))

    def _held(self, bits, *chain):
        stages = [blocks.repeat(gr.sizeof_gr_complex, 2 ** min(STAGE_BITS, left)) for left in range(bits, 0, -STAGE_BITS)]
        whole = [*chain, *stages]
        self.connect(*whole)
        return whole[-1]

    def _tone(self, gain, hertz):
        """gain * exp(j 2 pi hertz t)."""
        bits = self._hold_bits(hertz)
        source = analog.sig_source_c(self.rate / 2**bits, analog.GR_COS_WAVE, hertz, 1)
        return self._held(bits, source, blocks.multiply_const_cc(gain))

    def _scatter(self, row, seed):
        """A Rayleigh gain with the tap's power, mean Doppler shift and Doppler spread."""
        # The fader's spectrum is Jakes's, whose rms width is its greatest shift over the root of two.
        greatest = math.sqrt(2) * number(row, "doppler_spread_hz")
        bits = self._hold_bits(greatest)
        ones = analog.sig_source_c(1, analog.GR_CONST_WAVE, 0, 1)
        fader = channels.fading_model(SINUSOIDS, greatest * 2**bits / self.rate, False, 0, seed)
        shift = self._tone(math.sqrt(number(row, "noncoherent_power")), number(row, "mean_doppler_hz"))
        return self._join(blocks.multiply_cc(), [self._held(bits, ones, fader), shift])


def main():
    parser = argparse.ArgumentParser(description="Pass samples through one epoch of Multipath's taps, in GNU Radio.")
    parser.add_argument("taps", help="a run's taps.csv")
    parser.add_argument("source", help="complex float32 samples")
    parser.add_argument("result", help="a new file for the faded samples")
    parser.add_argument("--rate", type=float, required=True, help="samples a second")
    parser.add_argument("--epoch", type=int, default=0, help="the row of epochs.csv, from 0")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the non-coherent part")
    options = parser.parse_args()
    try:
        if not options.rate > 0 or options.seed < 0:
            raise ValueError("--rate must be positive, and --seed not negative.")
        channel = TapChannel(read_taps(options.taps, options.epoch), options.rate, options.seed)
        open(options.source, "rb").close()
        open(options.result, "xb").close()
    except KeyError as column:
        parser.error(f"{options.taps} has no column {column}. Give a run's taps.csv.")
    except (OSError, ValueError) as error:
        parser.error(str(error))

    graph = gr.top_block()
    source = blocks.file_source(gr.sizeof_gr_complex, options.source)
    graph.connect(source, channel, blocks.file_sink(gr.sizeof_gr_complex, options.result))
    graph.run()
    print(f"Wrote {options.result}, in which the direct ray is {channel.latency} samples late.")


if __name__ == "__main__":
    main()
