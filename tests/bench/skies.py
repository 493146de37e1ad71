"""Simulated satellite skies: a wavy Galactic cut, 600 source holes and a scan's uneven noise."""

import subprocess
from pathlib import Path

import healpy
import numpy

RUN_FILE = """\
map: {{file: {name}.fits}}
mask: {{file: mask-{nside}.fits}}
noise:
  hits_map: {{file: hits-{nside}.fits}}
  sigma0: {sigma0}
beam: {{fwhm_arcmin: {fwhm}}}
lmax: {lmax}
model: {{type: template, pivot: {pivot}}}
params:
  amplitude: {{start: 0.9}}
  tilt: {{start: 0.05}}
method: {{realizations: 50, seed: 1}}
"""


def write_survey(folder: Path, nside: int) -> None:
    """A mask that keeps 77% of the sky, and hits of mean 400 that peak at the ecliptic poles."""
    pixels = numpy.arange(healpy.nside2npix(nside))
    theta, phi = healpy.pix2ang(nside, pixels)
    latitude = numpy.degrees(numpy.pi / 2 - theta)
    mask = abs(latitude) > 12.5 + 8 * numpy.cos(phi) + 4 * numpy.sin(3 * phi + numpy.sign(latitude))
    random = numpy.random.default_rng(1)
    for centre in random.standard_normal((600, 3)):
        radius = numpy.radians(random.uniform(0.3, 0.9))
        mask[healpy.query_disc(nside, centre / numpy.linalg.norm(centre), radius)] = False
    pole = healpy.ang2vec(96.4, 29.8, lonlat=True)
    height = numpy.sin(theta) * (pole[0] * numpy.cos(phi) + pole[1] * numpy.sin(phi))
    height += pole[2] * numpy.cos(theta)
    hits = 1 / numpy.sqrt(1.01 - height**2)
    hits = numpy.rint(400 * hits / hits.mean())
    healpy.write_map(folder / f"mask-{nside}.fits", mask, dtype=numpy.uint8, overwrite=True)
    healpy.write_map(folder / f"hits-{nside}.fits", hits, dtype=numpy.int32, overwrite=True)


def simulate(launcher: Path, folder: Path, nside: int, depth: int = 1) -> Path:
    """The run file of a sky whose beam follows its pixels, with `depth` times less noise."""
    name = f"sky-{nside}-{depth}"
    run = folder / f"{name}.yaml"
    if not run.exists():
        write_survey(folder, nside)
        run.write_text(
            RUN_FILE.format(
                name=name,
                nside=nside,
                sigma0=600 * nside / 256 / depth,
                fwhm=24 * 256 / nside,
                lmax=5 * nside // 2,
                pivot=min(nside, 250),
            )
        )
        options = ["--at", "amplitude=1,tilt=0", "--output", str(folder / f"{name}.fits")]
        subprocess.run([launcher, "simulate", run, *options], check=True, capture_output=True)
    return run
