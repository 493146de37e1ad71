"""Prints the seconds that healpy's map2alm(iter=0) plus alm2map take on one thread.

With --spin, the pair is map2alm_spin plus alm2map_spin on Q and U.
"""

import argparse
import os
import statistics
import time

MIN_PAIRS = 5
MIN_SECONDS = 2.0


def seconds_per_pair(nside: int, lmax: int, spin: bool) -> float:
    """The median over repeated pairs, on a full sky of white noise."""
    # OpenMP reads this when healpy is loaded.
    os.environ["OMP_NUM_THREADS"] = "1"
    import healpy
    import numpy

    shape = (2 if spin else 1, healpy.nside2npix(nside))
    sky = numpy.random.default_rng(1).standard_normal(shape)
    times: list[float] = []
    while len(times) < MIN_PAIRS or sum(times) < MIN_SECONDS:
        start = time.perf_counter()
        if spin:
            healpy.alm2map_spin(healpy.map2alm_spin(sky, 2, lmax=lmax), nside, 2, lmax)
        else:
            healpy.alm2map(healpy.map2alm(sky[0], lmax=lmax, iter=0), nside, lmax=lmax)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nside", type=int)
    parser.add_argument("lmax", type=int)
    parser.add_argument("--spin", action="store_true")
    arguments = parser.parse_args()
    print(f"{seconds_per_pair(arguments.nside, arguments.lmax, arguments.spin):.6g}")


if __name__ == "__main__":
    main()
