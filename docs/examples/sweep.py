#!/usr/bin/python3
"""Sweeps a lander's mast height, and plots the link margin. The terrain is synthetic.

usage: sweep.py [HEIGHT_M ...]
multipath-sim must be on the PATH. It writes sweep.png in the working folder.
"""

import json
import subprocess
import sys
import tempfile

import matplotlib.pyplot as plt

HEIGHTS_M = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0]

SCENARIO = """
[link]
frequency_hz = 401e6
required_power_dbw = -150

[terrain]
synthetic = "plane"
spacing_m = 50
extent_m = 1000

[surface]
permittivity = "3.7-0.01j"
rms_height_m = 0.02
correlation_length_m = 1

[transmitter]
latitude_deg = -86
longitude_deg = 2
height_m = {height_m}
power_w = 10
polarization = "h"

[receiver]
kind = "sky"
azimuth_deg = 0
elevation_deg = 8
range_m = 1e6
polarization = "h"
"""


def run(scenario):
    """Returns a scenario's results. Warnings and errors go to the terminal."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["multipath-sim", "run", "-", "--json", "--no-report", "--out", folder]
        done = subprocess.run(command, input=scenario, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


def main():
    heights_m = [float(word) for word in sys.argv[1:]] or HEIGHTS_M
    margins_db = [run(SCENARIO.format(height_m=height))["link_margin_db"] for height in heights_m]
    print("height_m,link_margin_db")
    for height, margin in zip(heights_m, margins_db):
        print(f"{height},{margin}")

    plt.plot(heights_m, margins_db, marker="o")
    plt.axhline(0, color="grey")
    plt.xlabel("Mast height (m)")
    plt.ylabel("Link margin (dB)")
    plt.savefig("sweep.png")


if __name__ == "__main__":
    main()
